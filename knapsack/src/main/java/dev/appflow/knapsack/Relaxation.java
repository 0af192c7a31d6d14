package dev.appflow.knapsack;

import static dev.appflow.knapsack.Hulls.FIRST_STEP;
import static dev.appflow.knapsack.Hulls.FLAT;
import static dev.appflow.knapsack.Hulls.KEY_TOLERANCE;

import java.util.Arrays;

/** The linear relaxation: the price of weight, and the base choice that is best at that price. */
final class Relaxation {
  /** A bucket spans at least 2^8 keys, so rounding cannot carry a slope past the next one. */
  private static final int MIN_BUCKET_BITS = 8;

  private final Frontiers frontiers;
  private final Hulls hulls;

  /** All steps, steepest first: in exact order around the price, and by bucket elsewhere. */
  private int[] ranking = {};

  private int stepCount;
  private int[] bucketStart = {};
  private int bucketCount;
  private int bucketBits;
  private long topKey;

  /** Per group, the first step that the base does not take. */
  private int[] nextStep = {};

  private int priceRank;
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
    sizeBuckets();
    rankByBucket();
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
    return hulls.optionBefore(nextStep[group], group);
  }

  long baseWeight() {
    return baseWeight;
  }

  long baseGain() {
    return baseGain;
  }

  int stepCount() {
    return stepCount;
  }

  /** The step at this place in the order of slopes, which is only rough away from the price. */
  int stepAt(int rank) {
    return ranking[rank];
  }

  /** Makes the incumbent the base, with its slack filled by the steepest steps that fit. */
  void fillGreedily(Incumbent incumbent) {
    int[] options = incumbent.options();
    for (int g = 0; g < frontiers.groupCount(); g++) {
      options[g] = baseOption(g);
    }
    long room = frontiers.capacity() - baseWeight;
    long gain = baseGain;
    for (int rank = priceRank; rank < stepCount && room > 0; rank++) {
      int step = ranking[rank];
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
    if (ranking.length <= frontiers.optionCount()) {
      ranking = new int[frontiers.optionCount() + 1];
      bucketStart = new int[frontiers.optionCount() + 3];
    }
    if (nextStep.length < frontiers.groupCount()) {
      nextStep = new int[frontiers.groupCount()];
    }
  }

  /** Divides the range of slopes into no more buckets than there are steps. */
  private void sizeBuckets() {
    long steepest = 0;
    long gentlest = Long.MAX_VALUE;
    for (int g = 0; g < frontiers.groupCount(); g++) {
      if (hulls.firstStep(g) < hulls.endStep(g)) {
        steepest = Math.max(steepest, hulls.slopeKey(hulls.firstStep(g)));
        gentlest = Math.min(gentlest, hulls.slopeKey(hulls.endStep(g) - 1));
      }
    }
    topKey = steepest + KEY_TOLERANCE;
    long range = topKey - Math.min(gentlest, steepest) + KEY_TOLERANCE;
    long keysPerStep = range / Math.max(1, stepCount);
    bucketBits = Math.max(MIN_BUCKET_BITS, Long.SIZE - Long.numberOfLeadingZeros(keysPerStep));
    bucketCount = (int) (range >> bucketBits) + 1;
  }

  private int bucket(int step) {
    return (int) ((topKey - hulls.slopeKey(step)) >> bucketBits);
  }

  /** A counting sort. Unlike a quickselect, it has no branches to mispredict. */
  private void rankByBucket() {
    int end = hulls.endStep();
    Arrays.fill(bucketStart, 0, bucketCount + 1, 0);
    for (int step = FIRST_STEP; step < end; step++) {
      bucketStart[bucket(step)]++;
    }
    int total = 0;
    for (int bucket = 0; bucket <= bucketCount; bucket++) {
      total += bucketStart[bucket];
      bucketStart[bucket] = total;
    }
    for (int step = end - 1; step >= FIRST_STEP; step--) {
      ranking[--bucketStart[bucket(step)]] = step;
    }
  }

  /** The price is in the bucket where the room runs out or, by rounding, in one beside it. */
  private void sortAroundPrice() {
    long room = frontiers.capacity();
    for (int rank = 0; rank < stepCount; rank++) {
      room -= hulls.weight(ranking[rank]);
      if (room < 0) {
        int bucket = bucket(ranking[rank]);
        int from = bucketStart[Math.max(0, bucket - 1)];
        Shellsort.sort(
            ranking, from, bucketStart[Math.min(bucketCount, bucket + 2)], hulls.bySlope);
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
    while (rank < stepCount && fits(ranking[rank])) {
      climb(ranking[rank++]);
    }
    priceRank = rank;
    priceStep = rank < stepCount ? ranking[rank] : FLAT;
    while (++rank < stepCount && hulls.compareSlopes(ranking[rank], priceStep) == 0) {
      if (fits(ranking[rank])) {
        climb(ranking[rank]);
      }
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
