package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.Errno;
import java.io.IOException;

/** The C library, with the constants that x86-64 and arm64 share. Pointers travel as longs. */
final class Libc {
  static final int O_WRONLY = 1;
  static final int O_CLOEXEC = 0x80000;

  private static final int PATH_MAX = 4096;

  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  static final int PAGE_BYTES = getpagesize();

  private Libc() {}

  static native int capget(int[] header, int[] sets);

  static native int capset(int[] header, int[] sets);

  static native int close(int fd);

  static native int eventfd(int count, int flags);

  static native int fdatasync(int fd);

  static native int flock(int fd, int operation);

  static native int fstatfs(int fd, long[] statfs);

  static native int kill(int pid, int signal);

  static native int madvise(long address, long length, int advice);

  static native int mincore(long address, long length, byte[] vector);

  static native int mlock(long address, long length);

  static native long mmap(
      long address, long length, int protection, int flags, int fd, long offset);

  static native int munmap(long address, long length);

  static native int open(byte[] path, int flags);

  static native int poll(int[] pollFds, long count, int timeoutMs);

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

  private static native long readlink(byte[] path, byte[] target, long size);

  static int errno() {
    return Native.getLastError();
  }

  /** As {@code Files.readSymbolicLink}, but in UTF-8 whatever the locale. */
  static String readlink(String path) throws RefusedException {
    byte[] target = new byte[PATH_MAX];
    int length = (int) check(readlink(toC(path), target, target.length));
    return new String(target, 0, length, UTF_8);
  }

  /** Returns the result of a call, unless it is the -1 that stands for an error. */
  static long check(long result) throws RefusedException {
    if (result == -1) {
      throw refusal(errno());
    }
    return result;
  }

  /** As {@link #check(long)}, with an exception that names the call's subject. */
  static long check(long result, String subject) throws IOException {
    if (result == -1) {
      throw Errno.explain(subject, refusal(errno()));
    }
    return result;
  }

  static RefusedException refusal(int errno) {
    return new RefusedException(errno, strerror(errno));
  }

  static byte[] toC(String path) throws RefusedException {
    if (path.indexOf('\0') >= 0) {
      throw refusal(Errno.ENOENT); // C would see only the part before it.
    }
    return (path + '\0').getBytes(UTF_8);
  }
}
