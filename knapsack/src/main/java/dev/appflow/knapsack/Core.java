package dev.appflow.knapsack;

/** The groups that reduction leaves more than their base option, in the order of opening. */
final class Core {
  private final Frontiers frontiers;
  private final Hulls hulls;
  private final Relaxation relaxation;
  private final Incumbent incumbent;
  private final Shellsort.Order byLeverage = this::hasMoreLeverage;

  private int size;
  private int[] order = {};

  // By group. Options and steps outside these ranges are in no choice as good as the incumbent.
  private int[] lightest = {};
  private int[] heaviest = {};
  private int[] firstStep = {};
  private int[] endStep = {};
  private double[] leverage = {};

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
    reserve();
    size = 0;
    for (int g = 0; g < frontiers.groupCount(); g++) {
      addIfOpen(g);
    }
    Shellsort.sort(order, 0, size, byLeverage);
  }

  void arrangeAs(TieOrder tieOrder) {
    size = 0;
    for (int i = 0; i < frontiers.groupCount(); i++) {
      addIfOpen(tieOrder.groupAt(i));
    }
  }

  int size() {
    return size;
  }

  int groupAt(int position) {
    return order[position];
  }

  int lightest(int group) {
    return lightest[group];
  }

  int heaviest(int group) {
    return heaviest[group];
  }

  /** The steps from this one to {@link #endStep} span the group's remaining options. */
  int firstStep(int group) {
    return firstStep[group];
  }

  int endStep(int group) {
    return endStep[group];
  }

  private void reserve() {
    int groups = frontiers.groupCount();
    if (order.length < groups) {
      order = new int[groups];
      lightest = new int[groups];
      heaviest = new int[groups];
      firstStep = new int[groups];
      endStep = new int[groups];
      leverage = new double[groups];
    }
  }

  private void addIfOpen(int group) {
    int base = relaxation.baseOption(group);
    leverage[group] = 0;
    reduceAbove(group, base);
    reduceBelow(group, base);
    order[size] = group;
    size += lightest[group] < heaviest[group] ? 1 : 0;
  }

  /** Losses grow along the hull, so nothing survives beyond a corner of it that does not. */
  private void reduceAbove(int group, int base) {
    int step = relaxation.nextStep(group);
    heaviest[group] = base;
    endStep[group] = step;
    for (int option = base + 1; option <= frontiers.heaviest(group); option++) {
      boolean corner = option == hulls.target(step);
      if (survives(group, base, option)) {
        heaviest[group] = option;
        endStep[group] = step + 1;
      } else if (corner) {
        return;
      }
      step += corner ? 1 : 0;
    }
  }

  private void reduceBelow(int group, int base) {
    int step = relaxation.nextStep(group);
    lightest[group] = base;
    firstStep[group] = step;
    for (int option = base - 1; option >= frontiers.lightest(group); option--) {
      boolean corner = option == hulls.optionBefore(step - 1, group);
      if (survives(group, base, option)) {
        lightest[group] = option;
        firstStep[group] = step - 1;
      } else if (corner) {
        return;
      }
      step -= corner ? 1 : 0;
    }
  }

  /** Whether, with weight at its price, a choice with this option might match the incumbent. */
  private boolean survives(int group, int base, int option) {
    long addedWeight = frontiers.weight(option) - frontiers.weight(base);
    long addedGain = frontiers.gain(option) - frontiers.gain(base);
    long room = frontiers.capacity() - (relaxation.baseWeight() + addedWeight);
    long shortfall = incumbent.gain() - (relaxation.baseGain() + addedGain);
    if (!hulls.yields(relaxation.priceStep(), room, shortfall)) {
      return false;
    }
    double moved = (double) addedWeight;
    double loss = hulls.approximateSlope(relaxation.priceStep()) * moved - (double) addedGain;
    leverage[group] = Math.max(leverage[group], moved * moved / (Math.abs(loss) + 1));
    return true;
  }

  private boolean hasMoreLeverage(int group, int other) {
    return leverage[group] > leverage[other];
  }
}
