package dev.appflow.knapsack;

/**
 * The order of groups that decides between choices of equal cost and weight. It begins with those
 * that have a step closest to the price, and depends on the instance alone.
 */
final class TieOrder {
  private final Frontiers frontiers;
  private final Hulls hulls;
  private final Relaxation relaxation;
  private final Shellsort.Order byKey = this::hasLowerKey;

  /** From the top bit down: whether the nearer step is up, its distance, and the group. */
  private long[] sortKeys = {};

  private int[] sorted = {};
  private int[] order = {};
  private int[] filled = {};

  TieOrder(Frontiers frontiers, Hulls hulls, Relaxation relaxation) {
    this.frontiers = frontiers;
    this.hulls = hulls;
    this.relaxation = relaxation;
  }

  /** Orders the groups of the relaxation that was last solved. */
  void arrange() {
    int groups = frontiers.groupCount();
    reserve(groups);
    double price = hulls.approximateSlope(relaxation.priceStep());
    int climbers = 0;
    for (int g = 0; g < groups; g++) {
      int up = relaxation.nextStep(g);
      double below = up == hulls.endStep(g) ? price : price - hulls.approximateSlope(up);
      double above =
          up == hulls.firstStep(g)
              ? Double.POSITIVE_INFINITY
              : hulls.approximateSlope(up - 1) - price;
      // The bits of floats that are not negative sort as their values do.
      int distance = Float.floatToIntBits((float) Math.abs(Math.min(below, above)));
      sortKeys[g] = ((long) distance << Integer.SIZE) | g;
      if (below < above) {
        sortKeys[g] |= Long.MIN_VALUE;
        climbers++;
      }
      sorted[g] = g;
    }
    Shellsort.sort(sorted, 0, groups, byKey);
    interleave(climbers, groups);
  }

  int groupAt(int position) {
    return order[position];
  }

  /**
   * Fills the base's slack, group by group in this order. That choice wins every tie, so it becomes
   * the incumbent unless it is worse. Returns whether it did.
   */
  boolean offerFilledBase(Incumbent incumbent) {
    long weight = relaxation.baseWeight();
    long gain = relaxation.baseGain();
    for (int i = 0; i < frontiers.groupCount(); i++) {
      int group = order[i];
      int base = relaxation.baseOption(group);
      long maxWeight = frontiers.capacity() - weight + frontiers.weight(base);
      int option = base;
      while (option < frontiers.heaviest(group) && frontiers.weight(option + 1) <= maxWeight) {
        option++;
      }
      weight += frontiers.weight(option) - frontiers.weight(base);
      gain += frontiers.gain(option) - frontiers.gain(base);
      filled[group] = option;
    }
    if (!incumbent.losesTo(weight, gain) && !incumbent.tiesWith(weight, gain)) {
      return false;
    }
    incumbent.setTotals(weight, gain);
    System.arraycopy(filled, 0, incumbent.options(), 0, frontiers.groupCount());
    return true;
  }

  private void reserve(int groups) {
    if (order.length < groups) {
      sortKeys = new long[groups];
      sorted = new int[groups];
      order = new int[groups];
      filled = new int[groups];
    }
  }

  private boolean hasLowerKey(int group, int other) {
    return sortKeys[group] < sortKeys[other];
  }

  /**
   * Takes turns between groups apt to add weight and groups apt to shed it. Filling the budget
   * needs both, and where slopes tie, distance alone could list all of one kind first.
   */
  private void interleave(int climbers, int groups) {
    int climber = 0;
    int shedder = climbers;
    for (int i = 0; i < groups; i++) {
      boolean climb = shedder == groups || (climber < climbers && i % 2 == 0);
      order[i] = sorted[climb ? climber++ : shedder++];
    }
  }
}
