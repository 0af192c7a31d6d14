package dev.appflow.workbench.sim;

import com.google.common.primitives.Ints;
import dev.appflow.api.internal.OomScores;
import dev.appflow.kill.internal.StockOrder;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Event;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.FrameworkModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Android's side of process life: the LRU list, scores, the cached-process limit and the freezer.
 */
final class ActivityManager {
  private static final long COMPACTION_STEP_BYTES = 16L * Units.MIB;

  private final DeviceModel model;
  private final FrameworkModel framework;
  private final Clock clock;
  private final Memory memory;
  private final Storage storage;
  private final Metrics metrics;
  private final Consumer<Event.Builder> events;
  private final Clock.Timer previousExpiry;
  private final Clock.Timer freezer;
  private final Clock.Timer reaper;
  private final List<AppProcess> running = new ArrayList<>();
  private final List<AppProcess> dying = new ArrayList<>();
  private @Nullable AppProcess foreground;
  private @Nullable AppProcess previous;
  private @Nullable AppProcess compacting;
  private int[] rankedPids = {};
  private int lastPid;

  ActivityManager(
      DeviceModel model,
      Clock clock,
      Memory memory,
      Storage storage,
      Metrics metrics,
      Consumer<Event.Builder> events) {
    this.model = model;
    this.clock = clock;
    this.memory = memory;
    this.storage = storage;
    this.metrics = metrics;
    this.events = events;
    framework = model.getFramework();
    previousExpiry = clock.newTimer(this::previousExpired);
    freezer = clock.newTimer(this::compact);
    reaper = clock.newTimer(this::reap);
  }

  @Nullable AppProcess processOf(InstalledApp app) {
    for (AppProcess process : running) {
      if (process.app == app) {
        return process;
      }
    }
    return null;
  }

  /** Brings the app's process to the front, starting one if there is none. */
  AppProcess moveToFront(InstalledApp app) {
    AppProcess process = processOf(app);
    if (process == null) {
      process = new AppProcess(app, ++lastPid, clock.awakeUs(), model);
    } else if (process == foreground) {
      return process;
    }
    running.remove(process);
    running.add(process);
    process.compactAtUs = Clock.NEVER;
    AppProcess demoted = previous;
    previous = foreground;
    foreground = process;
    previousExpiry.set(clock.nowUs() + framework.getPreviousAppMs() * 1000L);
    if (demoted != null && demoted != process) {
      becameCached(demoted);
    }
    return process;
  }

  void applyRanking(KillRanking ranking) {
    rankedPids =
        ranking.getAppsList().stream()
            .flatMap(app -> app.getProcessesList().stream())
            .mapToInt(ProcessInfo::getPid)
            .toArray();
  }

  void killIfCached(int pid) {
    for (AppProcess process : running) {
      if (process.pid == pid && isCached(process)) {
        kill(pid, DeathCause.DEATH_CAUSE_POLICY);
        return;
      }
    }
  }

  /** Kills a running process, and returns when its memory will be free. */
  long kill(int pid, DeathCause cause) {
    AppProcess process = running.stream().filter(p -> p.pid == pid).findFirst().orElseThrow();
    running.remove(process);
    dying.add(process);
    process.alive = false;
    previous = process == previous ? null : previous;
    foreground = process == foreground ? null : foreground;
    long bytes = process.residentBytes + process.swappedBytes;
    process.releasedAtUs =
        clock.nowUs() + Units.micros(bytes, model.getKernel().getExitMibPerSecond());
    reaper.setNoLaterThan(process.releasedAtUs);
    metrics.add(
        switch (cause) {
          case DEATH_CAUSE_POLICY -> Count.POLICY_KILLS;
          case DEATH_CAUSE_PROCESS_LIMIT -> Count.LIMIT_KILLS;
          default -> Count.LMKD_KILLS;
        },
        1);
    events.accept(
        Event.newBuilder()
            .setProcessDied(
                ProcessDied.newBuilder().setApp(process.app.id).setPid(pid).setCause(cause)));
    return process.releasedAtUs;
  }

