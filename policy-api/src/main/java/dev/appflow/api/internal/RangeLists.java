package dev.appflow.api.internal;

import dev.appflow.proto.FileRange;
import dev.appflow.proto.RangeList;
import java.util.ArrayDeque;
import java.util.Deque;

/** Helpers for {@link RangeList}. */
public final class RangeLists {
  private RangeLists() {}

  /**
   * Returns as much of the list's start as fits in {@code maxBytes} of whole pages: the list itself
   * if all of it fits. Its ranges must begin on page boundaries, as those of a plan do.
   */
  public static RangeList firstBytes(RangeList list, long maxBytes, int pageSizeBytes) {
    if (list.getTotalBytes() <= maxBytes) {
      return list;
    }
    long limitBytes = Math.max(0, maxBytes) / pageSizeBytes * pageSizeBytes;
    long leftBytes = limitBytes;
    RangeList.Builder start = RangeList.newBuilder();
    for (FileRange range : list.getRangesList()) {
      if (leftBytes == 0) {
        break;
      }
      long bytes = inWholePages(range, pageSizeBytes);
      start.addRanges(
          bytes <= leftBytes ? range : range.toBuilder().setLengthBytes(leftBytes).build());
      leftBytes -= Math.min(bytes, leftBytes);
    }
    return start.setTotalBytes(limitBytes - leftBytes).build();
  }

  /** As {@link #firstBytes}, but returns the list's end, in the list's order. */
  public static RangeList lastBytes(RangeList list, long maxBytes, int pageSizeBytes) {
    if (list.getTotalBytes() <= maxBytes) {
      return list;
    }
    long limitBytes = Math.max(0, maxBytes) / pageSizeBytes * pageSizeBytes;
    long leftBytes = limitBytes;
    Deque<FileRange> end = new ArrayDeque<>();
    for (int i = list.getRangesCount() - 1; i >= 0 && leftBytes > 0; i--) {
      FileRange range = list.getRanges(i);
      long bytes = inWholePages(range, pageSizeBytes);
      long cutBytes = Math.max(0, bytes - leftBytes);
      end.addFirst(
          cutBytes == 0
              ? range
              : range.toBuilder()
                  .setOffsetBytes(range.getOffsetBytes() + cutBytes)
                  .setLengthBytes(range.getLengthBytes() - cutBytes)
                  .build());
      leftBytes -= bytes - cutBytes;
    }
    return RangeList.newBuilder().addAllRanges(end).setTotalBytes(limitBytes - leftBytes).build();
  }

  private static long inWholePages(FileRange range, int pageSizeBytes) {
    return (range.getLengthBytes() + pageSizeBytes - 1) / pageSizeBytes * pageSizeBytes;
  }
}
