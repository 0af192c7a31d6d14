package dev.appflow.workbench.preload;

import dev.appflow.proto.PreloadPlan;

/** A way to pick each app's option. */
interface Chooser {
  /** Returns the plan that saves most within the budget, and of those the one that loads least. */
  PreloadPlan best(long budgetBytes);

  /** Returns the best plan at the least budget that beats {@code plan}, as {@code better} does. */
  PreloadPlan nextAfter(PreloadPlan plan, PreloadPlan better);
}