  /** Returns the memory and swap that a killed process has yet to give back. */
  long dyingBytes(int pid) {
    return dying.stream()
        .filter(process -> process.pid == pid)
        .mapToLong(process -> process.residentBytes + process.swappedBytes)
        .sum();
  }

  /** Returns when the next dying process frees its memory, or {@link Clock#NEVER}. */
  long nextReleaseUs() {
    return dying.stream().mapToLong(p -> p.releasedAtUs).min().orElse(Clock.NEVER);
  }

  ProcessSnapshot snapshot() {
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    int cached = cachedCount();
    int age = cached;
    for (AppProcess process : running) {
      int score = process == foreground ? OomScores.FOREGROUND : OomScores.PREVIOUS;
      if (isCached(process)) {
        score = cachedScore(process, --age, cached);
      }
      snapshot.addProcesses(process.info(score));
    }
    return snapshot.build();
  }

  void sendSnapshot() {
    events.accept(Event.newBuilder().setProcessSnapshot(snapshot()));
  }

  List<AppProcess> leastRecentFirst() {
    return running;
  }

  boolean isForeground(AppProcess process) {
    return process == foreground;
  }

  void audit() {
    List<AppProcess> all = new ArrayList<>(running);
    all.addAll(dying);
    memory.audit(all);
  }

  private int cachedScore(AppProcess process, int age, int cached) {
    if (rankedPids.length == 0) {
      return StockOrder.cachedScore(age, cached);
    }
    // One that the ranking does not know has only just become cached, and so goes last.
    int rank = Ints.indexOf(rankedPids, process.pid);
    return rank < 0
        ? OomScores.CACHED_MIN
        : Math.max(OomScores.CACHED_MIN + 1, OomScores.CACHED_MAX - rank);
  }

  private boolean isCached(AppProcess process) {
    return process != foreground && process != previous;
  }

  private int cachedCount() {
    return running.size() - (foreground == null ? 0 : 1) - (previous == null ? 0 : 1);
  }

  private void previousExpired() {
    AppProcess demoted = previous;
    if (demoted != null) {
      previous = null;
      becameCached(demoted);
      sendSnapshot();
    }
  }

  private void becameCached(AppProcess process) {
    if (framework.getCompactFrozenApps()) {
      process.compactAtUs = clock.nowUs() + framework.getFreezeAfterMs() * 1000L;
      freezer.setNoLaterThan(process.compactAtUs);
    }
    while (cachedCount() > framework.getCachedActivityLimit()) {
      kill(running.get(0).pid, DeathCause.DEATH_CAUSE_PROCESS_LIMIT);
    }
  }

  /** Pages out frozen apps one at a time, a step per call. */
  private void compact() {
    long nextUs = Clock.NEVER;
    for (AppProcess process : running) {
      if (process.compactAtUs <= clock.nowUs()) {
        long reserveBytes =
            Units.percentOf(memory.swapTotalBytes, framework.getCompactMinSwapFreePercent());
        // Free swap is checked as a compaction begins, not as it runs.
        boolean proceeds = process == compacting || memory.swapFreeBytes() >= reserveBytes;
        long bytes = proceeds ? memory.swapOut(process, COMPACTION_STEP_BYTES) : 0;
        storage.swappedOut(bytes);
        compacting = bytes > 0 ? process : null;
        if (bytes == 0) {
          process.compactAtUs = Clock.NEVER;
        }
        freezer.set(clock.nowUs() + Units.micros(bytes, model.getSwap().getOutMibPerSecond()));
        return;
      }
      nextUs = Math.min(nextUs, process.compactAtUs);
    }
    compacting = null;
    freezer.set(nextUs);
  }

  private void reap() {
    for (AppProcess process : List.copyOf(dying)) {
      if (process.releasedAtUs <= clock.nowUs()) {
        memory.release(process);
        dying.remove(process);
      }
    }
    reaper.set(nextReleaseUs());
  }
}
