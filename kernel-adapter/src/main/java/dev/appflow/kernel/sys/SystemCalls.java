package dev.appflow.kernel.sys;

import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.reclaim.RefusedException;
import java.io.IOException;

/**
 * A binding of the kernel's system calls: JNI on Android, JNA on a desktop. It holds the flags,
 * layouts and numbers that differ between processors, and decides nothing. Thread-safe.
 *
 * <p>A call that fails throws a {@link RefusedException} with the C library's text for the error.
 * One that a signal interrupts is made again, except {@link #write}. Paths are UTF-8 whatever the
 * locale, and no descriptor is inherited by a program started later.
 */
public interface SystemCalls {
  /** The most ranges that {@link #adviseProcess} takes. */
  int MAX_RANGES = 256;

  /** What a file is opened for. None creates it. */
  enum Access {
    /** {@code O_PATH}: to be held, and not opened. */
    PATH,

    /** Fails rather than wait for another process to give up a lease. */
    READ,

    WRITE,

    /** To be emptied and written. */
    REPLACE,

    /** Does not wait either. */
    READ_WRITE
  }

  /** The advice of {@code posix_fadvise}. */
  enum Advice {
    NORMAL,
    RANDOM,
    WILL_NEED,
    DONT_NEED
  }

  /** What ended {@link #awaitUrgent}. */
  enum Wake {
    URGENT,
    CANCELLED,

    /** The descriptor has an error, or has been hung up. */
    BROKEN
  }

  /** What {@code fstat} and {@code fstatfs} say. The type is the file system's magic number. */
  record Status(
      boolean regular,
      long sizeBytes,
      long modifiedTimeMs,
      long fileSystemType,
      long fileSystemBlocks) {}

  /** A read-only mapping of a file. It outlasts the descriptor, and its memory is never touched. */
  interface Mapping extends AutoCloseable {
    /** {@code mincore}: takes one byte for each page, and sets its lowest bit if that is cached. */
    void residency(byte[] pages) throws RefusedException;

    /** {@code mlock}, after {@code MADV_RANDOM}, without which it could set off readahead. */
    void lock() throws RefusedException;

    /** Unmaps, and so unlocks. A second call does nothing. */
    @Override
    void close();
  }

  /** Returns the size of a page of the page cache. */
  int pageSizeBytes();

  /** Returns a descriptor. A path with a NUL in it names nothing. */
  int open(String path, Access access) throws RefusedException;

  /** Closes a descriptor that this binding gave out. */
  void close(int fd);

  /** Returns where a symbolic link leads. */
  String readLink(String path) throws RefusedException;

  /** Describes the file behind a descriptor, which may be for {@link Access#PATH}. */
  Status status(int fd) throws IOException;

  /** Makes one {@code write}, and returns the bytes taken. */
  int write(int fd, byte[] bytes) throws RefusedException;

  /** Makes one {@code sendfile}, and returns the bytes sent: none at the end of the file. */
  long send(int toFd, int fromFd, long offsetBytes, long lengthBytes) throws RefusedException;

  /** {@code posix_fadvise}. It is a hint, so a failure is not reported. */
  void advise(int fd, long offsetBytes, long lengthBytes, Advice advice);

  /** {@code fdatasync}. */
  void flush(int fd) throws RefusedException;

  /** Takes an exclusive {@code flock}, or fails at once with {@code EAGAIN}. */
  void lockFile(int fd) throws RefusedException;

  /** Maps part of a file, from the start of a page. */
  Mapping map(int fd, long offsetBytes, long lengthBytes) throws RefusedException;

  /** {@code setpriority}, for the calling thread. */
  void setThreadNice(int nice) throws RefusedException;

  /** {@code ioprio_set}, for the calling thread: best effort, at a level from 0 down to 7. */
  void setThreadIoLevel(int level) throws RefusedException;

  /** Returns an {@code eventfd} that never blocks. */
  int openEvent() throws RefusedException;

  /** Returns at once whether {@code poll} finds the descriptor readable, or broken. */
  boolean isReady(int fd) throws RefusedException;

  /** Sleeps until {@code fd} has {@code POLLPRI} or {@code cancelFd}, which wins, is readable. */
  Wake awaitUrgent(int fd, int cancelFd) throws RefusedException;

  /** {@code pidfd_open}. */
  int openProcess(int pid) throws RefusedException;

  /** {@code pidfd_send_signal}, with SIGKILL. */
  void kill(int pidfd) throws RefusedException;

  /**
   * Makes one {@code process_madvise}. Returns the bytes advised, which end before the first range
   * that failed, if that was not the very first.
   *
   * @param ranges the address and the length of each, in turn; 1 to {@link #MAX_RANGES} of them
   */
  long adviseProcess(int pidfd, PageAdvice advice, long[] ranges) throws RefusedException;
}
