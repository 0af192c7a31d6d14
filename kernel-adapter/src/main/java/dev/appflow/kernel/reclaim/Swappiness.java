package dev.appflow.kernel.reclaim;

import dev.appflow.kernel.internal.Tally;
import dev.appflow.proto.ReclaimMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/** Reclaim modes by {@code vm.swappiness}, which has no lease of its own. Thread-safe. */
final class Swappiness {
  /**
   * Not 0: {@code get_scan_count} scans both kinds of page as a last resort before an OOM kill only
   * if swappiness is not zero, and that must hold even if this process dies.
   */
  static final long FILE_FIRST = 1;

  static final long ANON_FIRST = 200;

  private static final long NONE = -1;

  private final Path file;
  private final MemoryCalls calls;
  private final SwappinessJournal journal;
  private final Tally<ReclaimCounter> tally;
  private final boolean writable;

  /** What the journal holds. */
  private long original = NONE;

  private long imposed = NONE;
  private boolean closed;

  Swappiness(KernelPaths paths, Path stateDir, MemoryCalls calls, Tally<ReclaimCounter> tally) {
    file = paths.swappiness();
    this.calls = calls;
    journal = new SwappinessJournal(stateDir, paths, tally);
    this.tally = tally;
    writable = Files.isWritable(file);
  }

  /** Undoes what a run that crashed left behind. */
  synchronized void recover() throws IOException {
    OptionalLong recorded = journal.read();
    if (recorded.isPresent()) {
      long current = TextFiles.readNumber(file);
      if (current != recorded.getAsLong()) {
        String found = "an earlier run ended without cleaning up: swappiness " + current;
        if (current == FILE_FIRST || current == ANON_FIRST) {
          write(recorded.getAsLong());
          tally.note(found + " was put back to " + recorded.getAsLong());
        } else {
          tally.note(found + " is someone else's, and was kept");
        }
      }
    }
    journal.delete();
  }

  /** Writes the journal ahead of need, so that no launch waits for storage to take it. */
  synchronized void prepare() throws IOException {
    if (writable) {
      remember(TextFiles.readNumber(file));
    }
  }

  /** Returns false, having done nothing, if swappiness cannot be set. */
  synchronized boolean impose(ReclaimMode mode) throws IOException {
    if (!writable || closed) {
      return false;
    }
    long wanted = mode == ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST ? FILE_FIRST : ANON_FIRST;
    if (wanted != imposed) {
      long current = TextFiles.readNumber(file);
      if (current != imposed) {
        remember(current);
      }
      try {
        write(wanted);
      } catch (RefusedException e) {
        // Before Linux 5.8, it goes no higher than 100.
        tally.note("swappiness " + wanted + " was refused: " + e.getMessage());
        return false;
      }
      imposed = wanted;
    }
    return true;
  }

  /** Puts the original value back, unless someone else has set one since. */
  synchronized void restore() throws IOException {
    if (imposed != NONE && TextFiles.readNumber(file) == imposed) {
      write(original);
    }
    imposed = NONE;
  }

  /** Restores for good. If that fails, the journal stays for the next run. */
  synchronized void close() throws IOException {
    closed = true;
    restore();
    if (original != NONE) {
      journal.delete();
      original = NONE;
    }
  }

  private void remember(long value) throws IOException {
    if (value != original) {
      journal.write(value);
      original = value;
    }
  }

  private void write(long value) throws IOException {
    calls.write(file, Long.toString(value));
  }
}
