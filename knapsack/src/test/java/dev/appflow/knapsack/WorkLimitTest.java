package dev.appflow.knapsack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.appflow.knapsack.Instance.Totals;
import java.util.SplittableRandom;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WorkLimitTest {
  private static final long MAX = Long.MAX_VALUE;

  private final KnapsackSolver solver = new KnapsackSolver();
  private final KnapsackResult result = new KnapsackResult();

  @Property(seed = "21", tries = 400, edgeCases = EdgeCasesMode.NONE)
  void everyLimitBracketsTheOptimum(
      @ForAll InstanceClass kind,
      @ForAll @IntRange(min = 1, max = 42) int rangeBits,
      @ForAll long seed) {
    Instance instance = kind.generate(6, 4, 1L << rangeBits, seed);
    Totals optimum = instance.bruteForce().orElseThrow();

    for (long limit = 0; limit < 300; limit++) {
      assertBrackets(instance, limit, optimum);
    }
  }

  @Property(seed = "22", tries = 200, edgeCases = EdgeCasesMode.NONE)
  void limitsBracketThePlainTableAndEndInAProof(@ForAll InstanceClass kind, @ForAll long seed) {
    Instance instance = kind.generate(30, 8, 300, seed);
    Totals optimum = instance.tabulate().orElseThrow();

    for (long limit = 1; limit < 1_000_000; limit *= 3) {
      assertBrackets(instance, limit, optimum);
    }
    KnapsackResult proved = instance.solveWith(solver, MAX);
    assertThat(proved.gap()).isZero();
    assertThat(new Totals(proved.cost(), proved.weight())).isEqualTo(optimum);
  }

  @Property(seed = "23", tries = 1000)
  void boundsHoldCloseToOverflow(@ForAll long seed, @ForAll @IntRange(max = 40) int limit) {
    SplittableRandom random = new SplittableRandom(seed);
    Instance instance =
        KnapsackSolverPropertyTest.ragged(random, MAX / 6, MAX / 13)
            .withBudget(random.nextLong(MAX / 2));

    instance.bruteForce().ifPresent(optimum -> assertBrackets(instance, limit, optimum));
  }

  @Property(seed = "24", tries = 200)
  void aStoppedSearchDoesNotDependOnEarlierCalls(
      @ForAll InstanceClass kind, @ForAll @IntRange(max = 5000) int limit, @ForAll long seed) {
    Instance instance = kind.generate(1 + Math.floorMod(seed, 30), 6, 1 << 20, seed);

    assertThat(instance.solveWith(solver, limit))
        .hasToString(instance.solveWith(new KnapsackSolver(), limit).toString());
  }

  @Property(seed = "25", tries = 12, edgeCases = EdgeCasesMode.NONE)
  void moreWorkNarrowsTheGapOfASubsetSum(@ForAll long seed) {
    Instance instance = InstanceClass.SUBSET_SUM.generate(60, 10, 1L << 40, seed);

    KnapsackResult greedy = instance.solveWith(solver, 0);
    KnapsackResult searched = instance.solveWith(solver, 100_000);

    assertThat(searched.isOptimal()).isFalse();
    assertThat(searched.gap()).isEqualTo(instance.budget - searched.weight());
    assertThat(searched.gap()).isLessThan(greedy.gap()).isLessThan(instance.budget / 100_000);
  }

  @Example
  void takesTotalsUpToTheEdgeOfALongAndNoFurther() {
    long[][] weights = {{0, MAX / 2}, {0, MAX / 2 + 1}};
    long[][] costs = {{0, -(MAX / 2)}, {0, -(MAX / 2)}};
    Instance edge = new Instance(weights, costs, MAX - 1);

    assertThat(edge.solveWith(solver, 0).gap()).isEqualTo(MAX / 2 - 1);
    assertThat(edge.solveWith(solver, MAX).gap()).isZero();
    assertThat(edge.withBudget(MAX).solveWith(solver, 0).cost()).isEqualTo(1 - MAX);

    costs[1][1]--;
    assertThatExceptionOfType(ArithmeticException.class)
        .isThrownBy(() -> edge.solveWith(solver, 0));
    costs[1][1]++;
    weights[1][1]++;
    assertThatExceptionOfType(ArithmeticException.class)
        .isThrownBy(() -> edge.solveWith(solver, 0));
  }

  @Example
  void aResultNeverShowsAnEarlierChoice() {
    long[][] two = {{1}, {1}};
    long[][] one = {{1}};

    assertThatIllegalStateException().isThrownBy(result::cost);
    assertThat(solver.solve(two, two, 2, 0, result)).isTrue();
    assertThat(solver.solve(one, one, 2, 0, result)).isTrue();
    assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> result.choice(1));
    assertThat(solver.solve(two, two, 1, 0, result)).isFalse();
    assertThatIllegalStateException().isThrownBy(() -> result.choice(0));
    assertThat(solver.solve(one, one, 2, 0, result)).isTrue();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.solve(one, one, 2, -1, result))
        .withMessageContaining("workLimit is -1");
    assertThat(result).hasToString("no choice");
  }

  private void assertBrackets(Instance instance, long limit, Totals optimum) {
    KnapsackResult found = instance.solveWith(solver, limit);
    assertThat(optimum.cost())
        .as("limit %s", limit)
        .isBetween(Math.subtractExact(found.cost(), found.gap()), found.cost());
  }
}
