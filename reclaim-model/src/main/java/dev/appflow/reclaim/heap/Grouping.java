package dev.appflow.reclaim.heap;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.ImmutableIntArray;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Where to copy each object so that a page holds one kind only: launch regions first, then the
 * working set's, then cold ones. Offsets count from the start of the space that they are copied to,
 * which must be aligned to a page. Immutable.
 *
 * <p>Objects keep their breadth-first order, and are packed as a bump allocator packs them. One
 * that does not fit the rest of a region starts the next; one larger than a region has its own.
 */
public final class Grouping {
  private static final int ALIGNMENT_BYTES = 8;
  private static final long NOT_PLACED = -1;

  /**
   * A region, or the several that one large object takes. This is what to advise the kernel by.
   *
   * @param usedBytes from its start; the rest is never written
   */
  public record Region(RegionKind kind, long offsetBytes, long usedBytes) {}

  private final HeapSettings settings;
  private final long[] offsets;
  private final ImmutableIntArray byOffset;
  private final ImmutableList<Region> regions;
  private final long spaceBytes;

  private Grouping(Packer packer) {
    settings = packer.settings;
    offsets = packer.offsets;
    byOffset = packer.byOffset.build();
    regions = packer.regions.build();
    spaceBytes = packer.regionStart;
  }

  /** Places every reachable object. */
  public static Grouping of(ObjectGraph graph, Classification classes, HeapSettings settings) {
    return of(graph, classes, settings, object -> true);
  }

  /** Places only some; to a {@link BackgroundCollector}, the others are background objects. */
  public static Grouping of(
      ObjectGraph graph, Classification classes, HeapSettings settings, IntPredicate isForeground) {
    Packer packer = new Packer(graph.objectLimit(), settings);
    for (RegionKind kind : RegionKind.values()) {
      classes
          .objects()
          .filter(object -> classes.category(object).region() == kind && isForeground.test(object))
          .forEachOrdered(object -> packer.place(kind, object, graph.sizeBytes(object)));
      packer.endRegion(kind);
    }
    return new Grouping(packer);
  }

  /** Returns whether the object has an offset: it is reachable, and of the foreground. */
  public boolean isPlaced(int object) {
    return object < offsets.length && offsets[object] != NOT_PLACED;
  }

  /** Takes an object that is placed. */
  public long offsetBytes(int object) {
    checkArgument(isPlaced(object), "object %s is not placed", object);
    return offsets[object];
  }

  /** In order of their offsets. */
  public ImmutableList<Region> regions() {
    return regions;
  }

  /** The size of all the regions together, used or not. */
  public long spaceBytes() {
    return spaceBytes;
  }

  /** Returns how many pages hold objects of a kind. A page must divide a region. */
  public long pages(RegionKind kind, int pageSizeBytes) {
    checkArgument(
        pageSizeBytes > 0 && settings.regionBytes() % pageSizeBytes == 0,
        "a page of %s bytes does not divide a region",
        pageSizeBytes);
    return regions.stream()
        .filter(region -> region.kind() == kind)
        .mapToLong(region -> roundUp(region.usedBytes(), pageSizeBytes) / pageSizeBytes)
        .sum();
  }

  HeapSettings settings() {
    return settings;
  }

  ImmutableIntArray byOffset() {
    return byOffset;
  }

  private static long roundUp(long bytes, int unit) {
    return (bytes + unit - 1) / unit * unit;
  }

  private static final class Packer {
    final HeapSettings settings;
    final long[] offsets;
    final ImmutableIntArray.Builder byOffset = ImmutableIntArray.builder();
    final ImmutableList.Builder<Region> regions = ImmutableList.builder();
    long regionStart;
    long usedBytes;

    Packer(int objectLimit, HeapSettings settings) {
      this.settings = settings;
      offsets = new long[objectLimit];
      Arrays.fill(offsets, NOT_PLACED);
    }

    void place(RegionKind kind, int object, long sizeBytes) {
      checkArgument(sizeBytes > 0, "object %s has a size of %s", object, sizeBytes);
      long bytes = roundUp(sizeBytes, ALIGNMENT_BYTES);
      if (usedBytes + bytes > settings.regionBytes()) {
        endRegion(kind);
      }
      offsets[object] = regionStart + usedBytes;
      byOffset.add(object);
      usedBytes += bytes;
    }

    void endRegion(RegionKind kind) {
      if (usedBytes > 0) {
        regions.add(new Region(kind, regionStart, usedBytes));
        regionStart += roundUp(usedBytes, settings.regionBytes());
        usedBytes = 0;
      }
    }
  }
}
