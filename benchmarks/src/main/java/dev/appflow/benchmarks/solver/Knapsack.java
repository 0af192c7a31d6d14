package dev.appflow.benchmarks.solver;

/** One instance, as {@code KnapsackSolver} takes it. */
final class Knapsack {
  final long[][] weights;
  final long[][] costs;
  final long budget;

  Knapsack(long[][] weights, long[][] costs, long budget) {
    this.weights = weights;
    this.costs = costs;
    this.budget = budget;
  }
}
