package dev.appflow.workbench.tune;

/** What the held-out launches say of a choice. JSON has these names, in lower case. */
public enum Verdict {
  /** The search found nothing better than its start. */
  UNCHANGED,
  HELD_UP,
  WITHIN_NOISE,
  SLOWER,
  TOO_FEW_APPS,
  MORE_FAILURES;

  static Verdict of(Choice choice, Score start, Score tuned, Difference launchMs) {
    if (choice.tuned().equals(choice.start())) {
      return UNCHANGED;
    }
    if (tuned.failedLaunches() > start.failedLaunches()) {
      return MORE_FAILURES;
    }
    if (choice.asksForMoreApps()) {
      double promised = choice.tuned().score().appsKept() - choice.start().score().appsKept();
      return tuned.appsKept() - start.appsKept() > promised / 2 ? HELD_UP : TOO_FEW_APPS;
    }
    if (!launchMs.isClearlyDown()) {
      return launchMs.isClearlyUp() ? SLOWER : WITHIN_NOISE;
    }
    // Other launches keep another number of apps, so the floor moves with the start's figure.
    double allowedLoss = choice.start().score().appsKept() - choice.minApps();
    double floor = start.appsKept() * (1 - Choice.NEGLIGIBLE) - allowedLoss;
    return tuned.appsKept() >= floor ? HELD_UP : TOO_FEW_APPS;
  }
}
