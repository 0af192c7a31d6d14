package dev.appflow.workbench.sim;

import dev.appflow.api.internal.OomScores;
import dev.appflow.kill.internal.StockOrder;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.LmkdModel;
import java.util.List;

/** The low-memory killer daemon, after {@code mp_event_psi}. It runs under every policy. */
final class Lmkd {
  private static final long SLOW_POLL_US = 100_000;
  private static final long FAST_POLL_US = 10_000;

  private final LmkdModel model;
  private final Clock clock;
  private final Memory memory;
  private final Reclaimer reclaimer;
  private final ActivityManager activities;
  private final Clock.Timer poll;
  private long pollUntilUs;
  private long waitUntilUs;
  private boolean justKilled;
  private long seenDirectPasses;
  private long seenBackgroundPasses;
  private long seenRefaultedBytes;
  private long windowStartUs;
  private long windowFileBytes;
  private long windowRefaultedBytes;
  private long carriedThrashingPercent;

  Lmkd(
      LmkdModel model,
      Clock clock,
      Memory memory,
      Reclaimer reclaimer,
      ActivityManager activities) {
    this.model = model;
    this.clock = clock;
    this.memory = memory;
    this.reclaimer = reclaimer;
    this.activities = activities;
    poll = clock.newTimer(this::poll);
    startWindow(0);
  }

  /** A PSI event: lmkd looks at memory now, and goes on looking for a second. */
  void wake() {
    pollUntilUs = clock.nowUs() + Stalls.WINDOW_US;
    poll.setNoLaterThan(Math.max(clock.nowUs(), waitUntilUs));
  }

  /** Kills the next victim whatever its score, for an allocation that nothing else can satisfy. */
  void outOfMemory() {
    killFirst(StockOrder.lmkd(activities.snapshot(), OomScores.FOREGROUND));
  }

  private void poll() {
    boolean direct = reclaimer.directPasses() > seenDirectPasses;
    boolean busy =
        direct
            || reclaimer.backgroundPasses() > seenBackgroundPasses
            || memory.cache.refaultedBytes() > seenRefaultedBytes;
    seenDirectPasses = reclaimer.directPasses();
    seenBackgroundPasses = reclaimer.backgroundPasses();
    seenRefaultedBytes = memory.cache.refaultedBytes();
    if (justKilled) {
      startWindow(0);
    }
    justKilled = busy && killFirst(victims(direct));
    if (justKilled || direct) {
      pollUntilUs = clock.nowUs() + Stalls.WINDOW_US;
    }
    if (clock.nowUs() < pollUntilUs) {
      long periodUs = justKilled || swapIsLow() ? FAST_POLL_US : SLOW_POLL_US;
      poll.set(Math.max(clock.nowUs() + periodUs, waitUntilUs));
    }
  }

  private List<ProcessInfo> victims(boolean direct) {
    if (model.getUseMinfreeLevels()) {
      // Levels are compared with the free memory above the kernel's reserve.
      return StockOrder.minfree(
          activities.snapshot(),
          unscaled(memory.freeBytes() - memory.highBytes),
          unscaled(memory.cache.bytes()));
    }
    // lmkd's "wmark < WMARK_HIGH" holds below the low watermark, and "< WMARK_LOW" below min.
    boolean low = memory.freeBytes() < memory.lowBytes;
    boolean atMin = !reclaimer.fits(Units.MIB);
    boolean thrashing = thrashingPercent() > model.getThrashingLimitPercent();
    if ((justKilled && atMin)
        || (swapIsLow() && (low || thrashing))
        || (thrashing && (low || direct))) {
      return StockOrder.lmkd(activities.snapshot(), OomScores.PERCEPTIBLE + 1);
    }
    return low && model.getKillOnLowMemory()
        ? StockOrder.lmkd(activities.snapshot(), OomScores.PREVIOUS + 1)
        : List.of();
  }

  /** Dividing what is compared with the levels is the same as multiplying every level. */
  private long unscaled(long bytes) {
    return (long) (bytes / model.getMinfreeScale());
  }

  private boolean killFirst(List<ProcessInfo> victims) {
    if (victims.isEmpty()) {
      return false;
    }
    long releasedUs = activities.kill(victims.get(0).getPid(), DeathCause.DEATH_CAUSE_LOW_MEMORY);
    waitUntilUs = Math.min(releasedUs, clock.nowUs() + model.getKillTimeoutMs() * 1000L);
    return true;
  }

  /** Refaults as a share of the file cache at the window's start; each window halves the past. */
  private long thrashingPercent() {
    long percent =
        (memory.cache.refaultedBytes() - windowRefaultedBytes) * 100 / (windowFileBytes + 1);
    long windows = (clock.nowUs() - windowStartUs) / Stalls.WINDOW_US;
    if (windows == 0) {
      return percent + carriedThrashingPercent;
    }
    boolean keeps = windows == 1 && percent >= model.getThrashingLimitPercent();
    startWindow(keeps ? percent : percent >> Math.min(windows, Long.SIZE - 1));
    return carriedThrashingPercent;
  }

  private void startWindow(long carriedPercent) {
    windowStartUs = clock.nowUs();
    windowFileBytes = memory.cache.bytes();
    windowRefaultedBytes = memory.cache.refaultedBytes();
    carriedThrashingPercent = carriedPercent;
  }

  private boolean swapIsLow() {
    return memory.swapFreeBytes() * 100 < memory.swapTotalBytes * model.getSwapFreeLowPercent();
  }
}
