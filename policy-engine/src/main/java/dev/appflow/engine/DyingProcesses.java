package dev.appflow.engine;

import dev.appflow.api.internal.ProcessTable;
import dev.appflow.proto.DyingCheckpoint;
import dev.appflow.proto.RankedApp;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Memory in flight: processes that were killed or have died, but may still hold their pages. */
final class DyingProcesses {
  /** How many settling times an ordered kill is awaited, before it is taken to have failed. */
  private static final int PATIENCE = 10;

  private static final class Dying {
    final List<Integer> pids;
    final long bytes;
    final List<Integer> alive = new ArrayList<>();
    long untilMs;

    Dying(List<Integer> pids, long bytes, long untilMs) {
      this.pids = pids;
      this.bytes = bytes;
      this.untilMs = untilMs;
    }
  }

  private final long settleMs;
  private final List<Dying> dying = new ArrayList<>();

  /** Ordered killed in vain: the device must have found them no longer cached. */
  private final List<Integer> refusedPids = new ArrayList<>();

  DyingProcesses(long settleMs) {
    this.settleMs = settleMs;
  }

  void ordered(long nowMs, RankedApp victim) {
    List<Integer> pids = ProcessTable.pids(victim.getProcessesList());
    Dying entry = new Dying(pids, victim.getFreedNowBytes(), nowMs + PATIENCE * settleMs);
    entry.alive.addAll(pids);
    dying.add(entry);
  }

  void died(long nowMs, int pid, long bytes) {
    for (Dying entry : dying) {
      if (entry.alive.remove(Integer.valueOf(pid))) {
        if (entry.alive.isEmpty()) {
          entry.untilMs = nowMs + settleMs;
        }
        return;
      }
    }
    if (!contains(pid)) {
      dying.add(new Dying(List.of(pid), bytes, nowMs + settleMs));
    }
  }

  void expire(long nowMs) {
    for (Iterator<Dying> it = dying.iterator(); it.hasNext(); ) {
      Dying entry = it.next();
      if (entry.untilMs <= nowMs) {
        refusedPids.addAll(entry.alive);
        it.remove();
      }
    }
  }

  /** A snapshot says afresh which processes are cached. */
  void forgetRefusals() {
    refusedPids.clear();
  }

  /** Returns whether choosing this process again would achieve nothing. */
  boolean isSpokenFor(int pid) {
    return contains(pid) || refusedPids.contains(pid);
  }

  boolean isEmpty() {
    return dying.isEmpty();
  }

  private boolean contains(int pid) {
    for (Dying entry : dying) {
      if (entry.pids.contains(pid)) {
        return true;
      }
    }
    return false;
  }

  long bytes() {
    long bytes = 0;
    for (Dying entry : dying) {
      bytes += entry.bytes;
    }
    return bytes;
  }

  DyingCheckpoint checkpoint() {
    DyingCheckpoint.Builder saved = DyingCheckpoint.newBuilder().addAllRefusedPids(refusedPids);
    for (Dying entry : dying) {
      saved.addGroups(
          DyingCheckpoint.Group.newBuilder()
              .addAllPids(entry.pids)
              .addAllAlivePids(entry.alive)
              .setBytes(entry.bytes)
              .setUntilMs(entry.untilMs));
    }
    return saved.build();
  }

  void restore(DyingCheckpoint saved) {
    refusedPids.addAll(saved.getRefusedPidsList());
    for (DyingCheckpoint.Group group : saved.getGroupsList()) {
      Dying entry = new Dying(group.getPidsList(), group.getBytes(), group.getUntilMs());
      entry.alive.addAll(group.getAlivePidsList());
      dying.add(entry);
    }
  }
}
