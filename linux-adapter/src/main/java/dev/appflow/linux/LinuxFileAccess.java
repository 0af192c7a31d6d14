package dev.appflow.linux;

import dev.appflow.kernel.preload.FileAccess;
import java.io.IOException;

/** {@link FileAccess} for 64-bit Linux. It needs /proc, and no privilege. Thread-safe. */
public final class LinuxFileAccess implements FileAccess {
  private static final int PRIO_PROCESS = 0;
  private static final int IOPRIO_WHO_PROCESS = 1;

  /** Android's {@code THREAD_PRIORITY_BACKGROUND}. */
  private static final int BACKGROUND_NICE = 10;

  /**
   * The lowest level of the best-effort class. The idle class can hold a read back for seconds, and
   * an app that faults on that page would wait with it.
   */
  private static final int LOWEST_BEST_EFFORT = 2 << 13 | 7;

  private final Architecture architecture;

  /**
   * Checks that this is a supported machine.
   *
   * @throws IOException if it is not
   */
  public LinuxFileAccess() throws IOException {
    architecture = Architecture.current();
  }

  @Override
  public int pageSizeBytes() {
    return Libc.PAGE_BYTES;
  }

  @Override
  public void lowerThreadPriority() throws IOException {
    // On Linux both calls take 0 to mean the thread. EACCES: it is already lower than that.
    if (Libc.setpriority(PRIO_PROCESS, 0, BACKGROUND_NICE) == -1 && Libc.errno() != Libc.EACCES) {
      Libc.check(-1, "setpriority");
    }
    Libc.check(
        Libc.syscall(architecture.ioprioSet, IOPRIO_WHO_PROCESS, 0, LOWEST_BEST_EFFORT),
        "ioprio_set");
  }

  @Override
  public LinuxFile locate(String path) throws IOException {
    return LinuxFile.locate(path);
  }
}
