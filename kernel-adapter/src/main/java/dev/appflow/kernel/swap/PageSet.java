package dev.appflow.kernel.swap;

import java.util.Arrays;
import java.util.function.LongBinaryOperator;

/**
 * An immutable set of page numbers, as a sparse bitmap. However scattered its pages are, it takes
 * at most 64 KiB for each GiB of 4 KiB pages that it spans.
 */
final class PageSet {
  static final PageSet EMPTY = new Builder().build();

  /** The answer of {@link #next} past the last page. */
  static final long NONE = Long.MAX_VALUE;

  /** Ascending. Page {@code 64 * blocks[i] + b} is in the set if {@code bits[i]} has bit b. */
  private final long[] blocks;

  private final long[] bits;

  private PageSet(long[] blocks, long[] bits) {
    this.blocks = blocks;
    this.bits = bits;
  }

  long size() {
    long pages = 0;
    for (long word : bits) {
      pages += Long.bitCount(word);
    }
    return pages;
  }

  boolean isEmpty() {
    return blocks.length == 0;
  }

  PageSet plus(PageSet other) {
    return combine(other, (a, b) -> a | b);
  }

  PageSet minus(PageSet other) {
    return combine(other, (a, b) -> a & ~b);
  }

  PageSet within(PageSet other) {
    return combine(other, (a, b) -> a & b);
  }

  /** Returns one of so many parts into which the set falls by address, in stripes of 64 pages. */
  PageSet stripe(int index, int count) {
    Builder stripe = new Builder();
    for (int i = 0; i < blocks.length; i++) {
      stripe.addBits(blocks[i], blocks[i] % count == index ? bits[i] : 0);
    }
    return stripe.build();
  }

  /** Returns its first page from this one on, or {@link #NONE}. */
  long next(long page) {
    int found = Arrays.binarySearch(blocks, page >> 6);
    if (found >= 0 && bits[found] >>> page != 0) {
      return page + Long.numberOfTrailingZeros(bits[found] >>> page);
    }
    int i = found >= 0 ? found + 1 : -found - 1;
    return i == blocks.length ? NONE : (blocks[i] << 6) + Long.numberOfTrailingZeros(bits[i]);
  }

  /** Returns the first page from this one on that it lacks, or the limit if that comes sooner. */
  long runEnd(long page, long limit) {
    long end = page;
    int i = Arrays.binarySearch(blocks, page >> 6);
    for (; end < limit && i >= 0 && i < blocks.length && blocks[i] == end >> 6; i++) {
      long gaps = ~bits[i] >>> end;
      if (gaps != 0) {
        return Math.min(limit, end + Long.numberOfTrailingZeros(gaps));
      }
      end = (blocks[i] + 1) << 6;
    }
    return Math.min(limit, end);
  }

  private PageSet combine(PageSet other, LongBinaryOperator operator) {
    Builder result = new Builder();
    for (int i = 0, j = 0; i < blocks.length || j < other.blocks.length; ) {
      long mine = i < blocks.length ? blocks[i] : NONE;
      long theirs = j < other.blocks.length ? other.blocks[j] : NONE;
      long block = Math.min(mine, theirs);
      result.addBits(
          block,
          operator.applyAsLong(
              mine == block ? bits[i++] : 0, theirs == block ? other.bits[j++] : 0));
    }
    return result.build();
  }

  /** Takes pages in ascending order. */
  static final class Builder {
    private long[] blocks = new long[16];
    private long[] bits = new long[16];
    private int count;

    void add(long page) {
      addBits(page >> 6, 1L << page);
    }

    void addRun(long first, long end) {
      for (long page = first; page < end; page = (page | 63) + 1) {
        long pages = Math.min(end, (page | 63) + 1) - page;
        addBits(page >> 6, (-1L >>> (64 - pages)) << page);
      }
    }

    PageSet build() {
      return new PageSet(Arrays.copyOf(blocks, count), Arrays.copyOf(bits, count));
    }

    private void addBits(long block, long word) {
      if (word == 0) {
        return;
      }
      if (count == 0 || blocks[count - 1] != block) {
        if (count == blocks.length) {
          blocks = Arrays.copyOf(blocks, 2 * count);
          bits = Arrays.copyOf(bits, 2 * count);
        }
        blocks[count++] = block;
      }
      bits[count - 1] |= word;
    }
  }
}
