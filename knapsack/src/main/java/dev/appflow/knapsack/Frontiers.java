package dev.appflow.knapsack;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import java.util.Arrays;

/**
 * The undominated options of every group, numbered in one series across groups. Within a group,
 * weight and gain are relative to the first option, and both rise strictly.
 *
 * <p>Once an instance is loaded, any sum of one weight or one gain per group fits in a long.
 */
final class Frontiers {
  private int groupCount;
  private int optionCount;
  private int[] lightest = {};
  private int[] heaviest = {};
  private long[] weight = {};
  private long[] gain = {};

  /** By group: whether it was sorted, so that its options' positions are in inputPosition. */
  private boolean[] reordered = {};

  private int[] inputPosition = {};

  /** By position, the weights of the group that is being sorted. */
  private long[] sortKeys = {};

  private final Shellsort.Order byWeight = (a, b) -> sortKeys[a] < sortKeys[b];

  private long lightestWeight;
  private long lightestCost;
  private long weightUnit;
  private long capacity;

  /** Replaces the instance. Returns false if even its lightest choice is over the budget. */
  boolean load(long[][] weights, long[][] costs, long budget) {
    reserve(weights.length, checkShape(weights, costs));
    optionCount = 0;
    long slack = budget;
    for (int g = 0; g < groupCount; g++) {
      lightest[g] = optionCount;
      reordered[g] = !addIfFrontier(weights[g], costs[g]);
      if (reordered[g]) {
        sortAndAdd(weights[g], costs[g]);
      }
      heaviest[g] = optionCount - 1;
      long leastWeight = weights[g][position(g, lightest[g])];
      checkArgument(leastWeight >= 0, "group %s has the negative weight %s", g, leastWeight);
      slack = slack < leastWeight ? -1 : slack - leastWeight;
    }
    if (slack < 0) {
      return false;
    }
    dropOptionsOver(slack);
    sumChecked(costs);
    lightestWeight = budget - slack;
    weightUnit = commonDivisorOfWeights();
    // Weight that no choice can use would only loosen the bounds.
    capacity = slack - slack % weightUnit;
    return true;
  }

  int groupCount() {
    return groupCount;
  }

  /** One past the highest number of an option. */
  int optionCount() {
    return optionCount;
  }

  int optionCapacity() {
    return weight.length;
  }

  int lightest(int group) {
    return lightest[group];
  }

  int heaviest(int group) {
    return heaviest[group];
  }

  /** Searches, so it is not for inner loops. */
  int group(int option) {
    int found = Arrays.binarySearch(lightest, 0, groupCount, option);
    return found >= 0 ? found : -found - 2;
  }

  long weight(int option) {
    return weight[option];
  }

  long gain(int option) {
    return gain[option];
  }

  /** The weight that a choice may add to the lightest one. */
  long capacity() {
    return capacity;
  }

  /** A positive divisor of every weight. */
  long weightUnit() {
    return weightUnit;
  }

  /** Restates a choice, and a gain that none exceeds, in the caller's terms. */
  void restate(Incumbent choice, long greatestGain, KnapsackResult result) {
    int[] positions =
        result.set(
            lightestCost - choice.gain(),
            lightestWeight + choice.weight(),
            greatestGain - choice.gain(),
            groupCount);
    for (int g = 0; g < groupCount; g++) {
      positions[g] = position(g, choice.options()[g]);
    }
  }

  private int position(int group, int option) {
    return reordered[group] ? inputPosition[option] : option - lightest[group];
  }

  /** Returns the number of options. */
  private static int checkShape(long[][] weights, long[][] costs) {
    checkArgument(
        weights.length == costs.length,
        "weights has %s groups but costs has %s",
        weights.length,
        costs.length);
    int options = 0;
    for (int g = 0; g < weights.length; g++) {
      checkArgument(weights[g].length > 0, "group %s has no options", g);
      if (weights[g].length != costs[g].length) {
        throw new IllegalArgumentException(
            "group "
                + g
                + " has "
                + weights[g].length
                + " weights but "
                + costs[g].length
                + " costs");
      }
      options = Math.addExact(options, weights[g].length);
    }
    return options;
  }

