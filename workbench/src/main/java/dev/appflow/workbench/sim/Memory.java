package dev.appflow.workbench.sim;

import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.List;
import java.util.function.Predicate;

/** The ledger of RAM and swap. Every byte that moves goes through one of these methods. */
final class Memory {
  final PageCache cache;
  final long minBytes;
  final long lowBytes;
  final long highBytes;
  final long swapTotalBytes;
  final long usableBytes;
  final double swapRamShare;
  private long freeBytes;
  private long anonBytes;
  private long swapUsedBytes;
  private long allocatedBytes;

  Memory(DeviceModel model) {
    usableBytes = Units.bytes(model.getRamMib()) - Units.bytes(model.getSystemMib());
    freeBytes = usableBytes;
    minBytes = Units.bytes(model.getKernel().getMinWatermarkMib());
    lowBytes = Units.bytes(model.getKernel().getLowWatermarkMib());
    highBytes = Units.bytes(model.getKernel().getHighWatermarkMib());
    swapTotalBytes = Units.bytes(model.getSwap().getCapacityMib());
    swapRamShare =
        (1 - model.getSwap().getFlashPercent() / 100.0) / model.getSwap().getCompressionRatio();
    cache =
        new PageCache(model.getKernel().getActiveToInactiveRatio(), Units.bytes(model.getRamMib()));
  }

  void cache(Chunk chunk) {
    take(chunk.bytes);
    cache.add(chunk, swapFreeBytes() > 0 ? anonBytes : 0);
  }

  long evictOne(long nowUs) {
    long bytes = cache.evictOne(nowUs);
    freeBytes += bytes;
    return bytes;
  }

  void allocate(AppProcess process, long bytes) {
    process.pages.allocate(bytes);
    makeResident(process, bytes);
  }

  /** Returns the bytes swapped: fewer than asked if the process or swap has no more. */
  long swapOut(AppProcess process, long maxBytes) {
    return swapOut(process, AnonPages.ANY, maxBytes);
  }

  long swapOut(AppProcess process, Predicate<AnonPages.Cell> which, long maxBytes) {
    long bytes = Math.min(maxBytes, Math.min(process.pages.residentBytes(which), swapFreeBytes()));
    process.pages.swapOut(which, bytes);
    free(process, bytes);
    addToSwap(process, bytes);
    return bytes;
  }

  /** Swaps in fewer bytes than asked if no more of those pages are in swap. */
  void swapIn(AppProcess process, Predicate<AnonPages.Cell> which, long maxBytes) {
    long bytes = Math.min(maxBytes, process.pages.swappedBytes(which));
    process.pages.swapIn(which, bytes);
    addToSwap(process, -bytes);
    makeResident(process, bytes);
  }

  /** The same, for the pages that the hot launch under way still needs. */
  void swapInNeeded(AppProcess process, long maxBytes) {
    long bytes = Math.min(maxBytes, process.pages.neededBytes());
    process.pages.swapInNeeded(bytes);
    addToSwap(process, -bytes);
    makeResident(process, bytes);
  }

  void release(AppProcess process) {
    free(process, process.residentBytes);
    addToSwap(process, -process.swappedBytes);
  }

  private void take(long bytes) {
    freeBytes -= bytes;
    allocatedBytes += bytes;
  }

  private void makeResident(AppProcess process, long bytes) {
    take(bytes);
    process.residentBytes += bytes;
    anonBytes += bytes;
  }

  private void free(AppProcess process, long bytes) {
    process.residentBytes -= bytes;
    anonBytes -= bytes;
    freeBytes += bytes;
  }

  private void addToSwap(AppProcess process, long bytes) {
    long zramBefore = zramBytes();
    process.swappedBytes += bytes;
    swapUsedBytes += bytes;
    freeBytes -= zramBytes() - zramBefore;
  }

  long freeBytes() {
    return freeBytes;
  }

  long anonBytes() {
    return anonBytes;
  }

  long swapFreeBytes() {
    return swapTotalBytes - swapUsedBytes;
  }

  long zramBytes() {
    return (long) (swapUsedBytes * swapRamShare);
  }

  long allocatedBytes() {
    return allocatedBytes;
  }

  /** Counts every process and chunk afresh, and throws unless they and free memory make the RAM. */
  void audit(List<AppProcess> processes) {
    long resident = processes.stream().mapToLong(p -> p.residentBytes).sum();
    long swapped = processes.stream().mapToLong(p -> p.swappedBytes).sum();
    long counted = freeBytes + resident + (long) (swapped * swapRamShare) + cache.countBytes();
    boolean negative = processes.stream().anyMatch(p -> p.residentBytes < 0 || p.swappedBytes < 0);
    if (counted != usableBytes || swapped > swapTotalBytes || freeBytes < 0 || negative) {
      throw new IllegalStateException(
          "memory is not conserved: counted %s of %s bytes, with %s free and %s swapped"
              .formatted(counted, usableBytes, freeBytes, swapped));
    }
    for (AppProcess process : processes) {
      if (process.pages.residentBytes(AnonPages.ANY) != process.residentBytes
          || process.pages.swappedBytes(AnonPages.ANY) != process.swappedBytes
          || process.pages.hasNegativeCell()) {
        throw new IllegalStateException(
            "memory is not conserved: the pages of process " + process.pid + " do not add up");
      }
    }
  }
}
