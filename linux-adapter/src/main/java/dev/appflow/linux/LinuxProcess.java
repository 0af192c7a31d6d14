package dev.appflow.linux;

import dev.appflow.kernel.process.HeldProcess;
import java.io.IOException;

/** A process held by a pidfd, which needs Linux 5.3; paging out needs 5.10 and CAP_SYS_NICE. */
public final class LinuxProcess implements HeldProcess {
  // Calls this recent have the same numbers on every processor.
  private static final long PIDFD_SEND_SIGNAL = 424;
  private static final long PIDFD_OPEN = 434;
  private static final long PROCESS_MADVISE = 440;

  private static final int SIGKILL = 9;
  private static final int MADV_PAGEOUT = 21;

  private final int pid;
  private final SharedDescriptor pidfd;

  private LinuxProcess(int pid, int pidfd) {
    this.pid = pid;
    this.pidfd = new SharedDescriptor(pidfd);
  }

  /** Takes hold of the process that has this pid now. */
  public static LinuxProcess hold(int pid) throws IOException {
    Architecture.current();
    long pidfd = Libc.syscall(PIDFD_OPEN, pid, 0, 0);
    if (pidfd == -1) {
      int errno = Libc.errno();
      if (errno == Libc.ESRCH) {
        throw new IOException("there is no such process");
      } else if (errno == Libc.EINVAL || errno == Libc.ENOENT) {
        throw new IOException("it is not the id of a process; it may be a thread's");
      }
    }
    return new LinuxProcess(pid, (int) Libc.check(pidfd, "pidfd_open"));
  }

  @Override
  public int pid() {
    return pid;
  }

  @Override
  public boolean isAlive() {
    try {
      // Unlike signal 0, this counts a zombie as ended, and needs no permission.
      return pidfd.use(fd -> Libc.poll(fd, Libc.POLLIN, 0) == 0);
    } catch (IOException e) {
      return false; // Nothing is done to a process that may have ended.
    }
  }

  @Override
  public boolean kill() throws IOException {
    return isAlive()
        && pidfd.use(
            fd -> {
              long result = Libc.syscall(PIDFD_SEND_SIGNAL, fd, SIGKILL, 0, 0);
              boolean ended = result == -1 && Libc.errno() == Libc.ESRCH;
              return !ended && Libc.check(result, "killing " + pid) == 0;
            });
  }

  @Override
  public boolean pageOut(long address, long lengthBytes) throws IOException {
    return pidfd.use(
        fd -> {
          long[] iovec = {address, lengthBytes};
          long result = Libc.syscall(PROCESS_MADVISE, fd, iovec, 1, MADV_PAGEOUT, 0);
          int errno = result == -1 ? Libc.errno() : 0;
          // Ended; unmapped meanwhile; or locked, or otherwise not to be reclaimed.
          boolean gone = errno == Libc.ESRCH || errno == Libc.ENOMEM || errno == Libc.EINVAL;
          return !gone && Libc.check(result, "paging out " + pid) > 0;
        });
  }

  @Override
  public void close() {
    pidfd.close();
  }
}
