package dev.appflow.workbench.preload;

import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.workbench.model.Optimizers;
import java.util.List;

/** Picks one option per app under any number of limits. The optimizer module provides one. */
public interface ChoiceSolver {
  /** Something that each option has, and that is summed over the apps. */
  interface Quantity {
    long of(int app, int option);

    default long total(ImmutableIntArray choice) {
      long total = 0;
      for (int app = 0; app < choice.length(); app++) {
        total += of(app, choice.get(app));
      }
      return total;
    }
  }

  /** The most that a quantity's total may be. */
  record Limit(Quantity quantity, long max) {
    public boolean allows(ImmutableIntArray choice) {
      return quantity.total(choice) <= max;
    }
  }

  /**
   * An option for each app.
   *
   * @param gap no choice costs less by more than this; zero unless the solver gave up
   */
  record Solution(ImmutableIntArray choice, long gap) {}

  /**
   * Returns the cheapest choice within the limits; for equal arguments, always the same one.
   *
   * @param start any choice within the limits
   */
  Solution minimize(
      ImmutableIntArray optionCounts, Quantity cost, List<Limit> limits, ImmutableIntArray start);

  /** Returns the solver on the class path, ready for use, or says why there is none. */
  static ChoiceSolver load() {
    return Optimizers.load(ChoiceSolver.class, "plan", "--constraints");
  }
}
