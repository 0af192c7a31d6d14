package dev.appflow.benchmarks.solver;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** The customary families of instances, after Pisinger. The middle three are the hard ones. */
public enum Family {
  UNCORRELATED,
  WEAKLY_CORRELATED,
  STRONGLY_CORRELATED,
  SUBSET_SUM,
  ZIG_ZAG;

  private static final int GROUPS = 100;
  private static final int OPTIONS = 10;
  private static final long SPREAD = 10;

  /** Costs are negated profits. The budget is midway from the lightest choice to the cheapest. */
  Knapsack generate(long range, Random random) {
    long[][] weights = new long[GROUPS][];
    long[][] costs = new long[GROUPS][];
    long twiceBudget = 0;
    for (int g = 0; g < GROUPS; g++) {
      weights[g] = weights(range, random);
      long[] profits = profits(weights[g], range, random);
      costs[g] = Arrays.stream(profits).map(profit -> -profit).toArray();
      int cheapest =
          IntStream.range(0, OPTIONS).reduce(0, (a, b) -> profits[b] > profits[a] ? b : a);
      twiceBudget += Arrays.stream(weights[g]).min().orElseThrow() + weights[g][cheapest];
    }
    return new Knapsack(weights, costs, twiceBudget / 2);
  }

  private long[] weights(long range, Random random) {
    return switch (this) {
      case STRONGLY_CORRELATED -> {
        long[] totals = random.longs(OPTIONS, 1, 2 * range / OPTIONS + 1).sorted().toArray();
        Arrays.parallelPrefix(totals, Long::sum);
        yield totals;
      }
      case ZIG_ZAG -> random.longs(OPTIONS, 1, range + 1).sorted().toArray();
      default -> random.longs(OPTIONS, 1, range + 1).toArray();
    };
  }

  private long[] profits(long[] weights, long range, Random random) {
    return switch (this) {
      case UNCORRELATED, ZIG_ZAG -> weights(range, random);
      case WEAKLY_CORRELATED ->
          Arrays.stream(weights)
              .map(weight -> Math.max(1, weight + random.nextLong(-SPREAD, SPREAD + 1)))
              .toArray();
      case STRONGLY_CORRELATED ->
          IntStream.range(0, OPTIONS).mapToLong(i -> weights[i] + SPREAD * (i + 1)).toArray();
      case SUBSET_SUM -> weights;
    };
  }
}
