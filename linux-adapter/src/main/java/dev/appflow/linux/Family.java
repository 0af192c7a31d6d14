package dev.appflow.linux;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * All the processes of one start of a program. One whose parent has exited is no longer a
 * descendant, so they are also known by a variable that they inherit.
 */
final class Family {
  static final String VARIABLE = "APPFLOW_LAUNCH";

  private static final long GRACE_NS = SECONDS.toNanos(3);
  private static final long POLL_NS = 2_000_000;

  final String mark = UUID.randomUUID().toString();

  /** Asks them to end, and kills those that have not after a while. */
  void terminate(ProcessHandle first) {
    // A handle knows its process's start time, so a reused pid is not signalled.
    List<ProcessHandle> members = members(first);
    members.forEach(ProcessHandle::destroy);
    awaitAll(members);
    List<ProcessHandle> left = Stream.concat(members.stream(), members(first).stream()).toList();
    left.forEach(ProcessHandle::destroyForcibly);
    awaitAll(left);
  }

  /** Gives them a while to end by themselves. */
  void awaitEnd(ProcessHandle first) {
    awaitAll(members(first));
  }

  private List<ProcessHandle> members(ProcessHandle first) {
    Stream<ProcessHandle> line =
        first.isAlive() ? Stream.concat(Stream.of(first), first.descendants()) : Stream.empty();
    return Stream.concat(line, ProcessHandle.allProcesses().filter(this::isMarked))
        .distinct()
        .toList();
  }

  private boolean isMarked(ProcessHandle process) {
    try {
      return ProcFiles.read(ProcFiles.of((int) process.pid(), "environ"))
          .contains(VARIABLE + "=" + mark);
    } catch (IOException e) {
      return false; // It has ended, or is another user's.
    }
  }

  private static void awaitAll(List<ProcessHandle> members) {
    long sinceNs = System.nanoTime();
    while (members.stream().anyMatch(Family::isRunning) && System.nanoTime() - sinceNs < GRACE_NS) {
      LockSupport.parkNanos(POLL_NS);
    }
  }

  /** An orphan stays a zombie where the first process reaps none, as in many containers. */
  private static boolean isRunning(ProcessHandle process) {
    try {
      return process.isAlive() && !ProcFiles.state((int) process.pid()).equals("Z");
    } catch (IOException e) {
      return false;
    }
  }
}
