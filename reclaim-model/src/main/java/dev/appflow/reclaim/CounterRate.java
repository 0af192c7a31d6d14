package dev.appflow.reclaim;

import dev.appflow.proto.MemoryMonitorCheckpoint;

/** Turns readings of a counter into a rate. Where an interval is in doubt, the rate is zero. */
final class CounterRate {
  private final long minIntervalMs;
  private boolean hasBase;
  private long baseMs;
  private long baseCount;
  private double perSecond;

  CounterRate(long minIntervalMs) {
    this.minIntervalMs = minIntervalMs;
  }

  void read(long nowMs, boolean present, long count) {
    // A counter that fell is no base either: after a bad read of zero, the next would be a spike.
    if (!present || (hasBase && count < baseCount)) {
      reset();
      return;
    }
    long elapsedMs = nowMs - baseMs;
    if (!hasBase || elapsedMs < 0) {
      perSecond = 0;
    } else if (elapsedMs >= minIntervalMs) {
      perSecond = (count - baseCount) * 1000.0 / elapsedMs;
    } else {
      return; // Too short to divide by; it becomes part of the next interval.
    }
    hasBase = true;
    baseMs = nowMs;
    baseCount = count;
  }

  void reset() {
    hasBase = false;
    perSecond = 0;
  }

  double perSecond() {
    return perSecond;
  }

  MemoryMonitorCheckpoint.Rate checkpoint() {
    return MemoryMonitorCheckpoint.Rate.newBuilder()
        .setHasBase(hasBase)
        .setBaseMs(baseMs)
        .setBaseCount(baseCount)
        .setPerSecond(perSecond)
        .build();
  }

  void restore(MemoryMonitorCheckpoint.Rate saved) {
    hasBase = saved.getHasBase();
    baseMs = saved.getBaseMs();
    baseCount = saved.getBaseCount();
    perSecond = saved.getPerSecond();
  }
}
