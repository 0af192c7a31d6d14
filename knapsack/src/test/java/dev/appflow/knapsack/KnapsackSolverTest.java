package dev.appflow.knapsack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.appflow.knapsack.Instance.Totals;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KnapsackSolverTest {
  private static final long MAX = Long.MAX_VALUE;
  private static final long MIN = Long.MIN_VALUE;

  private final KnapsackSolver solver = new KnapsackSolver();

  @Test
  void givesUpTheSteepestOptionWhenOthersFillTheBudgetBetter() {
    long[][] weights = {{0, 40, 90}, {0, 50}, {30, 0}};
    long[][] costs = {{100, 60, 10}, {80, 20}, {0, 37}};

    assertThat(solver.solve(weights, costs, 100).orElseThrow())
        .hasToString("cost 117, weight 90, choices [1, 1, 1]");
  }

  @Test
  void prefersTheLighterOfEquallyCheapChoices() {
    long[][] weights = {{0, 9}, {0, 4}, {0, 4}};
    long[][] costs = {{0, -10}, {0, -7}, {0, -3}};

    assertThat(new Instance(weights, costs, 9).solveWith(solver)).contains(new Totals(-10, 8));
  }

  /** Which of equal choices wins is arbitrary, but a change would change plans on devices. */
  @Test
  void keepsItsChoiceAmongEqualOnes() {
    Hasher choices = Hashing.murmur3_128().newHasher();
    for (InstanceClass kind : InstanceClass.values()) {
      for (int seed = 0; seed < 200; seed++) {
        Instance instance = kind.generate(2 + seed % 30, 5, 4 + seed, seed);
        instance.weights[0] = instance.weights[1];
        instance.costs[0] = instance.costs[1];
        choices.putUnencodedChars(
            solver.solve(instance.weights, instance.costs, instance.budget).toString());
      }
    }

    assertThat(choices.hash()).hasToString("b39e598d575d86663e582512f0d2dbeb");
  }

  @Test
  void tellsApartWeightsThatAreEqualAsDoubles() {
    long big = 1L << 60;
    long[][] weights = {{0, big + 1}, {0, big}};
    long[][] costs = {{0, -big - 2}, {0, -big}};

    assertThat(new Instance(weights, costs, big).solveWith(solver)).contains(new Totals(-big, big));
  }

  @Test
  void isEmptyWhenTheLightestWeightsWouldWrapAround() {
    assertThat(solver.solve(new long[][] {{MAX}, {MAX}, {2}}, new long[3][1], MAX)).isEmpty();
  }

  @Test
  void ignoresExtremeValuesOfOptionsThatCannotBeChosen() {
    long[][] weights = {{1, MAX, 2}, {1, MAX, 2}};
    long[][] costs = {{5, MIN, MAX}, {5, MIN, MAX}};

    assertThat(new Instance(weights, costs, 9).solveWith(solver)).contains(new Totals(10, 2));
  }

  @Test
  void refusesCostsThatCouldOverflow() {
    for (long[][] costs :
        List.of(
            new long[][] {{MAX, MAX}, {1, 1}},
            new long[][] {{0, MIN / 2}, {-1, MIN / 2 - 1}},
            new long[][] {{0, 0}, {MAX, MIN}})) {
      assertThatExceptionOfType(ArithmeticException.class)
          .isThrownBy(() -> solver.solve(new long[][] {{0, 1}, {0, 1}}, costs, 2))
          .withMessageContaining("costs of groups 0 to 1 could overflow");
    }
  }

  @Test
  void refusesWeightsThatCouldOverflow() {
    long[][] weights = {{0, MAX}, {0, MAX}};

    assertThatExceptionOfType(ArithmeticException.class)
        .isThrownBy(() -> solver.solve(weights, new long[][] {{1, 0}, {1, 0}}, MAX))
        .withMessageContaining("weights of groups 0 to 1 could overflow");
  }

  @Test
  void namesWhatIsMalformed() {
    assertMalformed(new long[2][1], new long[1][1], "weights has 2 groups but costs has 1");
    assertMalformed(new long[1][2], new long[1][3], "group 0 has 2 weights but 3 costs");
    assertMalformed(new long[1][0], new long[1][0], "group 0 has no options");
    assertMalformed(new long[][] {{9}, {-3}}, new long[2][1], "group 1 has the negative weight -3");
  }

  @Test
  void leavesItsArgumentsAlone() {
    Instance instance = InstanceClass.UNCORRELATED.generate(10, 10, 100, 1);
    String before = instance.toString();

    assertThat(instance.solveWith(solver)).isPresent();
    assertThat(instance).hasToString(before);
  }

  @ParameterizedTest
  @EnumSource(names = {"SUBSET_SUM", "STRONGLY_CORRELATED"})
  void stopsAtTheStateLimitAndStaysUsable(InstanceClass kind) {
    Instance hard = kind.generate(60, 10, 1L << 40, 1);
    Instance easy = kind.generate(6, 4, 1000, 1);

    assertThatExceptionOfType(InstanceTooHardException.class)
        .isThrownBy(() -> hard.solveWith(solver))
        .withMessageContaining("262144 states");
    assertThat(easy.solveWith(solver)).isEqualTo(easy.bruteForce());
  }

  @Test
  void fillsTheBudgetExactlyWhenAllSlopesTie() {
    Instance instance = InstanceClass.SUBSET_SUM.generate(1000, 10, 10_000, 1);

    assertThat(instance.solveWith(solver)).contains(new Totals(-instance.budget, instance.budget));
  }

  /** No oracle is quick at this size, but the order of the groups must not matter. */
  @ParameterizedTest
  @EnumSource(names = {"UNCORRELATED", "ZIG_ZAG", "CUTOFFS"})
  void solvesThousandsOfGroups(InstanceClass kind) {
    Instance instance = kind.generate(5000, 12, 1L << 30, 1);
    Totals optimum = instance.solveWith(solver).orElseThrow();

    Collections.reverse(Arrays.asList(instance.weights));
    Collections.reverse(Arrays.asList(instance.costs));

    assertThat(instance.solveWith(solver)).contains(optimum);
  }

  @Test
  void solvesGroupsOfManyOptions() {
    Instance instance = InstanceClass.WEAKLY_CORRELATED.generate(2, 2000, 1_000_000, 1);

    assertThat(instance.solveWith(solver)).isEqualTo(instance.bruteForce());
  }

  private void assertMalformed(long[][] weights, long[][] costs, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solver.solve(weights, costs, 1))
        .withMessage(message);
  }
}
