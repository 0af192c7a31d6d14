package dev.appflow.workbench.timeline;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** The times that are known, of some launches. A figure of no times at all is NaN. */
public final class Durations {
  private final double[] sortedMs;

  private Durations(double[] sortedMs) {
    this.sortedMs = sortedMs;
  }

  public static Durations of(List<Launch> launches, Function<Launch, OptionalLong> time) {
    return new Durations(
        launches.stream()
            .map(time)
            .filter(OptionalLong::isPresent)
            .mapToDouble(ms -> (double) ms.getAsLong())
            .sorted()
            .toArray());
  }

  public int count() {
    return sortedMs.length;
  }

  /** By nearest rank, so it is always a time that was measured. */
  public double percentileMs(int percent) {
    int rank = (int) (((long) percent * sortedMs.length + 99) / 100);
    return sortedMs.length == 0 ? Double.NaN : sortedMs[Math.max(1, rank) - 1];
  }

  public double meanMs() {
    return Arrays.stream(sortedMs).average().orElse(Double.NaN);
  }

  public int slowCount() {
    return (int) Arrays.stream(sortedMs).filter(ms -> ms > Launch.SLOW_MS).count();
  }

  public double slowRatio() {
    return (double) slowCount() / count();
  }

  public double[] toArray() {
    return sortedMs.clone();
  }
}
