package dev.appflow.workbench.tune;

import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Recording;
import java.util.List;

/** The held-out launches under one setup: a recording for each user. */
public record HeldOut(List<Recording> recordings) {
  public Score score() {
    return Score.of(
        recordings.stream().map(Recording::metrics).reduce(new Metrics(), Metrics::plus));
  }

  /** Returns the change in launch time from the other run to this one. */
  public Difference launchMsAgainst(HeldOut other) {
    return Difference.between(other.launchTimesMs(), launchTimesMs());
  }

  private double[] launchTimesMs() {
    return recordings.stream()
        .flatMap(recording -> recording.launches().stream())
        .mapToDouble(one -> one.failed() ? Score.FAILED_LAUNCH_MS : one.durationUs() / 1000.0)
        .toArray();
  }
}
