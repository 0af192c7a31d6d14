package dev.appflow.benchmarks.solver;

import dev.appflow.knapsack.KnapsackSolver;
import java.util.List;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The instances that every solver gets, in turn, so that no branch predictor can learn one. */
@State(Scope.Thread)
public class PhoneInstances {
  /** Apps in all the instances of one size together. */
  private static final int TOTAL_APPS = 12_000;

  @Param({"60", "600"})
  public int apps;

  /** The solver was tuned on seed 7. */
  @Param("1")
  public long seed;

  private List<Knapsack> instances = List.of();
  private int turn;

  static int count(int apps) {
    return TOTAL_APPS / apps;
  }

  /** The cost that the other solvers are checked against. */
  static long optimum(Knapsack instance) {
    return new KnapsackSolver()
        .solve(instance.weights, instance.costs, instance.budget)
        .orElseThrow()
        .cost();
  }

  @Setup
  public void generate() {
    instances = GeneratedPhones.generate(count(apps), apps, seed);
  }

  List<Knapsack> all() {
    return instances;
  }

  Knapsack next() {
    turn = turn + 1 == instances.size() ? 0 : turn + 1;
    return current();
  }

  Knapsack current() {
    return instances.get(turn);
  }
}
