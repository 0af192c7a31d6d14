package dev.appflow.workbench.tune;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/**
 * What the searched launches say.
 *
 * @param front as the search left it, which is the same whatever {@code minApps} is
 * @param picked the fastest on the front that keeps {@code minApps}, or else the nearest to that
 * @param tuned that one, less the changes that gain nothing
 */
public record Choice(
    List<Trial> trials, List<Trial> front, double minApps, Trial picked, Trial tuned) {
  /** One kill more or less moves either figure by about this much, so it is no gain and no loss. */
  static final double NEGLIGIBLE = 0.01;

  static Choice of(Space space, Trials trials, OptionalDouble wantedApps) {
    List<Trial> front = trials.front();
    double minApps = wantedApps.orElse(defaultMinApps(trials));
    Trial picked = trials.fastestKeeping(minApps);
    Trial tuned = simplest(space, trials, picked, Math.min(minApps, picked.score().appsKept()));
    return new Choice(trials.all(), front, minApps, picked, tuned);
  }

  static double defaultMinApps(Trials trials) {
    return Math.floor(100 * trials.start().score().appsKept() * (1 - NEGLIGIBLE)) / 100;
  }

  public Trial start() {
    return trials.get(0);
  }

  /** Returns whether the aim is to keep more apps, as opposed to launching faster. */
  public boolean asksForMoreApps() {
    return minApps > start().score().appsKept();
  }

  private static Trial simplest(Space space, Trials trials, Trial picked, double minApps) {
    double slowestMs = picked.score().launchMs() * (1 + NEGLIGIBLE);
    Predicate<Trial> asGood =
        trial ->
            trial.score().launchMs() <= slowestMs
                && trial.score().appsKept() >= minApps
                && !trials.failsMoreThanStart(trial);
    Trial simplest = asGood.test(trials.start()) ? trials.start() : picked;
    for (int knob = 0; knob < space.knobs().size(); knob++) {
      Point undone = simplest.point().with(knob, space.origin().rung(knob));
      simplest = trials.at(undone).filter(asGood).orElse(simplest);
    }
    return simplest;
  }
}
