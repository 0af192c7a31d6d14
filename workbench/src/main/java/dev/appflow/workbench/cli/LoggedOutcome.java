package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.Words.format;

import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.timeline.KillRules;
import dev.appflow.workbench.timeline.LaunchKind;
import dev.appflow.workbench.timeline.Timeline;
import java.util.Optional;

/** What a device's log shows that it really did, as a check on the model of it. */
record LoggedOutcome(long launches, long coldLaunches, long lowMemoryKills) {
  /**
   * A model that is off by this many cold launches, or kills, for each launch is another device.
   */
  private static final double FAR_APART = 0.25;

  static Optional<LoggedOutcome> of(Timeline timeline) {
    long launches =
        timeline.launches().stream().filter(l -> l.kind() != LaunchKind.UNKNOWN).count();
    return launches == 0
        ? Optional.empty()
        : Optional.of(
            new LoggedOutcome(
                launches,
                timeline.launches().stream().filter(l -> l.kind() == LaunchKind.COLD).count(),
                timeline.kills().stream().filter(KillRules::isUnderPressure).count()));
  }

  String beside(Metrics stock) {
    double coldGap =
        stock.perLaunch(Count.COLD_LAUNCHES).orElse(0) - (double) coldLaunches / launches;
    double killGap =
        stock.perLaunch(Count.LMKD_KILLS).orElse(0) - (double) lowMemoryKills / launches;
    return format(
        "%sThe device measured %,d of %s cold, with %s; simulated stock has %,d of %,d, with %,d.",
        Math.max(Math.abs(coldGap), Math.abs(killGap)) > FAR_APART
            ? "The model is far from this device, so trust 'appflow timeline' over it. "
            : "",
        coldLaunches,
        count(launches, "launch", "launches"),
        count(lowMemoryKills, "low-memory kill", "low-memory kills"),
        stock.get(Count.COLD_LAUNCHES),
        stock.get(Count.LAUNCHES),
        stock.get(Count.LMKD_KILLS));
  }
}
