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
  private static final long KEY_TOLERANCE = 16;

  /** Well above the relative error of a few operations on doubles. */
  static final double ROUNDING = 0x1p-46;

  /** Steepest first, then by number. */
  final Shellsort.Order bySlope = this::precedes;

  private final Frontiers frontiers;

  private int[] firstStep = {FIRST_STEP};
  private long[] weight = {1};
  private long[] gain = {0};
  private long[] slopeKey = {0};
  private int[] target = {};
  private int[] group = {};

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
    return group[step];
  }

  /** The option that the step leads up to. */
  int target(int step) {
    return target[step];
  }

  /** The option that the group reaches by its steps before this one, which may be its end. */
  int optionBefore(int step, int group) {
    return step == firstStep[group] ? frontiers.lightest(group) : target[step - 1];
  }

  /** Orders all steps by their slopes. */
  void rank(RoughOrder order) {
    long steepest = 0;
    long gentlest = Long.MAX_VALUE;
    for (int g = 0; g < frontiers.groupCount(); g++) {
      if (firstStep(g) < endStep(g)) {
        steepest = Math.max(steepest, slopeKey[firstStep(g)]);
        gentlest = Math.min(gentlest, slopeKey[endStep(g) - 1]);
      }
    }
    order.reserve(frontiers.optionCount());
    order.arrange(
        slopeKey, FIRST_STEP, endStep(), gentlest - KEY_TOLERANCE, steepest + KEY_TOLERANCE);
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
    double surplus = approximateSlope(step) * (double) addedWeight - (double) addedGain;
    return Math.abs(surplus) > ROUNDING * Math.abs((double) addedGain)
        ? surplus > 0
        : Products.compare(gain[step], addedWeight, addedGain, weight[step]) >= 0;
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
      group = new int[steps];
      weight[FLAT] = 1;
    }
    if (firstStep.length <= frontiers.groupCount()) {
      firstStep = new int[frontiers.groupCount() + 1];
      firstStep[0] = FIRST_STEP;
    }
  }

  /** Appends the group's steps, and returns the next free number. */
  private int addHull(int g) {
    int lightest = frontiers.lightest(g);
    int heaviest = frontiers.heaviest(g);
    int first = firstStep[g];
    int end = first + heaviest - lightest;
    // Most groups are concave as they stand, so every edge is first taken for a step.
    int firstDoubtful = end;
    long lastKey = Long.MAX_VALUE;
    for (int step = first; step < end; step++) {
      int option = step - first + lightest + 1;
      long key =
          set(
              step,
              frontiers.weight(option) - frontiers.weight(option - 1),
              frontiers.gain(option) - frontiers.gain(option - 1));
      target[step] = option;
      group[step] = g;
      firstDoubtful = Math.min(firstDoubtful, lastKey - key > KEY_TOLERANCE ? end : step);
      lastKey = key;
    }
    return firstDoubtful == end ? end : mergeDents(first, firstDoubtful, end);
  }

  /** Merges each edge into the steps before it while it is as steep. Returns the new end. */
  private int mergeDents(int first, int from, int end) {
    int last = from - 1;
    for (int edge = from; edge < end; edge++) {
      set(++last, weight[edge], gain[edge]);
      while (last > first && compareSlopes(last, last - 1) >= 0) {
        last--;
        set(last, weight[last] + weight[last + 1], gain[last] + gain[last + 1]);
      }
      target[last] = target[edge];
    }
    return last + 1;
  }

  /** Returns the step's key. */
  private long set(int step, long stepWeight, long stepGain) {
    long key = Double.doubleToRawLongBits((double) stepGain / (double) stepWeight);
    weight[step] = stepWeight;
    gain[step] = stepGain;
    slopeKey[step] = key;
    return key;
  }
}
