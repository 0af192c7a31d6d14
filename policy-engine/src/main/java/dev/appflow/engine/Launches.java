package dev.appflow.engine;

import dev.appflow.api.internal.LaunchEvents;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchCheckpoint;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchStarted;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The launches that are under way. */
final class Launches {
  /** After this long, samples show most of what a launch takes. */
  private static final long RAMP_MS = 500;

  private record Launch(LaunchStarted event, long startedMs, long demandBytes) {}

  private final long timeoutMs;

  /** Oldest first. */
  private final Map<AppId, Launch> underWay = new LinkedHashMap<>();

  Launches(long timeoutMs) {
    this.timeoutMs = timeoutMs;
  }

  void started(long nowMs, LaunchStarted launch, long demandBytes) {
    underWay.put(launch.getApp(), new Launch(launch, nowMs, demandBytes));
  }

  /** Returns the apps whose launches this event ends: its own, and a trampoline's of its id. */
  List<AppId> endedBy(LaunchFinished finished) {
    List<AppId> apps = new ArrayList<>();
    for (Launch launch : underWay.values()) {
      if (LaunchEvents.ends(finished, launch.event())) {
        apps.add(launch.event().getApp());
      }
    }
    return apps;
  }

  /** Returns whether the app's launch was under way. */
  boolean end(AppId app) {
    return underWay.remove(app) != null;
  }

  boolean isUnderWay(AppId app) {
    return underWay.containsKey(app);
  }

  boolean anyUnderWay() {
    return !underWay.isEmpty();
  }

  /** Returns the demand of launches too young to show in a sample. */
  long pendingBytes(long nowMs) {
    long bytes = 0;
    for (Launch launch : underWay.values()) {
      bytes += nowMs - launch.startedMs() < RAMP_MS ? launch.demandBytes() : 0;
    }
    return bytes;
  }

  /** Returns the launches to give up on: those out of time, or more than may be kept. */
  List<AppId> overdue(long nowMs) {
    List<AppId> overdue = new ArrayList<>();
    for (Launch launch : underWay.values()) {
      if (nowMs - launch.startedMs() >= timeoutMs
          || underWay.size() - overdue.size() > LaunchEvents.MAX_UNDER_WAY) {
        overdue.add(launch.event().getApp());
      }
    }
    return overdue;
  }

  long nextDeadlineMs() {
    return anyUnderWay()
        ? underWay.values().iterator().next().startedMs() + timeoutMs
        : Long.MAX_VALUE;
  }

  List<LaunchCheckpoint> checkpoint() {
    List<LaunchCheckpoint> saved = new ArrayList<>();
    for (Launch launch : underWay.values()) {
      saved.add(
          LaunchCheckpoint.newBuilder()
              .setEvent(launch.event())
              .setStartedMs(launch.startedMs())
              .setDemandBytes(launch.demandBytes())
              .build());
    }
    return saved;
  }

  void restore(List<LaunchCheckpoint> saved) {
    saved.forEach(
        launch -> started(launch.getStartedMs(), launch.getEvent(), launch.getDemandBytes()));
  }
}
