package dev.appflow.reclaim.heap;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * The settings of the heap policy. They are a runtime's, and so no part of the engine's config.
 *
 * @param nearRootDepth the most references from a root at which an object is near it
 * @param regionBytes a power of two, and at least a page
 * @param cardShift a card covers two to this power bytes, and at most a region
 * @param maxDirtyCardPercent with more cards dirty, scanning them saves too little over a full
 *     trace
 * @param maxBackgroundPercent of the foreground bytes. With more background bytes surviving, dead
 *     foreground objects may be what keeps them
 */
public record HeapSettings(
    int nearRootDepth,
    int regionBytes,
    int cardShift,
    int maxDirtyCardPercent,
    int maxBackgroundPercent) {
  /** The first three are Fleet's. It gives no rule for a full trace; the last two are assumed. */
  public static final HeapSettings DEFAULT = new HeapSettings(2, 256 << 10, 10, 50, 25);

  public HeapSettings {
    checkArgument(nearRootDepth >= 0, "nearRootDepth is %s", nearRootDepth);
    checkArgument(
        regionBytes >= 4096 && Integer.bitCount(regionBytes) == 1,
        "regionBytes is %s",
        regionBytes);
    checkArgument(
        cardShift >= 3 && cardShift <= Integer.numberOfTrailingZeros(regionBytes),
        "cardShift is %s",
        cardShift);
    checkArgument(
        maxDirtyCardPercent >= 0 && maxDirtyCardPercent <= 100,
        "maxDirtyCardPercent is %s",
        maxDirtyCardPercent);
    checkArgument(maxBackgroundPercent >= 0, "maxBackgroundPercent is %s", maxBackgroundPercent);
  }

  /** Returns these settings with another {@code nearRootDepth}. */
  public HeapSettings withNearRootDepth(int depth) {
    return new HeapSettings(
        depth, regionBytes, cardShift, maxDirtyCardPercent, maxBackgroundPercent);
  }
}
