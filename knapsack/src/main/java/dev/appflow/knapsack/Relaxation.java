package dev.appflow.knapsack;

import static dev.appflow.knapsack.Hulls.FIRST_STEP;
import static dev.appflow.knapsack.Hulls.FLAT;

/** The linear relaxation: the price of weight, and the base choice that is best at that price. */
final class Relaxation {
  private final Frontiers frontiers;
  private final Hulls hulls;

  /** All steps, steepest first: in exact order around the price, and by bucket elsewhere. */
  private final RoughOrder ranking = new RoughOrder();

  private int stepCount;

  /** Per group, the first step that the base does not take. */
  private int[] nextStep = {};

  private int[] baseOption = {};
  private int priceRank;
  private double price;
  private int priceStep;
  private long baseWeight;
  private long baseGain;

  Relaxation(Frontiers frontiers, Hulls hulls) {
    this.frontiers = frontiers;
    this.hulls = hulls;
  }

  /** Solves the instance whose hulls were last built. */
  void solve() {
    reserve();
    hulls.rank(ranking);
    sortAroundPrice();
    chooseBase();
  }

  /** The step whose slope is the price of weight; {@link Hulls#FLAT} if every step fits. */
  int priceStep() {
    return priceStep;
  }

  /** The group's first step that the base does not take, or else its end. */
  int nextStep(int group) {
    return nextStep[group];
  }

  int baseOption(int group) {
    return baseOption[group];
  }

  long baseWeight() {
    return baseWeight;
  }

  long baseGain() {
    return baseGain;
  }

  /** Gain less weight at its price, to within rounding. No option has more than the base. */
  double value(long weight, long gain) {
    return (double) gain - price * (double) weight;
  }

  /** A choice whose {@link #value} is below this cannot have the gain within the budget. */
  double leastValueFor(long gain) {
    double budgetAtPrice = price * (double) frontiers.capacity();
    return (double) gain - budgetAtPrice - Hulls.ROUNDING * ((double) gain + budgetAtPrice);
  }

  /** Writes the base's option of every group. */
  void writeBase(int[] options) {
    System.arraycopy(baseOption, 0, options, 0, frontiers.groupCount());
  }

  /** The step at this place in the order of slopes, which is only rough away from the price. */
  int stepAt(int rank) {
    return ranking.itemAt(rank);
  }

  /** Makes the incumbent the base, with its slack filled by the steepest steps that fit. */
  void fillGreedily(Incumbent incumbent) {
    int[] options = incumbent.options();
    writeBase(options);
    long room = frontiers.capacity() - baseWeight;
    long gain = baseGain;
    for (int rank = priceRank; rank < stepCount && room > 0; rank++) {
      int step = stepAt(rank);
      if (hulls.weight(step) <= room) {
        int group = hulls.group(step);
        if (options[group] == hulls.optionBefore(step, group)) {
          options[group] = hulls.target(step);
          room -= hulls.weight(step);
          gain += hulls.gain(step);
        }
      }
    }
    incumbent.setTotals(frontiers.capacity() - room, gain);
  }

  private void reserve() {
    stepCount = hulls.endStep() - FIRST_STEP;
    if (nextStep.length < frontiers.groupCount()) {
      nextStep = new int[frontiers.groupCount()];
      baseOption = new int[frontiers.groupCount()];
    }
  }

  /** The price is in the bucket where the room runs out or, by rounding, in one beside it. */
  private void sortAroundPrice() {
    long room = frontiers.capacity();
    for (int rank = 0; rank < stepCount; rank++) {
      room -= hulls.weight(stepAt(rank));
      if (room < 0) {
        ranking.sortAround(hulls.slopeKey(stepAt(rank)), hulls.bySlope);
        return;
      }
    }
  }

  /** Takes every step steeper than the price, then as many at the price as fit. */
  private void chooseBase() {
    for (int g = 0; g < frontiers.groupCount(); g++) {
      nextStep[g] = hulls.firstStep(g);
    }
    baseWeight = 0;
    baseGain = 0;
    int rank = 0;
    while (rank < stepCount && fits(stepAt(rank))) {
      climb(stepAt(rank++));
    }
    priceRank = rank;
    priceStep = rank < stepCount ? stepAt(rank) : FLAT;
    while (++rank < stepCount && hulls.compareSlopes(stepAt(rank), priceStep) == 0) {
      if (fits(stepAt(rank))) {
        climb(stepAt(rank));
      }
    }
    price = hulls.approximateSlope(priceStep);
    for (int g = 0; g < frontiers.groupCount(); g++) {
      baseOption[g] = hulls.optionBefore(nextStep[g], g);
    }
  }

  private boolean fits(int step) {
    return hulls.weight(step) <= frontiers.capacity() - baseWeight;
  }

  private void climb(int step) {
    nextStep[hulls.group(step)]++;
    baseWeight += hulls.weight(step);
    baseGain += hulls.gain(step);
  }
}
