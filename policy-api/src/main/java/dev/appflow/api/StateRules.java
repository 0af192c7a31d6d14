package dev.appflow.api;

import static dev.appflow.api.Bounds.app;
import static dev.appflow.api.Bounds.bytes;
import static dev.appflow.api.Bounds.range;
import static dev.appflow.api.Bounds.version;

import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.AppHabits;
import dev.appflow.proto.CalibratedRankerState;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchFailures;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.RestartingProcess;

/** What a stored state must satisfy. */
final class StateRules {
  private static final int MAX_LAUNCH_MS = 3_600_000;

  private StateRules() {}

  static void check(LearnedState state) {
    version("format_version", state.getFormatVersion(), StoredFormat.STATE);
    checkKillRanker(state.getKillRanker());
    state.getProfilesList().forEach(EventRules::checkProfile);
    for (LaunchFailures failures : state.getLaunchFailuresList()) {
      app("launch_failures.app", failures.getApp());
      range("launch_failures.count", failures.getCount(), 1, 1000);
    }
  }

  static void checkKillRanker(KillRankerState state) {
    ForecastRules.check(state.getForecast());
    checkDistances(state.getRelaunchDistances());
    for (AppHabits habits : state.getAppsList()) {
      app("kill_ranker.apps.app", habits.getApp());
      range("kill_ranker.apps.cold_launch_ms", habits.getColdLaunchMs(), 0, MAX_LAUNCH_MS);
      range("kill_ranker.apps.hot_launch_ms", habits.getHotLaunchMs(), 0, MAX_LAUNCH_MS);
      bytes("kill_ranker.apps.relaunch_bytes", habits.getRelaunchBytes());
      for (RestartingProcess process : habits.getRestartingProcessesList()) {
        range(
            "kill_ranker.apps.restarting_processes.remaining_launches",
            process.getRemainingLaunches(),
            1,
            1_000_000);
      }
    }
  }

  static void checkDistances(CalibratedRankerState state) {
    String prefix = "relaunch_distances.";
    for (CalibratedRankerState.Evidence evidence : state.getAppsList()) {
      app(prefix + "apps.app", evidence.getApp());
      range(prefix + "apps.launches", evidence.getLaunches(), 1, Integer.MAX_VALUE);
    }
    if (state.getReturnsByDistanceCount() > 0) {
      range(prefix + "returns_by_distance count", state.getReturnsByDistanceCount(), 17, 17);
    }
    for (int returns : state.getReturnsByDistanceList()) {
      range(prefix + "returns_by_distance", returns, 0, Integer.MAX_VALUE - 1);
    }
  }
}