  private void reserve(int groups, int options) {
    groupCount = groups;
    if (lightest.length < groups) {
      lightest = new int[groups];
      heaviest = new int[groups];
      reordered = new boolean[groups];
    }
    if (weight.length < options) {
      weight = new long[options];
      gain = new long[options];
      inputPosition = new int[options];
      sortKeys = new long[options];
    }
  }

  /** Appends a group whose weights rise and costs fall, as the planner's do; else returns false. */
  private boolean addIfFrontier(long[] weights, long[] costs) {
    int first = optionCount;
    long leastWeight = weights[0];
    long greatestCost = costs[0];
    long lastWeight = leastWeight;
    long lastCost = greatestCost;
    set(first, 0, 0);
    for (int i = 1; i < weights.length; i++) {
      if (weights[i] <= lastWeight || costs[i] >= lastCost) {
        return false;
      }
      lastWeight = weights[i];
      lastCost = costs[i];
      set(first + i, lastWeight - leastWeight, greatestCost - lastCost);
    }
    optionCount += weights.length;
    return true;
  }

  /** Appends the undominated options of any group. */
  private void sortAndAdd(long[] weights, long[] costs) {
    int first = optionCount;
    for (int i = 0; i < weights.length; i++) {
      inputPosition[first + i] = i;
      sortKeys[i] = weights[i];
    }
    Shellsort.sort(inputPosition, first, first + weights.length, byWeight);
    long leastWeight = weights[inputPosition[first]];
    int end = first;
    for (int i = first; i < first + weights.length; i++) {
      int position = inputPosition[i];
      long addedWeight = weights[position] - leastWeight;
      if (end > first) {
        if (costs[position] >= costs[inputPosition[end - 1]]) {
          continue;
        }
        if (addedWeight == weight[end - 1]) {
          end--;
        }
      }
      long addedGain = end == first ? 0 : costs[inputPosition[first]] - costs[position];
      inputPosition[end] = position;
      set(end++, addedWeight, addedGain);
    }
    optionCount = end;
  }

  /** If a gain has wrapped, its option is dropped or the instance refused before it is read. */
  private void set(int option, long addedWeight, long addedGain) {
    weight[option] = addedWeight;
    gain[option] = addedGain;
  }

  private void dropOptionsOver(long slack) {
    for (int g = 0; g < groupCount; g++) {
      while (weight[heaviest[g]] > slack) {
        // Zero has no say in the common divisor.
        weight[heaviest[g]--] = 0;
      }
    }
  }

  /** Totals the extreme choices; all other sums lie between theirs and need no check. */
  private void sumChecked(long[][] costs) {
    lightestCost = 0;
    long heaviestCost = 0;
    long heaviestWeight = 0;
    // From one, because the search aims at one more than the best gain so far.
    long gainCeiling = 1;
    for (int g = 0; g < groupCount; g++) {
      long dearest = costs[g][position(g, lightest[g])];
      long cheapest = costs[g][position(g, heaviest[g])];
      try {
        lightestCost = Math.addExact(lightestCost, dearest);
        heaviestCost = Math.addExact(heaviestCost, cheapest);
        gainCeiling = Math.addExact(gainCeiling, Math.subtractExact(dearest, cheapest));
      } catch (ArithmeticException e) {
        throw overflow("costs", g);
      }
      heaviestWeight += weight[heaviest(g)];
      if (heaviestWeight < 0) {
        throw overflow("weights", g);
      }
    }
  }

  private static ArithmeticException overflow(String what, int group) {
    return new ArithmeticException(
        "the " + what + " of groups 0 to " + group + " could overflow a long; use a larger unit");
  }

  private long commonDivisorOfWeights() {
    // The power of two is found apart, so that weights in whole pages need few calls of gcd.
    long allBits = 0;
    for (int option = 0; option < optionCount; option++) {
      allBits |= weight[option];
    }
    long oddDivisor = 0;
    for (int option = 0; option < optionCount && oddDivisor != 1; option++) {
      long w = weight[option];
      oddDivisor = LongMath.gcd(oddDivisor, w >> Long.numberOfTrailingZeros(w));
    }
    return allBits == 0 ? 1 : oddDivisor * Long.lowestOneBit(allBits);
  }
}
