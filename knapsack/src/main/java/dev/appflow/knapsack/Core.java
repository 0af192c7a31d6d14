package dev.appflow.knapsack;

/** The groups that reduction leaves more than their base option, in the order of opening. */
final class Core {
  private final Frontiers frontiers;
  private final Hulls hulls;
  private final Relaxation relaxation;
  private final Incumbent incumbent;
  private final RoughOrder byLeverage = new RoughOrder();

  private int size;
  private int[] order = {};

  /** The groups of the core as they were found, and the bits of their leverage. */
  private int[] found = {};

  private long[] leverage = {};

  // By group. Steps outside this range lead to no choice as good as the incumbent.
  private int[] firstStep = {};
  private int[] endStep = {};

  /** How much of the base's value an option may lose. */
  private double allowedLoss;

  Core(Frontiers frontiers, Hulls hulls, Relaxation relaxation, Incumbent incumbent) {
    this.frontiers = frontiers;
    this.hulls = hulls;
    this.relaxation = relaxation;
    this.incumbent = incumbent;
  }

  /**
   * Puts first the groups that can move the most weight at the least loss. They are what makes the
   * relaxation too hopeful, so once they are opened the bounds on the rest are tight.
   */
  void arrangeByLeverage() {
    start();
    for (int g = 0; g < frontiers.groupCount(); g++) {
      reduce(g);
    }
    long least = Long.MAX_VALUE;
    long greatest = 0;
    for (int i = 0; i < size; i++) {
      least = Math.min(least, leverage[i]);
      greatest = Math.max(greatest, leverage[i]);
    }
    byLeverage.arrange(leverage, 0, size, least, greatest);
    for (int i = 0; i < size; i++) {
      order[i] = found[byLeverage.itemAt(i)];
    }
  }

  void arrangeAs(TieOrder tieOrder) {
    start();
    for (int i = 0; i < frontiers.groupCount(); i++) {
      reduce(tieOrder.groupAt(i));
    }
    System.arraycopy(found, 0, order, 0, size);
  }

  int size() {
    return size;
  }

  int groupAt(int position) {
    return order[position];
  }

  int lightest(int group) {
    return hulls.optionBefore(firstStep[group], group);
  }

  int heaviest(int group) {
    return hulls.optionBefore(endStep[group], group);
  }

  /** The steps from this one to {@link #endStep} span the group's remaining options. */
  int firstStep(int group) {
    return firstStep[group];
  }

  int endStep(int group) {
    return endStep[group];
  }

  private void start() {
    int groups = frontiers.groupCount();
    if (order.length < groups) {
      order = new int[groups];
      found = new int[groups];
      leverage = new long[groups];
      firstStep = new int[groups];
      endStep = new int[groups];
    }
    byLeverage.reserve(groups);
    size = 0;
    allowedLoss =
        relaxation.value(relaxation.baseWeight(), relaxation.baseGain())
            - relaxation.leastValueFor(incumbent.gain());
  }

  /** Losses grow along the hull either way from the base, so each walk ends at the first excess. */
  private void reduce(int group) {
    int base = relaxation.baseOption(group);
    leverage[size] = 0;
    int end = relaxation.nextStep(group);
    while (end < hulls.endStep(group) && survives(base, hulls.target(end))) {
      end++;
    }
    if (end < hulls.endStep(group) && anyUnderSurvives(base, end, group)) {
      end++;
    }
    int first = relaxation.nextStep(group);
    while (first > hulls.firstStep(group) && survives(base, hulls.optionBefore(first - 1, group))) {
      first--;
    }
    if (first > hulls.firstStep(group) && anyUnderSurvives(base, first - 1, group)) {
      first--;
    }
    firstStep[group] = first;
    endStep[group] = end;
    found[size] = group;
    size += Integer.signum(end - first);
  }

  /** An option under a step may survive though the step's far end does not. */
  private boolean anyUnderSurvives(int base, int step, int group) {
    boolean any = false;
    for (int option = hulls.optionBefore(step, group) + 1; option < hulls.target(step); option++) {
      any |= survives(base, option);
    }
    return any;
  }

  /** If the option's loss is allowed, it also counts towards its group's leverage. */
  private boolean survives(int base, int option) {
    long moved = frontiers.weight(option) - frontiers.weight(base);
    double loss = -relaxation.value(moved, frontiers.gain(option) - frontiers.gain(base));
    if (loss > allowedLoss) {
      return false;
    }
    // Losses well below the allowance count alike.
    double own = (double) moved * (double) moved / (Math.abs(loss) + allowedLoss / 32);
    leverage[size] = Math.max(leverage[size], Double.doubleToRawLongBits(own));
    return true;
  }
}
