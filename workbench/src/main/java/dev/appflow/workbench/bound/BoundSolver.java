package dev.appflow.workbench.bound;

import com.google.common.primitives.ImmutableLongArray;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Optimizers;
import java.util.List;

/** Bounds the cost of not keeping everything. The optimizer module provides one, with OR-Tools. */
public interface BoundSolver {
  /**
   * Returns a number that is at most the summed cost of the items given up, however they are
   * chosen, if the claims of the rest fit every resource at every step.
   *
   * @param costs of giving up each item; none is negative
   * @param resources each with one claim per item, in the order of the costs
   */
  long lowerBound(ImmutableLongArray costs, List<Resource> resources);

  /** Returns the solver on the class path, ready for use, or throws {@link InputException}. */
  static BoundSolver load() {
    return Optimizers.load(BoundSolver.class, "replay", "--bound");
  }
}
