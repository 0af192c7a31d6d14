package dev.appflow.kernel.sys;

import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.reclaim.RefusedException;
import java.io.IOException;

/** {@link FileAccess} on a Linux kernel. It needs /proc, and no privilege. Thread-safe. */
public final class KernelFileAccess implements FileAccess {
  /** Android's {@code THREAD_PRIORITY_BACKGROUND}. */
  private static final int BACKGROUND_NICE = 10;

  /**
   * The lowest level of the best-effort class. The idle class can hold a read back for seconds, and
   * an app that faults on that page would wait with it.
   */
  private static final int LOWEST_IO_LEVEL = 7;

  private final SystemCalls calls;

  /** Creates one that makes its calls through this binding. */
  public KernelFileAccess(SystemCalls calls) {
    this.calls = calls;
  }

  @Override
  public int pageSizeBytes() {
    return calls.pageSizeBytes();
  }

  @Override
  public void lowerThreadPriority() throws IOException {
    try {
      calls.setThreadNice(BACKGROUND_NICE);
    } catch (RefusedException e) {
      if (e.errno() != Errno.EACCES) { // Which means that it is already lower.
        throw Errno.explain("setpriority", e);
      }
    }
    try {
      calls.setThreadIoLevel(LOWEST_IO_LEVEL);
    } catch (RefusedException e) {
      if (e.errno() != Errno.ENOSYS) { // As on 32-bit Android. The level then follows from nice.
        throw Errno.explain("ioprio_set", e);
      }
    }
  }

  @Override
  public KernelFile locate(String path) throws IOException {
    return KernelFile.locate(calls, path);
  }
}
