package dev.appflow.kernel.sys;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.reclaim.RefusedException;
import java.io.IOException;
import java.util.Arrays;

/** A process held by a pidfd, which needs Linux 5.3; advice needs 5.10 and CAP_SYS_NICE. */
public final class PidfdProcess implements HeldProcess {
  private static final long ENDED = -1;

  private final SystemCalls calls;
  private final int pid;
  private final SharedDescriptor pidfd;

  private PidfdProcess(SystemCalls calls, int pid, int pidfd) {
    this.calls = calls;
    this.pid = pid;
    this.pidfd = new SharedDescriptor(calls, pidfd);
  }

  /** Takes hold of the process that has this pid now. */
  public static HeldProcess hold(SystemCalls calls, int pid) throws IOException {
    try {
      return new PidfdProcess(calls, pid, calls.openProcess(pid));
    } catch (RefusedException e) {
      throw switch (e.errno()) {
        case Errno.ESRCH -> new IOException("there is no such process");
        case Errno.EINVAL, Errno.ENOENT ->
            new IOException("it is not the id of a process; it may be a thread's");
        default -> Errno.explain("pidfd_open", e);
      };
    }
  }

  @Override
  public int pid() {
    return pid;
  }

  @Override
  public boolean isAlive() {
    try {
      // Unlike signal 0, this counts a zombie as ended, and needs no permission.
      return pidfd.use(fd -> !calls.isReady(fd));
    } catch (IOException e) {
      return false; // Nothing is done to a process that may have ended.
    }
  }

  @Override
  public boolean kill() throws IOException {
    try {
      return isAlive()
          && pidfd.use(
              fd -> {
                calls.kill(fd);
                return true;
              });
    } catch (RefusedException e) {
      if (e.errno() == Errno.ESRCH) {
        return false;
      }
      throw Errno.explain("killing " + pid, e);
    }
  }

  @Override
  public long advise(PageAdvice advice, long... ranges) throws IOException {
    long advisedBytes = 0;
    for (int next = 0; next < ranges.length; ) {
      int end = Math.min(ranges.length, next + 2 * SystemCalls.MAX_RANGES);
      long bytes = adviseOnce(advice, Arrays.copyOfRange(ranges, next, end));
      if (bytes == ENDED) {
        break;
      }
      advisedBytes += bytes;
      for (; next < end && ranges[next + 1] > 0 && bytes >= ranges[next + 1]; next += 2) {
        bytes -= ranges[next + 1];
      }
      next += next < end ? 2 : 0; // The one that failed.
    }
    return advisedBytes;
  }

  private long adviseOnce(PageAdvice advice, long[] ranges) throws IOException {
    try {
      return pidfd.use(fd -> calls.adviseProcess(fd, advice, ranges), ENDED);
    } catch (RefusedException e) {
      if (e.errno() == Errno.EINVAL && advice == PageAdvice.WILL_NEED) {
        throw new IOException("process_madvise takes MADV_WILLNEED only from Linux 5.15", e);
      }
      return switch (e.errno()) {
        case Errno.ESRCH -> ENDED;
        // Unmapped meanwhile; or locked, or otherwise not to be reclaimed.
        case Errno.ENOMEM, Errno.EINVAL -> 0;
        default -> throw Errno.explain("advising on the pages of " + pid, e);
      };
    }
  }

  @Override
  public void close() {
    pidfd.close();
  }
}
