package dev.appflow.reclaim;

import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.proto.Config;
import dev.appflow.proto.MemoryMonitorCheckpoint;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ReclaimConfig;

/** Reads successive samples as a {@link MemoryState}. Not thread-safe. */
public final class MemoryMonitor {
  private final ReclaimConfig config;
  private final int pageSizeBytes;
  private final CounterRate allocatedPages;
  private final CounterRate refaultedPages;
  private final CounterRate stallUs;

  /**
   * Creates a monitor that has seen no sample.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config is invalid
   */
  public MemoryMonitor(Config config) {
    this.config = Validation.checkConfig(config).getReclaim();
    pageSizeBytes = config.getPlatform().getPageSizeBytes();
    long minIntervalMs = this.config.getSampleIntervalMs() / 2;
    allocatedPages = new CounterRate(minIntervalMs);
    refaultedPages = new CounterRate(minIntervalMs);
    stallUs = new CounterRate(minIntervalMs);
  }

  /** Returns the state that this sample shows, with rates over the time since the one before. */
  public MemoryState read(long nowMs, MemorySample sample) {
    allocatedPages.read(nowMs, sample.hasAllocatedPages(), sample.getAllocatedPages());
    refaultedPages.read(nowMs, sample.hasRefaultedPages(), sample.getRefaultedPages());
    stallUs.read(nowMs, sample.hasStallUs(), sample.getStallUs());
    return new MemoryState(
        config,
        nowMs,
        sample,
        (long) (allocatedPages.perSecond() * pageSizeBytes),
        (long) (refaultedPages.perSecond() * pageSizeBytes),
        (int) Math.min(100, stallUs.perSecond() / 10_000));
  }

  /** Says that the time since the last sample is unknown, so that no rate is taken over it. */
  public void clockJumped() {
    allocatedPages.reset();
    refaultedPages.reset();
    stallUs.reset();
  }

  /** Returns its part of an engine's checkpoint. */
  @Internal
  public MemoryMonitorCheckpoint checkpoint() {
    return MemoryMonitorCheckpoint.newBuilder()
        .setAllocatedPages(allocatedPages.checkpoint())
        .setRefaultedPages(refaultedPages.checkpoint())
        .setStallUs(stallUs.checkpoint())
        .build();
  }

  /** Makes a new instance go on from a valid {@link #checkpoint}. */
  @Internal
  public void restore(MemoryMonitorCheckpoint saved) {
    allocatedPages.restore(saved.getAllocatedPages());
    refaultedPages.restore(saved.getRefaultedPages());
    stallUs.restore(saved.getStallUs());
  }
}
