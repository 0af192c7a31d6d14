package dev.appflow.kernel.swap;

import static com.google.common.base.Preconditions.checkArgument;

import dev.appflow.kernel.proc.AddressRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What a runtime says of its heap. A page that holds anything hot is hot. */
record Regions(PageSet hot, PageSet cold) {
  static final Regions NONE = new Regions(PageSet.EMPTY, PageSet.EMPTY);

  /** Bounds a set of pages to about 1 MiB, whatever a process reserves. */
  static final long MAX_BYTES = 16L << 30;

  static Regions of(List<AddressRange> hot, List<AddressRange> cold, int pageBytes) {
    PageSet hotPages = pages(checked(hot), pageBytes);
    return new Regions(hotPages, pages(checked(cold), pageBytes).minus(hotPages));
  }

  /** Returns the pages that the ranges touch. They may overlap, and come in any order. */
  static PageSet pages(List<AddressRange> ranges, int pageBytes) {
    List<AddressRange> sorted = new ArrayList<>(ranges);
    sorted.sort(Comparator.comparingLong(AddressRange::start));
    PageSet.Builder pages = new PageSet.Builder();
    long end = 0;
    for (AddressRange range : sorted) {
      long first = Math.max(end, range.start() / pageBytes);
      end = Math.max(end, (range.end() - 1) / pageBytes + 1);
      pages.addRun(first, end);
    }
    return pages.build();
  }

  private static List<AddressRange> checked(List<AddressRange> ranges) {
    long leftBytes = MAX_BYTES;
    for (AddressRange range : ranges) {
      leftBytes -= range.lengthBytes();
      checkArgument(leftBytes >= 0, "regions of one kind may cover at most 16 GiB");
    }
    return ranges;
  }
}
