package dev.appflow.knapsack;

/**
 * The upper convex hull of every group. A <em>step</em> is an edge of a hull, and its slope is gain
 * per weight. Steps are numbered consecutively across groups; within one, slopes fall strictly.
 */
final class Hulls {
  /** The step up from a group's heaviest option: it gains nothing. */
  static final int FLAT = 0;

  static final int FIRST_STEP = 1;

  /**
   * Slopes whose keys differ by more than this are in the order of their keys. A key is off by
   * three roundings at most, and so by three units.
   */
  static final long KEY_TOLERANCE = 16;

  /** Steepest first, then by number. */
  final Shellsort.Order bySlope = this::precedes;

  private final Frontiers frontiers;

  private int[] firstStep = {FIRST_STEP};
  private long[] weight = {1};
  private long[] gain = {0};
  private long[] slopeKey = {0};
  private int[] target = {};

  Hulls(Frontiers frontiers) {
    this.frontiers = frontiers;
  }

  /** Builds the hulls of the instance that the frontiers now hold. */
  void build() {
    reserve();
    for (int g = 0; g < frontiers.groupCount(); g++) {
      firstStep[g + 1] = addHull(g);
    }
  }

  int firstStep(int group) {
    return firstStep[group];
  }

  /** One past the group's last step. */
  int endStep(int group) {
    return firstStep[group + 1];
  }

  /** One past the last step of all. */
  int endStep() {
    return firstStep[frontiers.groupCount()];
  }

  long weight(int step) {
    return weight[step];
  }

  long gain(int step) {
    return gain[step];
  }

  int group(int step) {
    return frontiers.group(target[step]);
  }

  /** The option that the step leads up to. */
  int target(int step) {
    return target[step];
  }

  /** The option that the group reaches by its steps before this one, which may be its end. */
  int optionBefore(int step, int group) {
    return step == firstStep[group] ? frontiers.lightest(group) : target[step - 1];
  }

  /** The bits of the approximate slope, which rise as its logarithm does. */
  long slopeKey(int step) {
    return slopeKey[step];
  }

  double approximateSlope(int step) {
    return Double.longBitsToDouble(slopeKey[step]);
  }

  /** Compares exactly. */
  int compareSlopes(int step, int other) {
    long difference = slopeKey[step] - slopeKey[other];
    return Math.abs(difference) > KEY_TOLERANCE
        ? Long.signum(difference)
        : Products.compare(gain[step], weight[other], gain[other], weight[step]);
  }

  /**
   * Whether this much weight, at the step's slope, brings this much gain. Either may be negative.
   */
  boolean yields(int step, long addedWeight, long addedGain) {
    return Products.atLeast(gain[step], addedWeight, addedGain, weight[step]);
  }

  private boolean precedes(int step, int other) {
    int order = compareSlopes(step, other);
    return order == 0 ? step < other : order > 0;
  }

  private void reserve() {
    int steps = FIRST_STEP + frontiers.optionCount();
    if (target.length < steps) {
      weight = new long[steps];
      gain = new long[steps];
      slopeKey = new long[steps];
      target = new int[steps];
      weight[FLAT] = 1;
    }
    if (firstStep.length <= frontiers.groupCount()) {
      firstStep = new int[frontiers.groupCount() + 1];
      firstStep[0] = FIRST_STEP;
    }
  }

  /** Appends the group's steps, and returns the next free number. */
  private int addHull(int group) {
    int first = firstStep[group];
    int last = first - 1;
    int heaviest = frontiers.heaviest(group);
    for (int option = frontiers.lightest(group) + 1; option <= heaviest; option++) {
      set(
          ++last,
          frontiers.weight(option) - frontiers.weight(option - 1),
          frontiers.gain(option) - frontiers.gain(option - 1));
      while (last > first && compareSlopes(last, last - 1) >= 0) {
        last--;
        set(last, weight[last] + weight[last + 1], gain[last] + gain[last + 1]);
      }
      target[last] = option;
    }
    return last + 1;
  }

  private void set(int step, long stepWeight, long stepGain) {
    weight[step] = stepWeight;
    gain[step] = stepGain;
    slopeKey[step] = Double.doubleToRawLongBits((double) stepGain / (double) stepWeight);
  }
}
