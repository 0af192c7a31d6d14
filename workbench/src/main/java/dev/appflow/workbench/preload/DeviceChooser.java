package dev.appflow.workbench.preload;

import dev.appflow.proto.PreloadPlan;

/** Chooses with the planner that a device runs. */
record DeviceChooser(Candidates candidates) implements Chooser {
  @Override
  public PreloadPlan best(long budgetBytes) {
    return candidates.planOnDevice(budgetBytes);
  }

  /** Bisects, since a larger budget never saves less. */
  @Override
  public PreloadPlan nextAfter(PreloadPlan plan, PreloadPlan better) {
    long gain = candidates.gain(plan);
    long tooFewBytes = plan.getBudgetBytes();
    PreloadPlan next = better;
    while (next.getPreloadBytes() - tooFewBytes > 1) {
      long budgetBytes = (tooFewBytes + next.getPreloadBytes()) / 2;
      PreloadPlan tried = best(budgetBytes);
      if (candidates.gain(tried) > gain) {
        next = tried;
      } else {
        tooFewBytes = budgetBytes;
      }
    }
    return next;
  }
}
