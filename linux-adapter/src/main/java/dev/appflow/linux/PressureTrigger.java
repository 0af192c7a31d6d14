package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** A PSI trigger: the kernel's word that tasks have stalled on memory. Thread-safe. */
public final class PressureTrigger implements Closeable {
  private static final long PROC_SUPER_MAGIC = 0x9fa0;
  private static final int STATFS_LONGS = 15;
  private static final int CLOSE_CHECK_MS = 1000;

  /**
   * Stalls of 7% of a window, like lmkd's partial stall. Without CAP_SYS_RESOURCE the window must
   * be a multiple of two seconds. The kernel overwrites the last byte.
   */
  private static final String[] REQUESTS = {"some 70000 1000000\0", "some 140000 2000000\0"};

  private final SharedDescriptor descriptor;

  private PressureTrigger(int fd) {
    descriptor = new SharedDescriptor(fd);
  }

  /** Sets a trigger on /proc/pressure/memory, or throws if the kernel will not have it. */
  public static PressureTrigger open(Path file) throws IOException {
    int fd = Libc.open(file.toString(), Libc.O_RDWR | Libc.O_NONBLOCK);
    try {
      long[] statfs = new long[STATFS_LONGS];
      Libc.check(Libc.fstatfs(fd, statfs), file.toString());
      if (statfs[0] != PROC_SUPER_MAGIC) {
        throw new IOException(file + ": is a copy, not the kernel's own file");
      }
      long written = -1;
      for (int i = 0; i < REQUESTS.length && written == -1; i++) {
        written = Libc.write(fd, REQUESTS[i].getBytes(US_ASCII), REQUESTS[i].length());
      }
      Libc.check(written, file.toString());
      return new PressureTrigger(fd);
    } catch (IOException e) {
      Libc.close(fd);
      throw e;
    }
  }

  /** Runs the listener at each stall, until within a second of {@link #close}. */
  public void watch(Runnable listener) throws IOException {
    SharedDescriptor.Call awaitStall =
        fd -> {
          int events = Libc.poll(fd, Libc.POLLPRI, CLOSE_CHECK_MS);
          if (events == Libc.POLLPRI) {
            listener.run();
          } else if (events != 0) {
            throw new IOException("the kernel has dropped the PSI trigger");
          }
          return true;
        };
    boolean open = true;
    while (open) {
      open = descriptor.use(awaitStall);
    }
  }

  @Override
  public void close() {
    descriptor.close();
  }
}
