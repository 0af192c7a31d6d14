package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.reclaim.MemoryCalls;
import dev.appflow.kernel.reclaim.RefusedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** {@link MemoryCalls} for 64-bit Linux. It needs /proc. Thread-safe, but a held file is not. */
public final class LinuxMemoryCalls implements MemoryCalls {
  private static final int EWOULDBLOCK = 11;
  private static final int O_TRUNC = 0x200;
  private static final int LOCK_EX = 2;
  private static final int LOCK_NB = 4;
  private static final int PROT_READ = 1;
  private static final int MAP_SHARED = 1;
  private static final int MADV_RANDOM = 1;

  /**
   * Checks that this is a supported machine.
   *
   * @throws IOException if it is not
   */
  public LinuxMemoryCalls() throws IOException {
    Architecture.current();
    Calls.link();
  }

  @Override
  public int pageSizeBytes() {
    return Libc.PAGE_BYTES;
  }

  @Override
  public void write(Path file, String text) throws IOException {
    byte[] bytes = text.getBytes(US_ASCII);
    int fd = Libc.open(file.toString(), Libc.O_WRONLY | O_TRUNC);
    try {
      long written = Libc.write(fd, bytes, bytes.length);
      if (written == -1) {
        throw refusal(file.toString());
      }
      if (written < bytes.length) {
        throw new FileSystemException(file.toString(), null, "it took only part of a command");
      }
    } finally {
      Libc.close(fd);
    }
  }

  @Override
  public Optional<Closeable> claim(Path file) throws IOException {
    int fd = Libc.open(file.toString(), Libc.O_WRONLY);
    if (Calls.flock(fd, LOCK_EX | LOCK_NB) == 0) {
      return Optional.of(once(() -> Libc.close(fd))::run);
    }
    RefusedException refusal = refusal(file.toString());
    Libc.close(fd);
    if (refusal.errno() == EWOULDBLOCK) {
      return Optional.empty();
    }
    throw refusal;
  }

  @Override
  public HeldFile locate(String path) throws IOException {
    int pathFd = Libc.open(path, Libc.O_PATH);
    try {
      return new Held(pathFd);
    } catch (IOException | RuntimeException e) {
      Libc.close(pathFd);
      throw e;
    }
  }

  /** Describes the failure of the call just made. */
  private static RefusedException refusal(String subject) {
    int errno = Libc.errno();
    return new RefusedException(errno, subject + ": " + Libc.strerror(errno));
  }

  /** A descriptor or an address that is freed twice may be another's by then. */
  private static Runnable once(Runnable free) {
    AtomicBoolean freed = new AtomicBoolean();
    return () -> {
      if (!freed.getAndSet(true)) {
        free.run();
      }
    };
  }

  private static final class Held implements HeldFile {
    private static final int NOT_OPEN = -1;

    private final String link;
    private final LinuxFile file;

    /** The {@code O_PATH} descriptor, which {@link #link} names. */
    private int pathFd;

    private int readFd = NOT_OPEN;

    Held(int pathFd) throws IOException {
      this.pathFd = pathFd;
      link = "/proc/self/fd/" + pathFd;
      file = LinuxFile.locate(link);
    }

    @Override
    public FileAccess.Handle handle() {
      return file;
    }

    @Override
    public int descriptor() throws IOException {
      if (pathFd == NOT_OPEN || !file.isRegular()) {
        throw new FileSystemException(file.realPath(), null, "closed, or not a regular file");
      }
      if (readFd == NOT_OPEN) {
        readFd = Libc.open(link, Libc.O_RDONLY | Libc.O_NONBLOCK);
      }
      return readFd;
    }

    @Override
    public LockedPages lock(long offsetBytes, long lengthBytes) throws IOException {
      long address =
          Libc.check(
              Libc.mmap(0, lengthBytes, PROT_READ, MAP_SHARED, descriptor(), offsetBytes),
              file.realPath());
      // Without the advice, faulting in even a cached page can set off readahead.
      if (Calls.madvise(address, lengthBytes, MADV_RANDOM) == -1
          || Libc.mlock(address, lengthBytes) == -1) {
        RefusedException refusal = refusal("mlock");
        Libc.munmap(address, lengthBytes);
        throw refusal;
      }
      return once(() -> Libc.munmap(address, lengthBytes))::run;
    }

    @Override
    public void close() {
      file.close();
      if (readFd != NOT_OPEN) {
        Libc.close(readFd);
      }
      if (pathFd != NOT_OPEN) {
        Libc.close(pathFd);
      }
      pathFd = NOT_OPEN;
      readFd = NOT_OPEN;
    }
  }

  /** The calls that only this class makes. */
  private static final class Calls {
    static {
      Native.register(Calls.class, Platform.C_LIBRARY_NAME);
    }

    /** Has the class initialised now, and not in the middle of the first launch. */
    static void link() {}

    static native int flock(int fd, int operation);

    static native int madvise(long address, long length, int advice);
  }
}
