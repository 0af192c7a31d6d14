package dev.appflow.kernel.reclaim;

import com.google.common.primitives.Longs;
import dev.appflow.kernel.internal.Tally;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongSupplier;

/** Frees memory through the root cgroup's {@code memory.reclaim}, a batch at a time. */
final class BackgroundReclaim {
  static final long MIN_BATCH_BYTES = 1 << 20;

  /** The kernel overshoots what it is asked for, and nothing else is done until it returns. */
  static final long MAX_BATCH_BYTES = 8 << 20;

  static final long MIN_BACKOFF_MS = 100;
  static final long MAX_BACKOFF_MS = 3200;

  private final Path file;
  private final MemoryCalls calls;
  private final Tally<ReclaimCounter> tally;
  private final boolean offered;
  private long backoffMs;
  private long resumeAtMs = Long.MIN_VALUE;

  BackgroundReclaim(KernelPaths paths, MemoryCalls calls, Tally<ReclaimCounter> tally) {
    file = paths.memoryReclaim();
    this.calls = calls;
    this.tally = tally;
    offered = Files.isWritable(file);
  }

  boolean isOffered() {
    return offered;
  }

  /** Returns whether a batch was freed. */
  boolean reclaim(long shortBytes, LongSupplier clockMs) {
    if (!offered || clockMs.getAsLong() < resumeAtMs) {
      return false;
    }
    long bytes = Longs.constrainToRange(shortBytes, MIN_BATCH_BYTES, MAX_BATCH_BYTES);
    try {
      calls.write(file, Long.toString(bytes));
      tally.add(ReclaimCounter.RECLAIMED_BYTES, bytes);
      backoffMs = 0;
      return true;
    } catch (IOException e) {
      int errno = e instanceof RefusedException refused ? refused.errno() : 0;
      if (errno == RefusedException.EINTR) {
        return false;
      }
      if (errno != RefusedException.EAGAIN) {
        tally.note("the free target cannot be held: " + e.getMessage());
      }
      tally.count(ReclaimCounter.RECLAIM_BACKOFFS);
      backoffMs = Longs.constrainToRange(2 * backoffMs, MIN_BACKOFF_MS, MAX_BACKOFF_MS);
      // From now, since a write that fails has scanned everything many times over.
      resumeAtMs = clockMs.getAsLong() + backoffMs;
      return false;
    }
  }
}
