package dev.appflow.android;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One pidfd for each process that has been asked for, from then until it ends. For the service's
 * thread alone.
 */
final class HeldProcesses implements AutoCloseable {
  /** Assumed: more apps than a phone's memory keeps, and few of system_server's descriptors. */
  private static final int MAX_HELD = 256;

  private final Device device;
  private final SystemCalls calls;
  private final Map<Integer, HeldProcess> held = new HashMap<>();

  /** Of the last snapshot, by pid. */
  private Map<Integer, Long> startSeqs = Map.of();

  HeldProcesses(Device device, SystemCalls calls) {
    this.device = device;
    this.calls = calls;
  }

  /** Takes in a snapshot, and lets go of each process that it lacks. */
  void update(RunningProcesses running) {
    Map<Integer, Long> next = startSeqsOf(running);
    for (int pid : List.copyOf(held.keySet())) {
      if (!isSame(pid, next)) {
        letGo(pid);
      }
    }
    startSeqs = next;
  }

  /**
   * Returns the process that had this pid in the last snapshot, or empty if it has ended.
   *
   * @throws IOException if it runs, but cannot be held
   */
  Optional<HeldProcess> hold(int pid) throws IOException {
    if (startSeqs.containsKey(pid) && !held.containsKey(pid)) {
      if (held.size() >= MAX_HELD) {
        throw new IOException("no more than " + MAX_HELD + " processes are held");
      }
      open(pid);
    }
    return Optional.ofNullable(held.get(pid));
  }

  void died(int pid) {
    letGo(pid);
  }

  int size() {
    return held.size();
  }

  @Override
  public void close() {
    List.copyOf(held.keySet()).forEach(this::letGo);
  }

  private void open(int pid) throws IOException {
    try {
      held.put(pid, PidfdProcess.hold(calls, pid));
    } catch (IOException e) {
      if (device.footprint(pid).isPresent() && stillRuns(pid)) {
        throw e;
      }
      return;
    }
    // Asked after the opening, as the snapshot may be old enough for the pid to be another's.
    if (!stillRuns(pid)) {
      letGo(pid);
    }
  }

  private boolean stillRuns(int pid) {
    return isSame(pid, startSeqsOf(device.processes()));
  }

  private boolean isSame(int pid, Map<Integer, Long> later) {
    Long startSeq = later.get(pid);
    return startSeq != null && startSeq.equals(startSeqs.get(pid));
  }

  private void letGo(int pid) {
    HeldProcess process = held.remove(pid);
    try {
      if (process != null) {
        process.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<Integer, Long> startSeqsOf(RunningProcesses running) {
    Map<Integer, Long> byPid = new HashMap<>();
    running.oldestFirst().forEach(process -> byPid.put(process.pid(), process.startSeq()));
    return byPid;
  }
}
