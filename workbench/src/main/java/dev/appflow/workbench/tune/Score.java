package dev.appflow.workbench.tune;

import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Metrics;

/**
 * How some launches went under one setup.
 *
 * @param launchMs the mean over all launches, a failed one counted as {@link #FAILED_LAUNCH_MS}
 * @param appsKept the mean of the apps running as a launch begins. It is rounded as it is printed,
 *     so that a figure copied from the output picks that same trial
 */
public record Score(
    double launchMs, double appsKept, long coldLaunches, long kills, long failedLaunches) {
  /** A failed launch has no time, and leaving it out would reward killing the slowest apps. */
  public static final int FAILED_LAUNCH_MS = 10_000;

  static Score of(Metrics metrics) {
    long launches = metrics.get(Count.LAUNCHES);
    long failed = metrics.get(Count.FAILED_LAUNCHES);
    return new Score(
        (metrics.get(Count.LAUNCH_US) / 1000.0 + (double) failed * FAILED_LAUNCH_MS) / launches,
        Math.rint(100.0 * metrics.get(Count.RUNNING_APPS) / launches) / 100,
        metrics.get(Count.COLD_LAUNCHES),
        metrics.kills(),
        failed);
  }
}
