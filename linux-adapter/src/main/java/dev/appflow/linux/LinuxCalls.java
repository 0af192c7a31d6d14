package dev.appflow.linux;

import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.Errno;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.LongSupplier;

/** {@link SystemCalls} for 64-bit desktop Linux, through JNA. */
public final class LinuxCalls implements SystemCalls {
  // Calls this recent have the same numbers on every processor.
  private static final long PIDFD_SEND_SIGNAL = 424;
  private static final long PIDFD_OPEN = 434;
  private static final long PROCESS_MADVISE = 440;

  private static final int O_RDONLY = 0;
  private static final int O_RDWR = 2;
  private static final int O_TRUNC = 0x200;
  private static final int O_NONBLOCK = 0x800;
  private static final int O_PATH = 0x200000;
  private static final int POSIX_FADV_NORMAL = 0;
  private static final int POSIX_FADV_RANDOM = 1;
  private static final int POSIX_FADV_WILLNEED = 3;
  private static final int POSIX_FADV_DONTNEED = 4;
  private static final int LOCK_EX = 2;
  private static final int LOCK_NB = 4;
  private static final int PROT_READ = 1;
  private static final int MAP_SHARED = 1;
  private static final int MADV_RANDOM = 1;
  private static final int MADV_WILLNEED = 3;
  private static final int MADV_PAGEOUT = 21;
  private static final int PRIO_PROCESS = 0;
  private static final int IOPRIO_WHO_PROCESS = 1;
  private static final int IOPRIO_BEST_EFFORT = 2 << 13;
  private static final int POLLIN = 1;
  private static final int POLLPRI = 2;
  private static final int SIGKILL = 9;

  // struct statfs, as longs.
  private static final int STATFS_LONGS = 15;
  private static final int F_TYPE = 0;
  private static final int F_BLOCKS = 2;

  private final Architecture architecture;
  private final int pageBytes;

  private LinuxCalls(Architecture architecture) {
    this.architecture = architecture;
    pageBytes = Libc.PAGE_BYTES; // Links the library now, and not in the first launch.
  }

  /**
   * Returns the calls of this machine.
   *
   * @throws IOException if it is not a supported one
   */
  public static SystemCalls load() throws IOException {
    return new LinuxCalls(Architecture.current());
  }

  @Override
  public int pageSizeBytes() {
    return pageBytes;
  }

  @Override
  public int open(String path, Access access) throws RefusedException {
    int flags =
        switch (access) {
          case PATH -> O_PATH;
          case READ -> O_RDONLY | O_NONBLOCK;
          case WRITE -> Libc.O_WRONLY;
          case REPLACE -> Libc.O_WRONLY | O_TRUNC;
          case READ_WRITE -> O_RDWR | O_NONBLOCK;
        };
    byte[] name = Libc.toC(path);
    return (int) uninterrupted(() -> Libc.open(name, flags | Libc.O_CLOEXEC));
  }

  @Override
  public void close(int fd) {
    Libc.close(fd);
  }

  @Override
  public String readLink(String path) throws RefusedException {
    return Libc.readlink(path);
  }

  @Override
  public Status status(int fd) throws IOException {
    long[] fileSystem = new long[STATFS_LONGS];
    uninterrupted(() -> Libc.fstatfs(fd, fileSystem));
    // The JDK knows struct stat, which differs between processors.
    BasicFileAttributes file =
        Files.readAttributes(Path.of("/proc/self/fd/" + fd), BasicFileAttributes.class);
    return new Status(
        file.isRegularFile(),
        file.size(),
        file.lastModifiedTime().toMillis(),
        fileSystem[F_TYPE],
        fileSystem[F_BLOCKS]);
  }

  @Override
  public int write(int fd, byte[] bytes) throws RefusedException {
    return (int) Libc.check(Libc.write(fd, bytes, bytes.length));
  }

  @Override
  public long send(int toFd, int fromFd, long offsetBytes, long lengthBytes)
      throws RefusedException {
    return uninterrupted(() -> Libc.sendfile(toFd, fromFd, new long[] {offsetBytes}, lengthBytes));
  }

  @Override
  public void advise(int fd, long offsetBytes, long lengthBytes, Advice advice) {
    int number =
        switch (advice) {
          case NORMAL -> POSIX_FADV_NORMAL;
          case RANDOM -> POSIX_FADV_RANDOM;
          case WILL_NEED -> POSIX_FADV_WILLNEED;
          case DONT_NEED -> POSIX_FADV_DONTNEED;
        };
    Libc.posix_fadvise(fd, offsetBytes, lengthBytes, number);
  }

