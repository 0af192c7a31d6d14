package dev.appflow.api.internal;

import dev.appflow.proto.AppId;
import dev.appflow.proto.DepartedCheckpoint;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ProcessTableCheckpoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The last snapshot, by app, less the processes that have died since. It remembers those that left,
 * because a death may be reported after the snapshot that lacks the process. Not thread-safe.
 */
public final class ProcessTable {
  private static final int MAX_DEPARTED = 64;

  /**
   * A process that has left the table.
   *
   * @param appPids its app's pids, its own included, when it was last seen
   * @param reported whether its death has been reported
   */
  public record Departed(ProcessInfo process, List<Integer> appPids, boolean reported) {
    public static Departed restore(DepartedCheckpoint saved) {
      return new Departed(saved.getProcess(), saved.getAppPidsList(), saved.getReported());
    }

    public DepartedCheckpoint checkpoint() {
      return DepartedCheckpoint.newBuilder()
          .setProcess(process)
          .addAllAppPids(appPids)
          .setReported(reported)
          .build();
    }
  }

  private Map<AppId, List<ProcessInfo>> byApp = new LinkedHashMap<>();

  /** Latest first. */
  private final Deque<Departed> departed = new ArrayDeque<>();

  /** Replaces the whole table, and returns the processes that are no longer in it. */
  public List<ProcessInfo> replace(ProcessSnapshot snapshot) {
    Map<AppId, List<ProcessInfo>> before = byApp;
    byApp = new LinkedHashMap<>();
    for (ProcessInfo process : snapshot.getProcessesList()) {
      byApp.computeIfAbsent(process.getApp(), unused -> new ArrayList<>(1)).add(process);
    }
    List<ProcessInfo> vanished = new ArrayList<>();
    before.forEach(
        (app, processes) -> {
          for (ProcessInfo process : processes) {
            if (indexOf(app, process.getPid()) < 0) {
              vanished.add(process);
              remember(new Departed(process, pids(processes), false));
            }
          }
        });
    return vanished;
  }

  /** Returns the dead process, unless no snapshot has shown it or its death is a duplicate. */
  public Optional<Departed> remove(ProcessDied death) {
    int index = indexOf(death.getApp(), death.getPid());
    if (index >= 0) {
      List<ProcessInfo> processes = byApp.getOrDefault(death.getApp(), List.of());
      Departed dead = new Departed(processes.get(index), pids(processes), true);
      processes.remove(index);
      if (processes.isEmpty()) {
        byApp.remove(death.getApp());
      }
      return Optional.of(remember(dead));
    }
    for (Departed gone : departed) {
      if (!gone.reported()
          && gone.process().getPid() == death.getPid()
          && gone.process().getApp().equals(death.getApp())) {
        departed.remove(gone);
        return Optional.of(remember(new Departed(gone.process(), gone.appPids(), true)));
      }
    }
    return Optional.empty();
  }

  /** Returns a view of the running apps, least recently used first, until the next snapshot. */
  public Set<AppId> apps() {
    return Collections.unmodifiableSet(byApp.keySet());
  }

  /** Returns the app's processes, valid until the table changes; none if it is not running. */
  public List<ProcessInfo> processes(AppId app) {
    return Collections.unmodifiableList(byApp.getOrDefault(app, List.of()));
  }

  /** Returns the pids that the app has, or lately had. */
  public List<Integer> knownPids(AppId app) {
    List<Integer> pids = new ArrayList<>(pids(processes(app)));
    for (Departed gone : departed) {
      if (gone.process().getApp().equals(app)) {
        pids.add(gone.process().getPid());
      }
    }
    return pids;
  }

  /** Returns whether a launch would be cold: the app has no process, or only side processes. */
  public boolean launchesCold(AppId app) {
    for (ProcessInfo process : byApp.getOrDefault(app, List.of())) {
      if (isMain(process)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the launch is cold, by its own word or else by this table. */
  public boolean isCold(LaunchStarted launch) {
    return switch (launch.getKind()) {
      case LAUNCH_KIND_COLD -> true;
      case LAUNCH_KIND_WARM, LAUNCH_KIND_HOT -> false;
      case LAUNCH_KIND_UNSPECIFIED -> launchesCold(launch.getApp());
    };
  }

  /** Returns whether activities run in this process, or would. One without a name is taken to. */
  public static boolean isMain(ProcessInfo process) {
    return process.getHasActivities()
        || !process.hasProcessName()
        || process.getProcessName().equals(process.getApp().getPackageName());
  }

  /** Returns the processes' anonymous memory, in RAM and in swap. */
  public static long footprintBytes(List<ProcessInfo> processes) {
    long bytes = 0;
    for (ProcessInfo process : processes) {
      bytes += footprintBytes(process);
    }
    return bytes;
  }

  public static long footprintBytes(ProcessInfo process) {
    return process.getAnonBytes() + process.getSwapBytes();
  }

  /** Returns the RAM that the process's death gives back. */
  public static long ramBytes(ProcessInfo process, double swapRamShare) {
    return process.getAnonBytes() + (long) (process.getSwapBytes() * swapRamShare);
  }

  public static List<Integer> pids(List<ProcessInfo> processes) {
    List<Integer> pids = new ArrayList<>(processes.size());
    processes.forEach(process -> pids.add(process.getPid()));
    return pids;
  }

  public ProcessTableCheckpoint checkpoint() {
    ProcessSnapshot.Builder running = ProcessSnapshot.newBuilder();
    byApp.values().forEach(running::addAllProcesses);
    ProcessTableCheckpoint.Builder saved = ProcessTableCheckpoint.newBuilder().setRunning(running);
    departed.forEach(gone -> saved.addDeparted(gone.checkpoint()));
    return saved.build();
  }

  /** Fills a new table. */
  public void restore(ProcessTableCheckpoint saved) {
    replace(saved.getRunning());
    saved.getDepartedList().forEach(gone -> departed.add(Departed.restore(gone)));
  }

  private int indexOf(AppId app, int pid) {
    List<ProcessInfo> processes = byApp.getOrDefault(app, List.of());
    int index = processes.size() - 1;
    while (index >= 0 && processes.get(index).getPid() != pid) {
      index--;
    }
    return index;
  }

  private Departed remember(Departed gone) {
    departed.addFirst(gone);
    if (departed.size() > MAX_DEPARTED) {
      departed.removeLast();
    }
    return gone;
  }
}
