package dev.appflow.kernel.process;

import java.io.IOException;

/**
 * Sets a process's {@code oom_score_adj} where the machine's killer will see it. The kernel's OOM
 * killer reads /proc. A killer that keeps its own records, as Android's lmkd does, must be told. It
 * is called on the thread that calls {@link AppProcesses}.
 */
public interface Scorer {
  /** Says whether the pid is still the intended process's, with the score that was expected. */
  interface LastLook {
    boolean allows() throws IOException;
  }

  /**
   * Sets the score, and returns whether it did. There is no compare-and-set for a score, so it
   * takes the last look after anything is opened by pid, and just before the write.
   */
  boolean setScore(int pid, int score, LastLook lastLook) throws IOException;
}
