package dev.appflow.workbench.model;

import dev.appflow.workbench.proto.JavaHeapSizes;

/**
 * The part of an app's anonymous memory that a heap dump describes.
 *
 * @param residentBytes the pages that a hot launch needs, as the objects lie
 * @param groupedBytes the same, once a runtime has grouped them
 * @param lowerBound whether it needs more than these, for want of ages and accesses
 */
public record JavaHeap(long bytes, long residentBytes, long groupedBytes, boolean lowerBound) {
  public static final JavaHeap UNKNOWN = new JavaHeap(0, 0, 0, false);

  static JavaHeap of(JavaHeapSizes sizes) {
    return new JavaHeap(
        Units.bytes(sizes.getSizeMib()),
        Units.bytes(sizes.getResidentMib()),
        Units.bytes(sizes.getGroupedResidentMib()),
        sizes.getResidentIsLowerBound());
  }
}
