package dev.appflow.kernel.process;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.IOException;

/**
 * One process, held as by a pidfd: it stays that process even after its pid is given to another.
 * Thread-safe. Once closed, it behaves as one that has ended.
 */
public interface HeldProcess extends Closeable {
  /** Returns the pid that it had when it was taken hold of. */
  int pid();

  /**
   * Returns whether it has not yet ended. What was read under its pid in /proc is its own only if
   * this is still true afterwards.
   */
  boolean isAlive();

  /** Sends it SIGKILL, and returns false if it had already ended. */
  boolean kill() throws IOException;

  /**
   * Advises on whole pages with {@code process_madvise}, and returns the bytes advised. A range
   * that is no longer mapped, or is locked, is passed over; once the process has ended, all are.
   *
   * @param ranges the address and the length of each, in turn
   */
  @CanIgnoreReturnValue
  long advise(PageAdvice advice, long... ranges) throws IOException;
}
