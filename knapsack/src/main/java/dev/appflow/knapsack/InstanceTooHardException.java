package dev.appflow.knapsack;

/**
 * Thrown when {@link KnapsackSolver} cannot prove a choice optimal within its memory limit. The
 * instance is valid and has a solution. The usual cause is costs almost proportional to weights
 * that are large and distinct; coarser weights make such an instance tractable, and solving with a
 * work limit gives a choice and its gap.
 */
public final class InstanceTooHardException extends RuntimeException {
  InstanceTooHardException(int stateLimit) {
    super(
        "an exact solution needs more memory than the limit of "
            + stateLimit
            + " states allows; round the weights to a coarser unit");
  }
}
