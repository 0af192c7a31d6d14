package dev.appflow.kernel.reclaim;

import dev.appflow.kernel.internal.Tally;
import dev.appflow.proto.MemorySample;

/**
 * Says when low swappiness and locked pages must be given up. The module stands down by itself when
 * reclaim struggles; a stock kernel would thrash, or kill with swap unused.
 */
final class SafetyValve {
  /** Free memory must be under the watermark for this long, and half of it spent stalled. */
  static final long STALL_WINDOW_MS = 500;

  /** It stays open until memory has been well for this long. */
  static final long HOLD_MS = 2000;

  private static final long NEVER = Long.MAX_VALUE;

  private final long floorBytes;
  private final Tally<ReclaimCounter> tally;
  private boolean open;
  private long troubleAtMs;
  private long lowSinceMs = NEVER;
  private long stallAtLowUs;

  /** Creates one that opens when reclaim has less than {@code floorBytes} left to take cheaply. */
  SafetyValve(long floorBytes, Tally<ReclaimCounter> tally) {
    this.floorBytes = floorBytes;
    this.tally = tally;
  }

  boolean isOpen() {
    return open;
  }

  void update(long nowMs, MemorySample sample) {
    long spareBytes = Math.max(0, sample.getFreeBytes() - sample.getHighWatermarkBytes());
    long neededBytes = open ? floorBytes + floorBytes / 2 : floorBytes;
    if (isStalled(nowMs, sample) || sample.getFileBytes() + spareBytes < neededBytes) {
      trip(nowMs);
    } else if (nowMs - troubleAtMs >= HOLD_MS) {
      open = false;
    }
  }

  void trip(long nowMs) {
    if (!open) {
      tally.count(ReclaimCounter.VALVE_OPENINGS);
    }
    open = true;
    troubleAtMs = nowMs;
  }

  /** Forgets the stall under way, because samples are about to stop. */
  void pause() {
    lowSinceMs = NEVER;
  }

  private boolean isStalled(long nowMs, MemorySample sample) {
    if (!sample.hasStallUs() || sample.getFreeBytes() >= sample.getHighWatermarkBytes()) {
      lowSinceMs = NEVER;
      return false;
    }
    if (lowSinceMs != NEVER && nowMs - lowSinceMs < STALL_WINDOW_MS) {
      return false;
    }
    boolean stalled =
        lowSinceMs != NEVER
            && (sample.getStallUs() - stallAtLowUs) / 1000 * 2 >= nowMs - lowSinceMs;
    lowSinceMs = nowMs;
    stallAtLowUs = sample.getStallUs();
    return stalled;
  }
}
