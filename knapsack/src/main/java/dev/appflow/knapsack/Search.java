package dev.appflow.knapsack;

import static dev.appflow.knapsack.States.BASE;

/** Dynamic programming over undominated states. {@link KnapsackSolver} explains the method. */
final class Search {
  private static final int LINKS_PER_STATE = 3;

  private final Frontiers frontiers;
  private final Relaxation relaxation;
  private final Core core;
  private final Remainder remainder;
  private final Judge judge;
  private final Trail trail = new Trail();
  private final States[] lists = {new States(), new States(), new States()};

  /** The states before the group that is being opened. */
  private States current = lists[0];

  /** Those states crossed with the group's options so far. */
  private States next = lists[1];

  private States scratch = lists[2];

  /** The greatest value of a current state, with weight at its price. */
  private double topValue;

  private int stateLimit;
  private long workLimit;
  private long statesVisited;
  private int opened;

  Search(Frontiers frontiers, Relaxation relaxation, Core core, Remainder remainder, Judge judge) {
    this.frontiers = frontiers;
    this.relaxation = relaxation;
    this.core = core;
    this.remainder = remainder;
    this.judge = judge;
  }

  /** Searches the core that was last arranged. Returns false if a limit stopped it. */
  boolean run(int stateLimit, long workLimit) {
    this.stateLimit = stateLimit;
    this.workLimit = workLimit;
    start();
    while (opened < core.size() && current.size() > 0 && open(core.groupAt(opened))) {
      opened++;
    }
    judge.finish(trail);
    return opened == core.size() || current.size() == 0;
  }

  /** The work of the last run: states visited, and moves of the bound's cursor. */
  long work() {
    return statesVisited + remainder.moves();
  }

  /** After a run that was stopped: a gain that no choice exceeds. */
  long greatestGain() {
    return judge.greatestGain(current, opened);
  }

  /** Whether the lists or the trail have grown past what this many states need. */
  boolean hasOutgrown(int states) {
    return Math.max(current.capacity(), Math.max(next.capacity(), scratch.capacity())) > states
        || trail.capacity() / 2 > LINKS_PER_STATE * states;
  }

  private void start() {
    // The same roles every time, so that an instance solved once finds each list large enough.
    current = lists[0];
    next = lists[1];
    scratch = lists[2];
    topValue = relaxation.value(relaxation.baseWeight(), relaxation.baseGain());
    current.clear();
    current.add(relaxation.baseWeight(), relaxation.baseGain(), Trail.ROOT, BASE);
    trail.clear();
    remainder.reset(0);
    statesVisited = 0;
    opened = 0;
  }

  /** Crosses the states with a group. Returns false, with the states as they were, at a limit. */
  private boolean open(int group) {
    remainder.remove(group);
    // As the incumbent improves, many groups lose all but their base and need no pass at all.
    boolean crossed = false;
    int base = relaxation.baseOption(group);
    int heaviest = core.heaviest(group);
    for (int option = core.lightest(group); option <= heaviest; option++) {
      long addedWeight = frontiers.weight(option) - frontiers.weight(base);
      long addedGain = frontiers.gain(option) - frontiers.gain(base);
      if (option != base
          && topValue + relaxation.value(addedWeight, addedGain) >= judge.leastValue()) {
        if (!(crossed || startNextFromBase()) || !mergeIntoNext(option, addedWeight, addedGain)) {
          return false;
        }
        crossed = true;
      }
    }
    return !crossed || advance();
  }

  private boolean startNextFromBase() {
    if (!spend(current.size())) {
      return false;
    }
    next.clear();
    for (int state = 0; state < current.size(); state++) {
      long weight = current.weight(state);
      long gain = current.gain(state);
      if (judge.isPromising(weight, gain, current.link(state), BASE, opened + 1)) {
        next.add(weight, gain, current.link(state), BASE);
      }
    }
    return true;
  }

  /** Adds the option to every current state, and merges the results into {@code next}. */
  private boolean mergeIntoNext(int option, long addedWeight, long addedGain) {
    if (!spend(current.size() + next.size())) {
      return false;
    }
    States merged = scratch;
    merged.clear();
    long greatestGain = -1;
    int kept = 0;
    int moved = 0;
    while (kept < next.size() || moved < current.size()) {
      if (moved == current.size() || precedes(kept, moved, addedWeight, addedGain)) {
        if (next.gain(kept) > greatestGain) {
          if (merged.size() == stateLimit) {
            return false;
          }
          greatestGain = next.gain(kept);
          merged.add(next.weight(kept), greatestGain, next.link(kept), next.option(kept));
        }
        kept++;
      } else {
        long weight = current.weight(moved) + addedWeight;
        long gain = current.gain(moved) + addedGain;
        if (gain > greatestGain) {
          // Even if it is hopeless: whatever it dominates is hopeless too.
          greatestGain = gain;
          if (judge.isPromising(weight, gain, current.link(moved), option, opened + 1)) {
            if (merged.size() == stateLimit) {
              return false;
            }
            merged.add(weight, gain, current.link(moved), option);
          }
        }
        moved++;
      }
    }
    scratch = next;
    next = merged;
    return true;
  }

  /** Lighter first; at equal weight, the state that dominates; of twins, the one that was first. */
  private boolean precedes(int kept, int moved, long addedWeight, long addedGain) {
    if (kept == next.size()) {
      return false;
    }
    long movedWeight = current.weight(moved) + addedWeight;
    if (next.weight(kept) != movedWeight) {
      return next.weight(kept) < movedWeight;
    }
    long movedGain = current.gain(moved) + addedGain;
    if (next.gain(kept) == movedGain) {
      judge.sawTwins();
    }
    return next.gain(kept) >= movedGain;
  }

  private boolean spend(int states) {
    if (states > workLimit - work()) {
      return false;
    }
    statesVisited += states;
    return true;
  }

  /** Makes the survivors current. Only now do they reach the trail, so the rest leave no links. */
  private boolean advance() {
    int linkLimit = LINKS_PER_STATE * stateLimit;
    if (trail.size() + next.size() > linkLimit) {
      judge.compact(trail, next);
      if (trail.size() + next.size() > linkLimit) {
        return false;
      }
    }
    topValue = Double.NEGATIVE_INFINITY;
    for (int state = 0; state < next.size(); state++) {
      if (next.option(state) != BASE) {
        next.setLink(state, trail.extend(next.link(state), next.option(state)));
      }
      topValue = Math.max(topValue, relaxation.value(next.weight(state), next.gain(state)));
    }
    States survivors = next;
    next = current;
    current = survivors;
    return true;
  }
}
