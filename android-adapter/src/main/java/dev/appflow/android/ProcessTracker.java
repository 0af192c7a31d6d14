package dev.appflow.android;

import static dev.appflow.api.internal.BoundedMaps.putNewest;

import com.google.common.base.Ascii;
import dev.appflow.api.AppIds;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.proto.AppId;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Event;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Tells the engine which processes run and which have died, and remembers what it told. */
final class ProcessTracker {
  /** A death can be reported after the snapshot that lacks the process. */
  private static final int MAX_DEPARTED = 256;

  private static final int MAX_NAME_CHARS = 512;

  private record Known(RunningProcess process, ProcessInfo info) {}

  private record Death(AppId app, int pid, int uid) {}

  private final Device device;
  private final Set<Integer> stoppedUsers;
  private final EventSink sink;
  private final Map<Integer, AppId> departed = new LinkedHashMap<>();
  private final Map<Integer, Boolean> killedByUs = new LinkedHashMap<>();
  private final List<Death> unreported = new ArrayList<>();
  private Map<Integer, Known> running = new LinkedHashMap<>();

  ProcessTracker(Device device, Set<Integer> stoppedUsers, EventSink sink) {
    this.device = device;
    this.stoppedUsers = stoppedUsers;
    this.sink = sink;
  }

  /** Sends a snapshot, with whatever {@code completed} adds to it. */
  void report(long nowMs, RunningProcesses processes, UnaryOperator<ProcessSnapshot> completed) {
    reportDeaths(nowMs);
    Map<Integer, Known> before = running;
    running = new LinkedHashMap<>();
    for (RunningProcess process : processes.oldestFirst()) {
      device
          .footprint(process.pid())
          .filter(held -> !stoppedUsers.contains(process.userId()))
          .ifPresent(held -> running.put(process.pid(), new Known(process, infoOf(process, held))));
    }
    before.keySet().removeAll(running.keySet());
    before.forEach((pid, gone) -> putNewest(departed, pid, gone.info().getApp(), MAX_DEPARTED));
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    running.values().forEach(known -> snapshot.addProcesses(known.info()));
    sink.send(nowMs, Event.newBuilder().setProcessSnapshot(completed.apply(snapshot.build())));
  }

  /**
   * Notes a death, to be reported a little later: Android learns the cause on another thread.
   *
   * @param starting the app that this uid is launching, whose process no snapshot may have shown
   */
  void died(int pid, int uid, @Nullable AppId starting) {
    AppId app = appOf(pid).orElse(departed.getOrDefault(pid, starting));
    running.remove(pid);
    departed.remove(pid);
    if (app != null) {
      unreported.add(new Death(app, pid, uid));
    }
  }

  void reportDeaths(long nowMs) {
    for (Death death : unreported) {
      ProcessDied.Builder died = ProcessDied.newBuilder().setApp(death.app()).setPid(death.pid());
      sink.send(nowMs, Event.newBuilder().setProcessDied(died.setCause(causeOf(death))));
    }
    unreported.clear();
  }

  void killed(List<RunningProcess> victims) {
    victims.forEach(victim -> putNewest(killedByUs, victim.pid(), true, MAX_DEPARTED));
  }

  Optional<AppId> appOf(int pid) {
    return Optional.ofNullable(running.get(pid)).map(known -> known.info().getApp());
  }

  /** Returns those of the engine's processes that are not known to have died. */
  List<RunningProcess> find(List<ProcessInfo> processes) {
    List<RunningProcess> found = new ArrayList<>();
    for (ProcessInfo process : processes) {
      Known known = running.get(process.getPid());
      if (known != null) {
        found.add(known.process());
      }
    }
    return found;
  }

  boolean launchesCold(AppId app) {
    return mainOf(app).isEmpty();
  }

  /** Returns the app's main process, as the last snapshot showed it. */
  Optional<ProcessInfo> mainOf(AppId app) {
    return running.values().stream()
        .map(Known::info)
        .filter(process -> process.getApp().equals(app) && ProcessTable.isMain(process))
        .findFirst();
  }

  private DeathCause causeOf(Death death) {
    if (killedByUs.remove(death.pid()) != null) {
      return DeathCause.DEATH_CAUSE_POLICY;
    }
    return switch (device.exitCause(death.uid(), death.pid())) {
      case UNKNOWN -> DeathCause.DEATH_CAUSE_UNSPECIFIED;
      case LOW_MEMORY -> DeathCause.DEATH_CAUSE_LOW_MEMORY;
      case PROCESS_LIMIT -> DeathCause.DEATH_CAUSE_PROCESS_LIMIT;
      case CRASH -> DeathCause.DEATH_CAUSE_CRASH;
      case CLOSED -> DeathCause.DEATH_CAUSE_EXIT;
    };
  }

  private static ProcessInfo infoOf(RunningProcess process, Device.Footprint footprint) {
    return ProcessInfo.newBuilder()
        .setApp(AppIds.of(process.userId(), process.packageName()))
        .setPid(process.pid())
        // An app chooses this name, and must not be able to make the snapshot invalid with it.
        .setProcessName(Ascii.truncate(process.processName(), MAX_NAME_CHARS, ""))
        .setOomScoreAdj(process.stockScore())
        .setAnonBytes(footprint.anonBytes())
        .setSwapBytes(footprint.swapBytes())
        .setHasActivities(process.hasActivities())
        .setPlayingOrNavigating(process.playingOrNavigating())
        .build();
  }
}
