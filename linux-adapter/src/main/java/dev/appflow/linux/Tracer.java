package dev.appflow.linux;

import dev.appflow.kernel.sys.Errno;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Follows a process and all that it starts with ptrace, and tells a listener of their system calls.
 *
 * <p>It installs no seccomp filter, which would be faster: a filter cannot be removed, so a daemon
 * that outlived the recording would be left with failing calls.
 */
final class Tracer {
  /** Told of each event while the thread in question is stopped. */
  interface Listener {
    /** The process has replaced its program; the thread that did so may have had another id. */
    void executed(int tid, int formerTid);

    void entering(int tid, int auditId, long number, long[] arguments);

    void returned(int tid, long result);

    /** The thread is about to end, and still has its memory. */
    void exiting(int tid);

    void gone(int tid);
  }

  private static final long PTRACE_SYSCALL = 24;
  private static final long PTRACE_GETEVENTMSG = 0x4201;
  private static final long PTRACE_SEIZE = 0x4206;
  private static final long PTRACE_LISTEN = 0x4208;
  private static final long PTRACE_GET_SYSCALL_INFO = 0x420e;

  /** TRACESYSGOOD, TRACEFORK, TRACEVFORK, TRACECLONE, TRACEEXEC and TRACEEXIT. */
  private static final long OPTIONS = 0x01 | 0x02 | 0x04 | 0x08 | 0x10 | 0x40;

  private static final int EVENT_NONE = 0;
  private static final int EVENT_EXEC = 4;
  private static final int EVENT_EXIT = 6;
  private static final int EVENT_STOP = 128;

  private static final int SIGTRAP = 5;
  private static final int SIGCONT = 18;
  private static final int SYSCALL_TRAP = SIGTRAP | 0x80;
  private static final int EIO = 5;

  private static final int WNOHANG = 1;

  /** __WALL and __WNOTHREAD: every tracee of this thread, and no child of the JVM's others. */
  private static final int OWN_TRACEES = 0x40000000 | 0x20000000;

  // struct ptrace_syscall_info, as little-endian longs.
  private static final int INFO_LONGS = 11;
  private static final int OP_ENTRY = 1;
  private static final int OP_EXIT = 2;
  private static final int NUMBER_OR_RESULT = 3;
  private static final int ARGUMENTS = 4;
  private static final int ARGUMENT_COUNT = 6;

  /** How long children are followed after the first process ends; a daemon would never. */
  private static final long STRAGGLER_NS = TimeUnit.SECONDS.toNanos(2);

  private static final long POLL_NS = 20_000;

  private final Listener listener;
  private final int[] status = new int[1];
  private final long[] info = new long[INFO_LONGS];

  Tracer(Listener listener) {
    this.listener = listener;
  }

  /**
   * Resumes a stopped process, and follows it to its end. The calling thread must have no children,
   * and must end after this call: that is what lets go of any process that is still running.
   */
  void follow(int pid) throws IOException {
    if (Libc.ptrace(PTRACE_SEIZE, pid, 0, OPTIONS) == -1) {
      throw new IOException(
          "ptrace is not permitted here; it is refused under a debugger, in some containers, and"
              + " where kernel.yama.ptrace_scope is 2 or more");
    }
    Libc.kill(pid, SIGCONT);
    int tid;
    do {
      tid = handleNext(0);
    } while (tid != -1 && !(tid == pid && hasEnded()));

    long startNs = System.nanoTime();
    while (tid != -1 && System.nanoTime() - startNs < STRAGGLER_NS) {
      tid = handleNext(WNOHANG);
      if (tid == 0) {
        LockSupport.parkNanos(POLL_NS);
      }
    }
  }

  /** Returns the thread whose event it handled, 0 for none, or -1 if no tracee is left. */
  private int handleNext(int options) throws IOException {
    int tid = Libc.waitpid(-1, status, OWN_TRACEES | options);
    if (tid == -1) {
      return Libc.errno() == Errno.EINTR ? 0 : -1;
    }
    if (tid > 0 && hasEnded()) {
      listener.gone(tid);
    } else if (tid > 0) {
      handleStop(tid, status[0] >> 8 & 0xff, status[0] >> 16);
    }
    return tid;
  }

  private boolean hasEnded() {
    return (status[0] & 0xff) != 0x7f;
  }

  /** Requests fail if the thread has just been killed; its end is then the next thing reported. */
  private void handleStop(int tid, int signal, int event) throws IOException {
    int deliver = 0;
    if (signal == SYSCALL_TRAP) {
      reportCall(tid);
    } else if (event == EVENT_NONE) {
      deliver = signal;
    } else if (event == EVENT_EXEC && Libc.ptrace(PTRACE_GETEVENTMSG, tid, 0, info) == 0) {
      listener.executed(tid, (int) info[0]);
    } else if (event == EVENT_EXIT) {
      listener.exiting(tid);
    } else if (event == EVENT_STOP && signal != SIGTRAP) {
      Libc.ptrace(PTRACE_LISTEN, tid, 0, 0); // Job control: it stays stopped until a SIGCONT.
      return;
    }
    Libc.ptrace(PTRACE_SYSCALL, tid, 0, deliver);
  }

  private void reportCall(int tid) throws IOException {
    if (Libc.ptrace(PTRACE_GET_SYSCALL_INFO, tid, (long) INFO_LONGS * Long.BYTES, info) == -1) {
      if (Libc.errno() == EIO) {
        throw new IOException("recording needs Linux 5.3 or later");
      }
    } else if ((byte) info[0] == OP_ENTRY) {
      long[] arguments = new long[ARGUMENT_COUNT];
      System.arraycopy(info, ARGUMENTS, arguments, 0, ARGUMENT_COUNT);
      listener.entering(tid, (int) (info[0] >>> 32), info[NUMBER_OR_RESULT], arguments);
    } else if ((byte) info[0] == OP_EXIT) {
      listener.returned(tid, info[NUMBER_OR_RESULT]);
    }
  }
}
