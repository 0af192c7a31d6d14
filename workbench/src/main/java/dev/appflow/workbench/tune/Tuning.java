package dev.appflow.workbench.tune;

import org.jspecify.annotations.Nullable;

/**
 * A finished search and its check.
 *
 * @param stock for scale, when it is the engine that was tuned
 */
public record Tuning(
    Space space,
    Split split,
    Choice choice,
    HeldOut start,
    HeldOut tuned,
    @Nullable HeldOut stock) {
  public Difference launchMs() {
    return tuned.launchMsAgainst(start);
  }

  public Verdict verdict() {
    return Verdict.of(choice, start.score(), tuned.score(), launchMs());
  }
}
