package dev.appflow.workbench.timeline;

import java.util.List;

/** Some launches, such as one app's, and their times to the first frame. */
public record LaunchGroup(List<Launch> launches, Durations totals) {
  public static LaunchGroup of(List<Launch> launches) {
    return new LaunchGroup(launches, Durations.of(launches, Launch::totalMs));
  }

  public int size() {
    return launches.size();
  }

  public long count(LaunchKind kind) {
    return launches.stream().filter(launch -> launch.kind() == kind).count();
  }

  public LaunchGroup only(LaunchKind kind) {
    return of(launches.stream().filter(launch -> launch.kind() == kind).toList());
  }

  public LaunchGroup timed() {
    return new LaunchGroup(
        launches.stream().filter(launch -> launch.totalMs().isPresent()).toList(), totals);
  }

  public Durations stage(Stage stage) {
    return Durations.of(launches, launch -> launch.stageMs(stage));
  }

  public Durations unsplit() {
    return Durations.of(launches, Launch::unsplitMs);
  }

  /** A stage's time over all these launches, so that the stages and the rest add up. */
  public double shareOfMeanMs(Stage stage) {
    return launches.stream().mapToLong(l -> l.stageMs(stage).orElse(0)).average().orElse(0);
  }
}
