package dev.appflow.knapsack;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;

/**
 * Solves the multiple-choice knapsack problem exactly: one option from every group, at the least
 * total cost, within a budget of weight.
 *
 * <pre>{@code
 * long[][] weights = {{0, 40, 90}, {0, 50}};
 * long[][] costs = {{100, 60, 10}, {80, 20}};
 * KnapsackSolution best = new KnapsackSolver().solve(weights, costs, 100).orElseThrow();
 * // best.cost() is 80: option 1 of both groups, with a weight of 90.
 * }</pre>
 *
 * <p>Weights and costs are in the caller's units and are never scaled or rounded. An instance keeps
 * its working arrays between calls, up to 4 MiB, so reuse it. Not thread-safe.
 */
public final class KnapsackSolver {
  /*
   * The method starts from the expanding core of D. Pisinger, "A minimal algorithm for the
   * multiple-choice knapsack problem", EJOR 83 (1995). Workspace runs the stages.
   *
   * 1. Dominance (Frontiers). An option that is no lighter and no cheaper than another of its
   *    group is dropped. The rest are restated as the weight they add to, and the cost they gain
   *    over, the lightest; from here on the aim is the greatest gain.
   *
   * 2. The linear relaxation (Hulls, Relaxation). If options could be mixed, the best choice would
   *    climb the groups' convex hulls, steepest step first, until a step does not fit. That step's
   *    slope is the price of weight, and the whole steps before it are the base choice: feasible,
   *    and in most groups already optimal. Filling its slack greedily gives the first incumbent.
   *
   * 3. Reduction (Core). An option is dropped if, with weight at its price, it loses more than the
   *    relaxation's lead over the incumbent. The groups that still have a choice are the core.
   *
   * 4. The search (Search) opens those groups one at a time. A state is the weight and gain of a
   *    choice that departs from the base in opened groups only. It may be over the budget, as a
   *    later group can shed weight. Opening a group crosses the states with its options, and two
   *    rules thin the result:
   *      - Dominance: of two states, the one that is no lighter and gains no more is dropped.
   *      - Bounds (Judge, Remainder): a state is dropped if the relaxation of the unopened groups
   *        cannot lift it to the incumbent. That relaxation's whole steps are a real choice, and
   *        often a better incumbent.
   *    The incumbent is optimal once no state or no group is left. If a limit stops the search
   *    before that, the best bound of the remaining states proves the gap.
   *
   * 5. Ties (TieOrder). The first search opens the groups in the order that is usually quickest.
   *    If it meets two choices of equal weight and gain, or many states, a second one follows from
   *    its incumbent. That opens the groups nearest the price first, and of equal choices keeps the
   *    first. So the first search can be tuned without changing any answer.
   *
   * To beat the incumbent is to gain more within the budget, or as much with less weight, which
   * makes the tie-break exact as well. Floating point decides only what it can decide by a margin
   * wider than its rounding; closer calls are 128-bit cross products, or keep the state.
   *
   * Nothing is indexed by weight, so magnitude alone costs nothing. What does cost is many options
   * of nearly one slope: bounds then cannot tell states apart, and their number multiplies with
   * every group. The problem is NP-hard, hence the limits on states and work.
   */

  private static final int DEFAULT_STATE_LIMIT = 1 << 18;

  // What a solver may keep between calls.
  private static final int RETAINED_OPTIONS = 1 << 14;
  static final int RETAINED_STATES = 1 << 13;

  private final int stateLimit;
  private Workspace workspace = new Workspace();

  /**
   * Creates a solver that holds at most 262,144 partial solutions at once. With their history they
   * take about 30 MiB, which is released when the call ends.
   */
  public KnapsackSolver() {
    this(DEFAULT_STATE_LIMIT);
  }

  KnapsackSolver(int stateLimit) {
    this.stateLimit = stateLimit;
  }

  /**
   * Returns the cheapest choice of exactly one option per group that weighs no more than the
   * budget, or empty if none fits. Of equally cheap choices it returns the lightest, and for equal
   * arguments always the same one. The arrays are neither changed nor kept.
   *
   * @param weights {@code weights[group][option]}, none negative, in any order
   * @param costs {@code costs[group][option]}, of either sign
   * @param budget the greatest total weight allowed; nothing fits a negative one
   * @throws IllegalArgumentException if the arrays differ in shape, a group has no options, or a
   *     weight is negative
   * @throws ArithmeticException if totals of the options that fit, or the differences between those
   *     totals, could overflow a {@code long}
   * @throws InstanceTooHardException if proving a choice optimal would pass the limit on partial
   *     solutions; the solver stays usable
   */
  public Optional<KnapsackSolution> solve(long[][] weights, long[][] costs, long budget) {
    KnapsackResult result = new KnapsackResult();
    return switch (run(weights, costs, budget, Long.MAX_VALUE, result)) {
      case NOTHING_FITS -> Optional.empty();
      case PROVED -> Optional.of(result.toSolution());
      case STOPPED -> throw new InstanceTooHardException(stateLimit);
    };
  }

  /**
   * Like {@link #solve(long[][], long[][], long)}, but where that would go on or give up, this
   * stops with the best choice so far and its proven {@linkplain KnapsackResult#gap gap}. A choice
   * that a limit cut short may not be the lightest of its cost. Equal arguments give equal results.
   *
   * <p>Once the solver and the result have grown to the caller's instances, a call allocates
   * nothing, provided that it has at most 16,384 options and needs at most 8,192 partial solutions.
   *
   * @param workLimit how much the search may do. A unit is one partial solution visited, or one
   *     step of its bound; reading and relaxing the instance are not counted. With 0 the choice is
   *     greedy. The count may pass the limit by one sweep of the bound. The limit on partial
   *     solutions applies too.
   * @param result receives the choice; holds none if this returns false or throws
   * @return whether any choice fits the budget
   * @throws IllegalArgumentException if the instance is malformed, or the limit is negative
   * @throws ArithmeticException if totals could overflow a {@code long}
   */
  public boolean solve(
      long[][] weights, long[][] costs, long budget, long workLimit, KnapsackResult result) {
    return run(weights, costs, budget, workLimit, result) != Outcome.NOTHING_FITS;
  }

  private Outcome run(
      long[][] weights, long[][] costs, long budget, long workLimit, KnapsackResult result) {
    result.clear();
    checkArgument(workLimit >= 0, "workLimit is %s; it must not be negative", workLimit);
    try {
      if (!workspace.load(weights, costs, budget)) {
        return Outcome.NOTHING_FITS;
      }
      return workspace.solve(stateLimit, workLimit, result) ? Outcome.PROVED : Outcome.STOPPED;
    } finally {
      if (workspace.hasOutgrown(RETAINED_OPTIONS, RETAINED_STATES)) {
        workspace = new Workspace();
      }
    }
  }

  private enum Outcome {
    NOTHING_FITS,
    PROVED,
    STOPPED
  }
}