  @Override
  public void flush(int fd) throws RefusedException {
    uninterrupted(() -> Libc.fdatasync(fd));
  }

  @Override
  public void lockFile(int fd) throws RefusedException {
    uninterrupted(() -> Libc.flock(fd, LOCK_EX | LOCK_NB));
  }

  @Override
  public Mapping map(int fd, long offsetBytes, long lengthBytes) throws RefusedException {
    long address = Libc.check(Libc.mmap(0, lengthBytes, PROT_READ, MAP_SHARED, fd, offsetBytes));
    return new Mapped(address, lengthBytes);
  }

  @Override
  public void setThreadNice(int nice) throws RefusedException {
    // On Linux this call and the next take 0 to mean the thread.
    Libc.check(Libc.setpriority(PRIO_PROCESS, 0, nice));
  }

  @Override
  public void setThreadIoLevel(int level) throws RefusedException {
    Libc.check(
        Libc.syscall(architecture.ioprioSet, IOPRIO_WHO_PROCESS, 0, IOPRIO_BEST_EFFORT | level));
  }

  @Override
  public int openEvent() throws RefusedException {
    return (int) Libc.check(Libc.eventfd(0, Libc.O_CLOEXEC | O_NONBLOCK));
  }

  @Override
  public boolean isReady(int fd) throws RefusedException {
    return uninterrupted(() -> Libc.poll(new int[] {fd, POLLIN}, 1, 0)) > 0;
  }

  @Override
  public Wake awaitUrgent(int fd, int cancelFd) throws RefusedException {
    // Two of struct pollfd, whose two shorts share the second int on a little-endian machine.
    int[] pollFds = {fd, POLLPRI, cancelFd, POLLIN};
    uninterrupted(() -> Libc.poll(pollFds, 2, -1));
    if (pollFds[3] >>> Short.SIZE != 0) {
      return Wake.CANCELLED;
    }
    return pollFds[1] >>> Short.SIZE == POLLPRI ? Wake.URGENT : Wake.BROKEN;
  }

  @Override
  public int openProcess(int pid) throws RefusedException {
    return (int) Libc.check(Libc.syscall(PIDFD_OPEN, pid, 0, 0));
  }

  @Override
  public void kill(int pidfd) throws RefusedException {
    Libc.check(Libc.syscall(PIDFD_SEND_SIGNAL, pidfd, SIGKILL, 0, 0));
  }

  @Override
  public long adviseProcess(int pidfd, PageAdvice advice, long[] ranges) throws RefusedException {
    int number = advice == PageAdvice.PAGE_OUT ? MADV_PAGEOUT : MADV_WILLNEED;
    return uninterrupted(
        () -> Libc.syscall(PROCESS_MADVISE, pidfd, ranges, ranges.length / 2, number, 0));
  }

  private static long uninterrupted(LongSupplier call) throws RefusedException {
    long result;
    do {
      result = call.getAsLong();
    } while (result == -1 && Libc.errno() == Errno.EINTR);
    return Libc.check(result);
  }

  private static final class Mapped implements Mapping {
    private final long address;

    /** Zero once unmapped, when the address may be another's. */
    private long lengthBytes;

    Mapped(long address, long lengthBytes) {
      this.address = address;
      this.lengthBytes = lengthBytes;
    }

    @Override
    public synchronized void residency(byte[] pages) throws RefusedException {
      if (lengthBytes == 0 || pages.length != (lengthBytes - 1) / Libc.PAGE_BYTES + 1) {
        throw Libc.refusal(Errno.EINVAL);
      }
      Libc.check(Libc.mincore(address, lengthBytes, pages));
    }

    @Override
    public synchronized void lock() throws RefusedException {
      if (lengthBytes == 0) {
        throw Libc.refusal(Errno.EINVAL);
      }
      Libc.check(Libc.madvise(address, lengthBytes, MADV_RANDOM));
      Libc.check(Libc.mlock(address, lengthBytes));
    }

    @Override
    public synchronized void close() {
      if (lengthBytes != 0) {
        Libc.munmap(address, lengthBytes);
        lengthBytes = 0;
      }
    }
  }
}
