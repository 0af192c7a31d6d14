package dev.appflow.kernel.process;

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
   * Swaps out whole pages of one of its mappings, as {@code process_madvise(MADV_PAGEOUT)} does,
   * and waits for that. Returns false if it has ended, or the range is no longer one that can be.
   */
  boolean pageOut(long address, long lengthBytes) throws IOException;
}
