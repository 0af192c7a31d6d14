package dev.appflow.android.jni;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.math.LongMath;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.Errno;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * {@link SystemCalls} through JNI. It acts only on descriptors and mappings of its own making:
 * Android aborts a process that closes a descriptor which other code owns.
 */
public final class NativeCalls implements SystemCalls {
  private static final String LIBRARY = "appflow_jni";
  private static final int PATH_MAX = 4096;
  private static final int MAX_ERROR_BYTES = 256;

  private final Set<Integer> descriptors = ConcurrentHashMap.newKeySet();
  private final int pageBytes = Jni.pageSize();

  private NativeCalls() {}

  /**
   * Loads the native library.
   *
   * @throws IOException if it is missing, cannot be linked, or is of another release
   */
  public static SystemCalls load() throws IOException {
    return link(() -> System.loadLibrary(LIBRARY));
  }

  static SystemCalls link(Runnable loader) throws IOException {
    int version;
    try {
      loader.run();
      version = Jni.version();
    } catch (UnsatisfiedLinkError | SecurityException e) {
      throw new IOException("cannot load lib" + LIBRARY + ".so: " + e.getMessage(), e);
    }
    if (version != Jni.VERSION) {
      throw new IOException(
          "lib" + LIBRARY + ".so has interface version " + version + ", not " + Jni.VERSION);
    }
    return new NativeCalls();
  }

  @Override
  public int pageSizeBytes() {
    return pageBytes;
  }

  @Override
  public int open(String path, Access access) throws RefusedException {
    int code =
        switch (access) {
          case PATH -> Jni.ACCESS_PATH;
          case READ -> Jni.ACCESS_READ;
          case WRITE -> Jni.ACCESS_WRITE;
          case REPLACE -> Jni.ACCESS_REPLACE;
          case READ_WRITE -> Jni.ACCESS_READ_WRITE;
        };
    return adopt(Jni.open(path.getBytes(UTF_8), code));
  }

  @Override
  public void close(int fd) {
    if (descriptors.remove(fd)) {
      Jni.close(fd);
    }
  }

  @Override
  public String readLink(String path) throws RefusedException {
    byte[] target = new byte[PATH_MAX];
    return new String(target, 0, (int) check(Jni.readLink(path.getBytes(UTF_8), target)), UTF_8);
  }

  @Override
  public Status status(int fd) throws RefusedException {
    long[] fields = new long[Jni.STATUS_FIELDS];
    check(Jni.status(own(fd), fields));
    return new Status(
        fields[Jni.STATUS_REGULAR] != 0,
        fields[Jni.STATUS_SIZE],
        LongMath.saturatedAdd(
            SECONDS.toMillis(fields[Jni.STATUS_MODIFIED_SECONDS]),
            NANOSECONDS.toMillis(fields[Jni.STATUS_MODIFIED_NANOS])),
        fields[Jni.STATUS_FILE_SYSTEM_TYPE],
        fields[Jni.STATUS_FILE_SYSTEM_BLOCKS]);
  }

  @Override
  public int write(int fd, byte[] bytes) throws RefusedException {
    return (int) check(Jni.write(own(fd), bytes));
  }

  @Override
  public long send(int toFd, int fromFd, long offsetBytes, long lengthBytes)
      throws RefusedException {
    return check(Jni.send(own(toFd), own(fromFd), offsetBytes, lengthBytes));
  }

  @Override
  public void advise(int fd, long offsetBytes, long lengthBytes, Advice advice) {
    int code =
        switch (advice) {
          case NORMAL -> Jni.ADVICE_NORMAL;
          case RANDOM -> Jni.ADVICE_RANDOM;
          case WILL_NEED -> Jni.ADVICE_WILL_NEED;
          case DONT_NEED -> Jni.ADVICE_DONT_NEED;
        };
    if (descriptors.contains(fd)) {
      Jni.advise(fd, offsetBytes, lengthBytes, code);
    }
  }

  @Override
  public void flush(int fd) throws RefusedException {
    check(Jni.flush(own(fd)));
  }

  @Override
  public void lockFile(int fd) throws RefusedException {
    check(Jni.lockFile(own(fd)));
  }

  @Override
  public Mapping map(int fd, long offsetBytes, long lengthBytes) throws RefusedException {
    return new Mapped(check(Jni.map(own(fd), offsetBytes, lengthBytes)), lengthBytes);
  }

  @Override
  public void setThreadNice(int nice) throws RefusedException {
    check(Jni.setThreadNice(nice));
  }

  @Override
  public void setThreadIoLevel(int level) throws RefusedException {
    check(Jni.setThreadIoLevel(level));
  }

  @Override
  public int openEvent() throws RefusedException {
    return adopt(Jni.openEvent());
  }

  @Override
  public boolean isReady(int fd) throws RefusedException {
    return check(Jni.isReady(own(fd))) != 0;
  }

  @Override
  public Wake awaitUrgent(int fd, int cancelFd) throws RefusedException {
    return switch ((int) check(Jni.awaitUrgent(own(fd), own(cancelFd)))) {
      case Jni.WAKE_URGENT -> Wake.URGENT;
      case Jni.WAKE_CANCELLED -> Wake.CANCELLED;
      default -> Wake.BROKEN;
    };
  }

  @Override
  public int openProcess(int pid) throws RefusedException {
    return adopt(Jni.openProcess(pid));
  }

  @Override
  public void kill(int pidfd) throws RefusedException {
    check(Jni.kill(own(pidfd)));
  }

  @Override
  public long adviseProcess(int pidfd, PageAdvice advice, long[] ranges) throws RefusedException {
    return check(Jni.adviseProcess(own(pidfd), advice == PageAdvice.PAGE_OUT, ranges));
  }

  private int adopt(int result) throws RefusedException {
    descriptors.add((int) check(result));
    return result;
  }

  private int own(int fd) throws RefusedException {
    if (!descriptors.contains(fd)) {
      throw refusal(Errno.EBADF);
    }
    return fd;
  }

  private static long check(long result) throws RefusedException {
    if (result < 0) {
      throw refusal((int) -result);
    }
    return result;
  }

  private static RefusedException refusal(int errno) {
    byte[] text = new byte[MAX_ERROR_BYTES];
    return new RefusedException(errno, new String(text, 0, Jni.errorText(errno, text), UTF_8));
  }

  private static final class Mapped implements Mapping {
    private final long address;

    /** Zero once unmapped, when the address may be another's. The library refuses that length. */
    private long lengthBytes;

    Mapped(long address, long lengthBytes) {
      this.address = address;
      this.lengthBytes = lengthBytes;
    }

    @Override
    public synchronized void residency(byte[] pages) throws RefusedException {
      check(Jni.residency(address, lengthBytes, pages));
    }

    @Override
    public synchronized void lock() throws RefusedException {
      check(Jni.lockPages(address, lengthBytes));
    }

    @Override
    public synchronized void close() {
      Jni.unmap(address, lengthBytes);
      lengthBytes = 0;
    }
  }
}
