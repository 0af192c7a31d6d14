package dev.appflow.reclaim;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;

import dev.appflow.api.internal.Internal;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.MemoryStateCheckpoint;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.ReclaimConfig;

/** What one memory sample means under a config. Immutable. */
public final class MemoryState {
  /** Until zram holds something to measure. Real devices show ratios of about three to one. */
  private static final double USUAL_SWAP_RAM_SHARE = 1.0 / 3;

  private final ReclaimConfig config;
  private final long timeMs;
  private final MemorySample sample;
  private final long allocatedBytesPerSecond;
  private final long refaultedBytesPerSecond;
  private final int stallPercent;

  MemoryState(
      ReclaimConfig config,
      long timeMs,
      MemorySample sample,
      long allocatedBytesPerSecond,
      long refaultedBytesPerSecond,
      int stallPercent) {
    this.config = config;
    this.timeMs = timeMs;
    this.sample = sample;
    this.allocatedBytesPerSecond = allocatedBytesPerSecond;
    this.refaultedBytesPerSecond = refaultedBytesPerSecond;
    this.stallPercent = stallPercent;
  }

  /** Returns when the sample was taken. */
  public long timeMs() {
    return timeMs;
  }

  /** Returns the free memory above the high watermark; negative below it. */
  public long spareBytes() {
    return sample.getFreeBytes() - sample.getHighWatermarkBytes();
  }

  /** Returns the file cache above the floor that running code needs; negative below it. */
  public long droppableBytes() {
    return sample.getFileBytes() - config.getFileFloorBytes();
  }

  /** Returns what can be allocated without swapping or killing; negative if overdrawn. */
  public long roomBytes() {
    return spareBytes() + droppableBytes();
  }

  /** Returns how much file cache is worth keeping above the floor, where there is a choice. */
  public long fileReserveBytes() {
    long memoryBytes = sample.getFreeBytes() + sample.getFileBytes() + sample.getAnonBytes();
    return Math.max(
        0, memoryBytes * config.getFileReservePercent() / 100 - config.getFileFloorBytes());
  }

  /** Returns the RAM to be gained by filling swap, net of what the compressed pages take. */
  public long swappableBytes() {
    long slotBytes = Math.max(0, sample.getSwapFreeBytes() - swapReserveBytes());
    long anonBytes = sample.hasAnonBytes() ? sample.getAnonBytes() : slotBytes;
    return (long) (Math.min(slotBytes, anonBytes) * (1 - swapRamShare()));
  }

  /** Returns the RAM that a swapped byte still takes, from 0 to 1. */
  public double swapRamShare() {
    long usedBytes = sample.getSwapTotalBytes() - sample.getSwapFreeBytes();
    if (!sample.hasZramBytes() || usedBytes == 0) {
      return USUAL_SWAP_RAM_SHARE;
    }
    return Math.min(1, (double) sample.getZramBytes() / usedBytes);
  }

  /** Returns whether there is swap, and it is full. */
  public boolean swapFull() {
    return sample.getSwapTotalBytes() > 0 && !canSwap();
  }

  /**
   * Returns whether, with little memory free, evicted file pages are read back so fast that tasks
   * wait for them. Refaults alone do not tell, because any launch or preload refaults too; they
   * decide only on kernels without PSI.
   */
  public boolean thrashing() {
    boolean refaulting =
        refaultedBytesPerSecond * 100.0
            > (double) config.getThrashingPercent() * sample.getFileBytes();
    return refaulting
        && sample.getFreeBytes() < config.getLowFreeBytes()
        && (stalling() || !sample.hasStallUs());
  }

  /** Returns a reason that carries this state's numbers. */
  @Internal
  public Reason.Builder reason(ReasonCode code) {
    return because(
        code,
        figure("free_bytes", sample.getFreeBytes()),
        figure("file_bytes", sample.getFileBytes()),
        figure("swap_free_bytes", sample.getSwapFreeBytes()),
        figure("allocated_bytes_per_second", allocatedBytesPerSecond),
        figure("refaulted_bytes_per_second", refaultedBytesPerSecond),
        figure("stall_percent", stallPercent));
  }

  /** Returns its part of an engine's checkpoint. */
  @Internal
  public MemoryStateCheckpoint checkpoint() {
    return MemoryStateCheckpoint.newBuilder()
        .setTimeMs(timeMs)
        .setSample(sample)
        .setAllocatedBytesPerSecond(allocatedBytesPerSecond)
        .setRefaultedBytesPerSecond(refaultedBytesPerSecond)
        .setStallPercent(stallPercent)
        .build();
  }

  /** Returns the state of which this is a valid {@link #checkpoint}. */
  @Internal
  public static MemoryState restore(ReclaimConfig config, MemoryStateCheckpoint saved) {
    return new MemoryState(
        config,
        saved.getTimeMs(),
        saved.getSample(),
        saved.getAllocatedBytesPerSecond(),
        saved.getRefaultedBytesPerSecond(),
        saved.getStallPercent());
  }

  boolean canSwap() {
    return sample.getSwapFreeBytes() > swapReserveBytes();
  }

  /** Returns whether tasks wait for memory for more than the configured share of the time. */
  public boolean stalling() {
    return stallPercent > config.getStallPercent();
  }

  long allocatedBytesPerSecond() {
    return allocatedBytesPerSecond;
  }

  MemorySample sample() {
    return sample;
  }

  private long swapReserveBytes() {
    return sample.getSwapTotalBytes() * config.getSwapFullPercent() / 100;
  }
}
