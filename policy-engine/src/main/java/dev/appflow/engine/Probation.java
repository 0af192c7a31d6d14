package dev.appflow.engine;

import static dev.appflow.api.internal.BoundedMaps.putNewest;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchConfig;
import dev.appflow.proto.LaunchFailures;
import dev.appflow.proto.ProbationCheckpoint;
import dev.appflow.proto.ProcessDied;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Watches apps after a cold start, to find those that keep dying of it. */
final class Probation {
  /** An app that dies leaves the screen, and that may be reported first. */
  private static final long GRACE_MS = 2000;

  private record Watch(List<Integer> earlierPids, long untilMs, long blameUntilMs) {}

  private final LaunchConfig config;
  private final int capacity;

  /** Oldest first, in both. */
  private final Map<AppId, Watch> watched = new LinkedHashMap<>();

  private final Map<AppId, Integer> failures = new LinkedHashMap<>();

  Probation(Config config, List<LaunchFailures> stored) {
    this.config = config.getLaunch();
    capacity = config.getMaxTrackedApps();
    stored.forEach(entry -> putNewest(failures, entry.getApp(), entry.getCount(), capacity));
  }

  void startedCold(long nowMs, AppId app, List<Integer> earlierPids) {
    Watch watch = new Watch(earlierPids, nowMs + config.getFailureWindowMs(), Long.MAX_VALUE);
    putNewest(watched, app, watch, capacity);
  }

  void leftScreen(long nowMs, AppId app) {
    watched.computeIfPresent(
        app,
        (unused, w) ->
            new Watch(w.earlierPids(), w.untilMs(), Math.min(w.blameUntilMs(), nowMs + GRACE_MS)));
  }

  /** Clears the record of the apps that have survived. */
  void expire(long nowMs) {
    for (Iterator<Map.Entry<AppId, Watch>> it = watched.entrySet().iterator(); it.hasNext(); ) {
      Map.Entry<AppId, Watch> entry = it.next();
      if (entry.getValue().untilMs() > nowMs) {
        return;
      }
      failures.remove(entry.getKey());
      it.remove();
    }
  }

  /** Notes the death of a main process, and returns whether a watched start had begun it. */
  boolean died(long nowMs, ProcessDied death) {
    AppId app = death.getApp();
    Watch watch = watched.get(app);
    if (watch == null || watch.earlierPids().contains(death.getPid())) {
      return false;
    }
    watched.remove(app);
    boolean meant =
        switch (death.getCause()) {
          case DEATH_CAUSE_EXIT, DEATH_CAUSE_POLICY, DEATH_CAUSE_PROCESS_LIMIT -> true;
          case DEATH_CAUSE_LOW_MEMORY, DEATH_CAUSE_CRASH, DEATH_CAUSE_UNSPECIFIED -> false;
        };
    if (!meant && nowMs <= watch.blameUntilMs()) {
      putNewest(failures, app, Math.min(config.getMaxFailures(), failureCount(app) + 1), capacity);
    }
    return true;
  }

  int failureCount(AppId app) {
    return failures.getOrDefault(app, 0);
  }

  boolean keepsFailing(AppId app) {
    return failureCount(app) >= config.getMaxFailures();
  }

  void forget(AppId app) {
    failures.remove(app);
    watched.remove(app);
  }

  List<LaunchFailures> toState() {
    List<LaunchFailures> state = new ArrayList<>();
    failures.forEach(
        (app, count) -> state.add(LaunchFailures.newBuilder().setApp(app).setCount(count).build()));
    return state;
  }

  List<ProbationCheckpoint> checkpoint() {
    List<ProbationCheckpoint> saved = new ArrayList<>();
    watched.forEach(
        (app, watch) ->
            saved.add(
                ProbationCheckpoint.newBuilder()
                    .setApp(app)
                    .addAllEarlierPids(watch.earlierPids())
                    .setUntilMs(watch.untilMs())
                    .setBlameUntilMs(watch.blameUntilMs())
                    .build()));
    return saved;
  }

  void restore(List<ProbationCheckpoint> saved) {
    for (ProbationCheckpoint watch : saved) {
      watched.put(
          watch.getApp(),
          new Watch(watch.getEarlierPidsList(), watch.getUntilMs(), watch.getBlameUntilMs()));
    }
  }
}
