package dev.appflow.knapsack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;

/** A knapsack instance, with the reference answers that need no library. */
final class Instance {
  /** What an optimum is judged by: its cost, then its weight. */
  record Totals(long cost, long weight) {
    Totals plus(long addedCost, long addedWeight) {
      return new Totals(Math.addExact(cost, addedCost), Math.addExact(weight, addedWeight));
    }

    boolean beats(Totals other) {
      return cost < other.cost || (cost == other.cost && weight < other.weight);
    }
  }

  final long[][] weights;
  final long[][] costs;
  final long budget;

  Instance(long[][] weights, long[][] costs, long budget) {
    this.weights = weights;
    this.costs = costs;
    this.budget = budget;
  }

  Instance withBudget(long newBudget) {
    return new Instance(weights, costs, newBudget);
  }

  Optional<Totals> solveWith(KnapsackSolver solver) {
    return solver.solve(weights, costs, budget).map(this::verify);
  }

  /** Returns a verified choice; one must fit. */
  KnapsackResult solveWith(KnapsackSolver solver, long workLimit) {
    KnapsackResult result = new KnapsackResult();
    assertThat(solver.solve(weights, costs, budget, workLimit, result)).isTrue();
    verify(result.toSolution());
    return result;
  }

  /** Asserts that the choices fit and add up to the totals reported, and returns those. */
  Totals verify(KnapsackSolution solution) {
    Totals sum = new Totals(0, 0);
    for (int g = 0; g < weights.length; g++) {
      sum = sum.plus(costs[g][solution.choice(g)], weights[g][solution.choice(g)]);
    }
    assertThat(new Totals(solution.cost(), solution.weight())).isEqualTo(sum);
    assertThat(sum.weight()).isLessThanOrEqualTo(budget);
    return sum;
  }

  Optional<Totals> bruteForce() {
    return budget < 0 ? Optional.empty() : bruteForce(0, new Totals(0, 0));
  }

  private Optional<Totals> bruteForce(int group, Totals sum) {
    if (group == weights.length) {
      return Optional.of(sum);
    }
    Optional<Totals> best = Optional.empty();
    for (int i = 0; i < weights[group].length; i++) {
      if (weights[group][i] <= budget - sum.weight()) {
        Optional<Totals> found =
            bruteForce(group + 1, sum.plus(costs[group][i], weights[group][i]));
        if (found.isPresent() && (best.isEmpty() || found.get().beats(best.get()))) {
          best = found;
        }
      }
    }
    return best;
  }

  /** The textbook table of least cost by exact weight; for small budgets only. */
  Optional<Totals> tabulate() {
    long unreachable = Long.MAX_VALUE;
    long[] least = new long[Math.toIntExact(budget + 1)];
    Arrays.fill(least, 1, least.length, unreachable);
    for (int g = 0; g < weights.length; g++) {
      long[] next = new long[least.length];
      Arrays.fill(next, unreachable);
      for (int i = 0; i < weights[g].length; i++) {
        int weight = Math.toIntExact(weights[g][i]);
        for (int w = weight; w < next.length; w++) {
          if (least[w - weight] != unreachable) {
            next[w] = Math.min(next[w], least[w - weight] + costs[g][i]);
          }
        }
      }
      least = next;
    }
    int best = 0;
    for (int w = 1; w < least.length; w++) {
      best = least[w] < least[best] ? w : best;
    }
    return least[best] == unreachable
        ? Optional.empty()
        : Optional.of(new Totals(least[best], best));
  }

  @Override
  public String toString() {
    return "weights %s, costs %s, budget %s"
        .formatted(Arrays.deepToString(weights), Arrays.deepToString(costs), budget);
  }
}
