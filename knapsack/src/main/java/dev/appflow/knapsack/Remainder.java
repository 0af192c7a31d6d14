package dev.appflow.knapsack;

import static dev.appflow.knapsack.Hulls.FLAT;

/**
 * The linear relaxation of the core's unopened groups, for any amount of room.
 *
 * <p>Their steps are a linked list, steepest first, with a cursor. The steps before the cursor make
 * a real choice, the <em>completion</em>; a fraction of the step at the cursor makes the bound.
 * States come in order of weight, so the cursor seldom has far to go.
 */
final class Remainder {
  /** The list is a ring through this step: it is before the first, and after the last. */
  private static final int END = FLAT;

  private final Frontiers frontiers;
  private final Hulls hulls;
  private final Relaxation relaxation;
  private final Core core;

  private int[] sorted = {};

  // By step. While a reset gathers the steps, listed is 1 for those that it wants.
  private byte[] listed = {};
  private int[] next = {};
  private int[] previous = {};
  private int[] rank = {};

  private int cursor;
  private long addedWeight;
  private long addedGain;
  private long moves;

  Remainder(Frontiers frontiers, Hulls hulls, Relaxation relaxation, Core core) {
    this.frontiers = frontiers;
    this.hulls = hulls;
    this.relaxation = relaxation;
    this.core = core;
  }

  /** Makes the unopened groups those from this position of the core on. */
  void reset(int position) {
    reserve();
    addedWeight = 0;
    addedGain = 0;
    int total = 0;
    for (int i = position; i < core.size(); i++) {
      int group = core.groupAt(i);
      for (int step = core.firstStep(group); step < core.endStep(group); step++) {
        listed[step] = 1;
      }
      // The cursor starts before every step.
      int base = relaxation.baseOption(group);
      addedWeight += frontiers.weight(core.lightest(group)) - frontiers.weight(base);
      addedGain += frontiers.gain(core.lightest(group)) - frontiers.gain(base);
      total += core.endStep(group) - core.firstStep(group);
    }
    // The relaxation's ranking leaves the sort little to do.
    int count = 0;
    for (int i = 0; count < total; i++) {
      int step = relaxation.stepAt(i);
      sorted[count] = step;
      count += listed[step];
    }
    Shellsort.touchUp(sorted, 0, count, hulls.bySlope);
    int last = END;
    for (int i = 0; i < count; i++) {
      int step = sorted[i];
      listed[step] = 0;
      rank[step] = i;
      link(last, step);
      last = step;
    }
    link(last, END);
    rank[END] = count;
    cursor = next[END];
    moves = 0;
  }

  /** Takes out a group that is being opened, and with it what it adds to the completion. */
  void remove(int group) {
    for (int step = core.firstStep(group); step < core.endStep(group); step++) {
      int taken = (rank[step] < rank[cursor] ? 1 : 0) - (step < relaxation.nextStep(group) ? 1 : 0);
      addedWeight -= taken * hulls.weight(step);
      addedGain -= taken * hulls.gain(step);
      if (cursor == step) {
        cursor = next[step];
      }
      link(previous[step], next[step]);
    }
  }

  /**
   * Moves to the heaviest completion that adds at most this weight, which may be negative. Returns
   * false if there is none.
   */
  boolean fill(long room) {
    while (addedWeight > room) {
      if (previous[cursor] == END) {
        return false;
      }
      cursor = previous[cursor];
      addedWeight -= hulls.weight(cursor);
      addedGain -= hulls.gain(cursor);
      moves++;
    }
    while (cursor != END && addedWeight + hulls.weight(cursor) <= room) {
      addedWeight += hulls.weight(cursor);
      addedGain += hulls.gain(cursor);
      cursor = next[cursor];
      moves++;
    }
    return true;
  }

  /** What the completion adds to the base. */
  long addedWeight() {
    return addedWeight;
  }

  long addedGain() {
    return addedGain;
  }

  /** The step at the cursor. No choice of these groups lies above its line. */
  int marginalStep() {
    return cursor;
  }

  /** How often the cursor has moved since the last reset. */
  long moves() {
    return moves;
  }

  /**
   * Writes the completion that had this marginal step when the groups from this position on were
   * unopened.
   */
  void writeCompletion(int position, int marginalStep, int[] options) {
    for (int i = position; i < core.size(); i++) {
      int group = core.groupAt(i);
      int step = core.firstStep(group);
      while (step < core.endStep(group) && rank[step] < rank[marginalStep]) {
        step++;
      }
      options[group] = hulls.optionBefore(step, group);
    }
  }

  private void link(int step, int following) {
    next[step] = following;
    previous[following] = step;
  }

  private void reserve() {
    int steps = Hulls.FIRST_STEP + frontiers.optionCount();
    if (sorted.length < steps) {
      sorted = new int[steps];
      listed = new byte[steps];
      next = new int[steps];
      previous = new int[steps];
      rank = new int[steps];
    }
  }
}
