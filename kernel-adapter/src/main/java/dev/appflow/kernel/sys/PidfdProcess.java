package dev.appflow.kernel.sys;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.reclaim.RefusedException;
import java.io.IOException;

/** A process held by a pidfd, which needs Linux 5.3; paging out needs 5.10 and CAP_SYS_NICE. */
public final class PidfdProcess implements HeldProcess {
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
  public boolean pageOut(long address, long lengthBytes) throws IOException {
    try {
      return pidfd.use(fd -> calls.pageOut(fd, address, lengthBytes) > 0);
    } catch (RefusedException e) {
      // Ended; unmapped meanwhile; or locked, or otherwise not to be reclaimed.
      if (e.errno() == Errno.ESRCH || e.errno() == Errno.ENOMEM || e.errno() == Errno.EINVAL) {
        return false;
      }
      throw Errno.explain("paging out " + pid, e);
    }
  }

  @Override
  public void close() {
    pidfd.close();
  }
}
