package dev.appflow.kernel.proc;

import dev.appflow.api.internal.Internal;
import dev.appflow.proto.ProcessInfo;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Reads one process's memory and score. Its descriptors stay with the process that had the pid when
 * they were first read, and fail once that one is gone. Not thread-safe.
 */
@Internal
public final class ProcessSampler implements Closeable {
  private static final int MAX_SCORE = 1000;
  private static final int RESIDENT = 0;
  private static final int ANON = 1;
  private static final int SWAP = 2;

  private final SizeTable sizes = new SizeTable("VmRSS:", "RssAnon:", "VmSwap:");
  private final ProcFile status;
  private final ProcFile score;

  /** Creates a sampler for a directory such as /proc/1234. */
  public ProcessSampler(Path directory) {
    ProcText text = new ProcText();
    status = new ProcFile(directory.resolve("status"), text);
    score = new ProcFile(directory.resolve("oom_score_adj"), text);
  }

  /**
   * Sets {@code anon_bytes} and {@code swap_bytes}, as far as the kernel reports them.
   *
   * @return false if it has no memory of its own: it is a kernel thread, or is exiting
   */
  public boolean readMemory(ProcessInfo.Builder process) throws IOException {
    ProcText text = status.read();
    do {
      if (!text.nextLine()) {
        throw text.notA("/proc/PID/status", "it has no State line");
      }
    } while (!text.take("State:"));
    sizes.parse(text);
    if (sizes.has(ANON)) {
      process.setAnonBytes(sizes.bytes(ANON));
    }
    if (sizes.has(SWAP)) {
      process.setSwapBytes(sizes.bytes(SWAP));
    }
    return sizes.has(RESIDENT) || sizes.has(ANON);
  }

  /** Returns its {@code oom_score_adj}. */
  public int readScore() throws IOException {
    ProcText text = score.read();
    while (text.nextLine()) {
      int sign = text.take("-") ? -1 : 1;
      if (text.atDigit()) {
        return sign * (int) text.number(MAX_SCORE);
      }
    }
    throw text.notA("oom_score_adj", "it has no number");
  }

  @Override
  public void close() {
    status.close();
    score.close();
  }
}
