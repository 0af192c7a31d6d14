package dev.appflow.kill;

import static dev.appflow.api.internal.BoundedMaps.putNewest;

import dev.appflow.proto.AppHabits;
import dev.appflow.proto.AppId;
import dev.appflow.proto.KillRankerCheckpoint;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RestartingProcess;
import java.util.LinkedHashMap;
import java.util.Map;

/** What is known about one app: its habits, which are stored, and a few times, which are not. */
final class AppRecord {
  static final long NEVER = Long.MIN_VALUE;
  private static final long UNKNOWN = -1;
  private static final int MAX_RESTARTERS = 8;

  /** An app goes on loading after its first frame; this much later, it is merely in use. */
  private static final long FRESH_MS = 10_000;

  /** The engine does not kill a restarter, so only forgetting gives it another try. */
  private static final int RESTART_MEMORY_LAUNCHES = 1000;

  LaunchTimes times = new LaunchTimes(AppHabits.getDefaultInstance());
  long lastUsedMs = NEVER;

  /** By process name, the launches of any app for which a restart is still believed. */
  private final Map<String, Integer> restarters = new LinkedHashMap<>();

  private long relaunchBytes = UNKNOWN;
  private long earlierRelaunchBytes = UNKNOWN;
  private long freshPeakBytes;
  private long freshUntilMs = NEVER;

  static AppRecord from(AppHabits habits) {
    AppRecord record = new AppRecord();
    record.times = new LaunchTimes(habits);
    record.relaunchBytes = habits.hasRelaunchBytes() ? habits.getRelaunchBytes() : UNKNOWN;
    for (RestartingProcess process : habits.getRestartingProcessesList()) {
      record.believeRestarts(process.getProcessName(), process.getRemainingLaunches());
    }
    return record;
  }

  AppHabits toHabits(AppId app) {
    AppHabits.Builder habits = AppHabits.newBuilder().setApp(app);
    times.store(habits);
    if (knowsRelaunchBytes()) {
      habits.setRelaunchBytes(relaunchBytes);
    }
    restarters.forEach(
        (name, launches) ->
            habits.addRestartingProcesses(
                RestartingProcess.newBuilder()
                    .setProcessName(name)
                    .setRemainingLaunches(launches)));
    return habits.build();
  }

  KillRankerCheckpoint.AppRecord checkpoint() {
    return KillRankerCheckpoint.AppRecord.newBuilder()
        .setLastUsedMs(lastUsedMs)
        .setEarlierRelaunchBytes(earlierRelaunchBytes)
        .setFreshPeakBytes(freshPeakBytes)
        .setFreshUntilMs(freshUntilMs)
        .build();
  }

  void restore(KillRankerCheckpoint.AppRecord saved) {
    lastUsedMs = saved.getLastUsedMs();
    earlierRelaunchBytes = saved.getEarlierRelaunchBytes();
    freshPeakBytes = saved.getFreshPeakBytes();
    freshUntilMs = saved.getFreshUntilMs();
  }

  boolean knowsRelaunchBytes() {
    return relaunchBytes != UNKNOWN;
  }

  long relaunchBytes() {
    return relaunchBytes;
  }

  void startedCold(long nowMs) {
    earlierRelaunchBytes = relaunchBytes;
    freshPeakBytes = 0;
    freshUntilMs = nowMs + FRESH_MS;
  }

  /** The peak soon after each cold start goes into a moving average. */
  void sawFootprint(long nowMs, long bytes) {
    if (nowMs <= freshUntilMs) {
      freshPeakBytes = Math.max(freshPeakBytes, bytes);
      relaunchBytes =
          earlierRelaunchBytes == UNKNOWN
              ? freshPeakBytes
              : (3 * earlierRelaunchBytes + freshPeakBytes) / 4;
    }
  }

  void sawRestart(String processName) {
    believeRestarts(processName, RESTART_MEMORY_LAUNCHES);
  }

  void sawKillHold(String processName) {
    restarters.remove(processName);
  }

  boolean restarts(ProcessInfo process) {
    return !restarters.isEmpty() && restarters.containsKey(process.getProcessName());
  }

  void ageRestarts() {
    if (!restarters.isEmpty()) {
      restarters.replaceAll((name, launches) -> launches - 1);
      restarters.values().removeIf(launches -> launches == 0);
    }
  }

  void forgetVersion() {
    relaunchBytes = UNKNOWN;
    restarters.clear();
    freshUntilMs = NEVER;
  }

  private void believeRestarts(String processName, int launches) {
    putNewest(restarters, processName, launches, MAX_RESTARTERS);
  }
}
