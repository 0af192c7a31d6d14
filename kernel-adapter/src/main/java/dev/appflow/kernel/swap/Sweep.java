package dev.appflow.kernel.swap;

import java.util.Arrays;
import java.util.List;

/** Goes through sets of pages in turn, a slice at a time. */
final class Sweep {
  /** A prefetch waits for at most one slice of other work. */
  static final long SLICE_BYTES = 2 << 20;

  /** How far a sweep has come. It stays valid for later versions of the same sets. */
  record Position(int set, long page) {
    static final Position START = new Position(0, 0);
  }

  private final List<PageSet> sets;
  private final int pageBytes;
  private int set;
  private long page;

  Sweep(List<PageSet> sets, Position from, int pageBytes) {
    this.sets = sets;
    this.pageBytes = pageBytes;
    set = from.set();
    page = from.page();
  }

  Position position() {
    return new Position(set, page);
  }

  /** Returns the address and length of each range in the next slice; none at the end. */
  long[] next(long maxBytes) {
    long leftPages = (Math.min(maxBytes, SLICE_BYTES) + pageBytes - 1) / pageBytes;
    long[] ranges = new long[2 * (int) leftPages];
    int count = 0;
    while (leftPages > 0 && set < sets.size()) {
      long first = sets.get(set).next(page);
      if (first == PageSet.NONE) {
        set++;
        page = 0;
      } else {
        page = sets.get(set).runEnd(first, first + leftPages);
        leftPages -= page - first;
        ranges[count++] = first * pageBytes;
        ranges[count++] = (page - first) * pageBytes;
      }
    }
    return Arrays.copyOf(ranges, count);
  }
}
