package dev.appflow.reclaim;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.api.internal.Reasons.notice;

import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.SwapCheckpoint;
import java.util.Optional;

/**
 * Limits what page-outs write to flash, as a leaky bucket. It holds a quarter of a day's bytes,
 * which is also the most that a restart of the engine can add.
 */
final class FlashBudget {
  private static final double DAY_MS = 86_400_000;

  private final long bytesPerDay;
  private final int flashPercent;
  private long spentBytes;
  private long asOfMs;
  private boolean saidSpent;

  FlashBudget(Config config) {
    bytesPerDay = config.getSwap().getFlashBytesPerDay();
    flashPercent = config.getPlatform().getSwapFlashPercent();
  }

  /** Returns how much may be paged out now. */
  long allowedBytes(long nowMs) {
    long earnedBytes = (long) (bytesPerDay * ((nowMs - asOfMs) / DAY_MS));
    spentBytes = Math.max(0, spentBytes - earnedBytes);
    asOfMs = nowMs;
    saidSpent &= spentBytes > burstBytes() / 2;
    return flashPercent == 0 ? Long.MAX_VALUE : (burstBytes() - spentBytes) / flashPercent * 100;
  }

  void pagedOut(long bytes) {
    spentBytes += (bytes * flashPercent + 99) / 100;
  }

  /** Says that it has held a page-out back; and not again until half of it is earned anew. */
  Optional<Decision> ranOut() {
    if (saidSpent || bytesPerDay == 0) {
      return Optional.empty();
    }
    saidSpent = true;
    return Optional.of(
        notice(
            because(
                ReasonCode.REASON_CODE_FLASH_BUDGET_SPENT,
                figure("spent_bytes", spentBytes),
                figure("flash_bytes_per_day", bytesPerDay))));
  }

  SwapCheckpoint.FlashBudget checkpoint() {
    return SwapCheckpoint.FlashBudget.newBuilder()
        .setSpentBytes(spentBytes)
        .setAsOfMs(asOfMs)
        .setSaidSpent(saidSpent)
        .build();
  }

  void restore(SwapCheckpoint.FlashBudget saved) {
    spentBytes = saved.getSpentBytes();
    asOfMs = saved.getAsOfMs();
    saidSpent = saved.getSaidSpent();
  }

  private long burstBytes() {
    return bytesPerDay / 4;
  }
}
