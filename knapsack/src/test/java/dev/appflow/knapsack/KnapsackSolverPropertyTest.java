package dev.appflow.knapsack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.knapsack.Instance.Totals;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Positive;

class KnapsackSolverPropertyTest {
  /** Shared by all tries, so that anything left over from one instance would spoil the next. */
  private final KnapsackSolver solver = new KnapsackSolver();

  @Property(seed = "1", tries = 3000, edgeCases = EdgeCasesMode.NONE)
  void matchesBruteForceOnEveryClassAndMagnitude(
      @ForAll InstanceClass kind,
      @ForAll @IntRange(max = 6) int groups,
      @ForAll @IntRange(min = 1, max = 5) int options,
      @ForAll @IntRange(min = 1, max = 42) int rangeBits,
      @ForAll long seed) {
    Instance instance = kind.generate(groups, options, 1L << rangeBits, seed);

    assertThat(instance.solveWith(solver)).isEqualTo(instance.bruteForce());
  }

  @Property(seed = "2", tries = 1000)
  void matchesBruteForceAtEveryBudgetAmidTies(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Instance instance = ragged(random, random.nextLong(1, 9), random.nextLong(1, 5));

    for (long budget = -1; budget <= 30; budget++) {
      Instance limited = instance.withBudget(budget);
      assertThat(limited.solveWith(solver)).as("%s", limited).isEqualTo(limited.bruteForce());
    }
  }

  @Property(seed = "3", tries = 1000)
  void matchesBruteForceCloseToOverflow(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Instance instance = ragged(random, Long.MAX_VALUE / 6, Long.MAX_VALUE / 13);

    for (long budget : new long[] {random.nextLong(Long.MAX_VALUE), Long.MAX_VALUE}) {
      Instance limited = instance.withBudget(budget);
      assertThat(limited.solveWith(solver)).isEqualTo(limited.bruteForce());
    }
  }

  @Property(seed = "10", tries = 3000)
  void matchesBruteForceWhereDoublesCannotTellSlopesApart(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Instance instance = ragged(random, 4, 4);
    long weightUnit = random.nextLong(1L << 52, 1L << 57);
    long costUnit = random.nextLong(1L << 52, 1L << 57);
    for (int g = 0; g < instance.weights.length; g++) {
      for (int i = 0; i < instance.weights[g].length; i++) {
        long units = instance.weights[g][i];
        instance.weights[g][i] = units * weightUnit + random.nextLong(40);
        instance.costs[g][i] = -units * costUnit + random.nextLong(40);
      }
    }
    Instance limited = instance.withBudget(random.nextLong(20) * weightUnit + random.nextLong(200));

    assertThat(limited.solveWith(solver)).isEqualTo(limited.bruteForce());
  }

  @Property(seed = "4", tries = 400, edgeCases = EdgeCasesMode.NONE)
  void matchesThePlainTableOnLargerInstances(
      @ForAll InstanceClass kind,
      @ForAll @IntRange(min = 7, max = 60) int groups,
      @ForAll @IntRange(min = 2, max = 40) int options,
      @ForAll @IntRange(min = 3, max = 200) int range,
      @ForAll long seed) {
    Instance instance = kind.generate(groups, options, range, seed);

    assertThat(instance.solveWith(solver)).isEqualTo(instance.tabulate());
  }

  @Property(seed = "5", tries = 300)
  void aLargerUnitOfWeightChangesNothing(
      @ForAll InstanceClass kind,
      @ForAll @IntRange(min = 2, max = 1 << 30) int unit,
      @ForAll long seed) {
    Instance small = kind.generate(30, 8, 100, seed);
    long[][] weights = new long[small.weights.length][];
    Arrays.setAll(weights, g -> Arrays.stream(small.weights[g]).map(w -> w * unit).toArray());
    Instance large = new Instance(weights, small.costs, small.budget * unit + unit - 1);

    Totals expected = small.tabulate().orElseThrow();
    assertThat(large.solveWith(solver))
        .contains(new Totals(expected.cost(), expected.weight() * unit));
  }

  @Property(seed = "6", tries = 2000)
  void aTightStateLimitGivesTheOptimumOrSaysThatItCannot(
      @ForAll InstanceClass kind,
      @ForAll @IntRange(min = 1, max = 200) int stateLimit,
      @ForAll long seed) {
    Instance instance = kind.generate(40, 5, 100, seed);
    Totals optimum = instance.solveWith(solver).orElseThrow();
    KnapsackSolver tight = new KnapsackSolver(stateLimit);

    KnapsackResult result = instance.solveWith(tight, Long.MAX_VALUE);

    assertThat(optimum.cost()).isBetween(result.cost() - result.gap(), result.cost());
    try {
      assertThat(instance.solveWith(tight)).contains(optimum);
      assertThat(result.gap()).isZero();
    } catch (InstanceTooHardException e) {
      // Greedy falls short of the relaxation by less than the one step that did not fit.
      long greatestProfit =
          -Arrays.stream(instance.costs).flatMapToLong(Arrays::stream).min().orElseThrow();
      assertThat(result.gap()).isLessThan(greatestProfit);
    }
  }

  @Property(seed = "7", tries = 300)
  void choicesDoNotDependOnEarlierCalls(@ForAll InstanceClass kind, @ForAll long seed) {
    Instance instance = kind.generate(1 + Math.floorMod(seed, 30), 6, 10, seed);

    assertThat(solver.solve(instance.weights, instance.costs, instance.budget).orElseThrow())
        .usingRecursiveComparison()
        .isEqualTo(
            new KnapsackSolver()
                .solve(instance.weights, instance.costs, instance.budget)
                .orElseThrow());
  }

  @Property(seed = "8", tries = 2000, edgeCases = EdgeCasesMode.NONE)
  void productsCompareExactly(@ForAll long a, @ForAll long b, @ForAll long c, @ForAll long d) {
    BigInteger left = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
    BigInteger right = BigInteger.valueOf(c).multiply(BigInteger.valueOf(d));

    assertThat(Integer.signum(Products.compare(a, b, c, d))).isEqualTo(left.compareTo(right));
  }

  @Property(seed = "9", tries = 1000)
  void fractionsRoundDownExactly(
      @ForAll @Positive long whole, @ForAll @Positive long a, @ForAll @Positive long b) {
    long part = Math.min(a, b);
    long parts = Math.max(a, b);
    BigInteger product = BigInteger.valueOf(whole).multiply(BigInteger.valueOf(part));

    assertThat(Products.fraction(whole, part, parts))
        .isEqualTo(product.divide(BigInteger.valueOf(parts)).longValueExact());
  }

  /** Up to six groups of unequal size, with zero weights and costs of both signs. */
  static Instance ragged(SplittableRandom random, long maxWeight, long maxCost) {
    long[][] weights = new long[random.nextInt(7)][];
    long[][] costs = new long[weights.length][];
    for (int g = 0; g < weights.length; g++) {
      int options = random.nextInt(1, 6);
      weights[g] = random.longs(options, 0, maxWeight + 1).toArray();
      costs[g] = random.longs(options, -maxCost, maxCost + 1).toArray();
    }
    return new Instance(weights, costs, 0);
  }
}
