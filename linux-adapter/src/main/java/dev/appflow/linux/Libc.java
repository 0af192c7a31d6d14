package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** The C library, with the constants that x86-64 and arm64 share. Pointers travel as longs. */
final class Libc {
  static final int EPERM = 1;
  static final int ENOENT = 2;
  static final int ESRCH = 3;
  static final int EINTR = 4;
  static final int ENOMEM = 12;
  static final int EACCES = 13;
  static final int ENOTDIR = 20;
  static final int EINVAL = 22;

  static final int O_RDONLY = 0;
  static final int O_WRONLY = 1;
  static final int O_RDWR = 2;
  static final int O_NONBLOCK = 0x800;
  static final int O_CLOEXEC = 0x80000;
  static final int O_PATH = 0x200000;

  static final int POLLIN = 1;
  static final int POLLPRI = 2;

  private static final int PATH_MAX = 4096;

  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  static final int PAGE_BYTES = getpagesize();

  private Libc() {}

  static native int capget(int[] header, int[] sets);

  static native int capset(int[] header, int[] sets);

  static native int close(int fd);

  static native int fdatasync(int fd);

  static native int fstatfs(int fd, long[] statfs);

  static native int kill(int pid, int signal);

  static native int mincore(long address, long length, byte[] vector);

  static native int mlock(long address, long length);

  static native long mmap(
      long address, long length, int protection, int flags, int fd, long offset);

  static native int munmap(long address, long length);

  static native int posix_fadvise(int fd, long offset, long length, int advice);

  static native long ptrace(long request, long tid, long address, long data);

  static native long ptrace(long request, long tid, long address, long[] data);

  static native long sendfile(int outFd, int inFd, long[] offset, long count);

  static native int setpriority(int which, int who, int nice);

  static native String strerror(int errno);

  static native long syscall(long number, long first, long second, long third);

  static native long syscall(long number, long first, long second, long third, long fourth);

  static native long syscall(
      long number, long first, long[] second, long third, long fourth, long fifth);

  static native int waitpid(int pid, int[] status, int options);

  static native long write(int fd, byte[] bytes, long count);

  private static native int getpagesize();

  private static native int open(byte[] path, int flags);

  private static native int poll(int[] pollFds, long count, int timeoutMs);

  private static native long readlink(byte[] path, byte[] target, long size);

  static int errno() {
    return Native.getLastError();
  }

  /** Returns a descriptor that programs started later do not inherit. */
  static int open(String path, int flags) throws IOException {
    return (int) check(open(toC(path), flags | O_CLOEXEC), path);
  }

  /** As {@code Files.readSymbolicLink}, but in UTF-8 whatever the locale. */
  static String readlink(String path) throws IOException {
    byte[] target = new byte[PATH_MAX];
    int length = (int) check(readlink(toC(path), target, target.length), path);
    return new String(target, 0, length, UTF_8);
  }

  /** Returns the events that a descriptor has, errors included, or 0 if the time runs out first. */
  static int poll(int fd, int events, int timeoutMs) throws IOException {
    // A struct pollfd, whose two shorts share the second int on a little-endian machine.
    int[] pollFd = {fd, events};
    while (poll(pollFd, 1, timeoutMs) == -1) {
      if (errno() != EINTR) {
        check(-1, "poll");
      }
    }
    return pollFd[1] >>> Short.SIZE;
  }

  /** Returns the result of a call, unless it is the -1 that stands for an error. */
  static long check(long result, String subject) throws IOException {
    if (result != -1) {
      return result;
    }
    int errno = errno();
    String reason = strerror(errno);
    throw switch (errno) {
      case ENOENT, ENOTDIR -> new NoSuchFileException(subject, null, reason);
      case EACCES, EPERM -> new AccessDeniedException(subject, null, reason);
      default -> new FileSystemException(subject, null, reason);
    };
  }

  private static byte[] toC(String path) throws NoSuchFileException {
    if (path.indexOf('\0') >= 0) {
      throw new NoSuchFileException(path); // C would see only the part before it.
    }
    return (path + '\0').getBytes(UTF_8);
  }
}
