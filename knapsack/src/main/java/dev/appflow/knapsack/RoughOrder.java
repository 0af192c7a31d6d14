package dev.appflow.knapsack;

import java.util.Arrays;

/**
 * Orders items by falling key, to within a bucket of keys. It is a counting sort: unlike a
 * comparison sort or a quickselect, it has no branches to mispredict.
 */
final class RoughOrder {
  /** Keys that differ by less than 2^8 are in the same bucket, or in neighbours. */
  private static final int MIN_BUCKET_BITS = 8;

  private int[] items = {};
  private int[] bucketStart = {};
  private int bucketCount;
  private int bucketBits;
  private long maxKey;

  /** Makes room for this many items. */
  void reserve(int count) {
    if (items.length <= count) {
      items = new int[count + 1];
      bucketStart = new int[count + 2];
    }
  }

  /** Orders the items {@code from} up to {@code to}, whose keys are within the limits given. */
  void arrange(long[] keys, int from, int to, long minKey, long newMaxKey) {
    long range = Math.max(0, newMaxKey - minKey);
    long keysPerItem = range / Math.max(1, to - from);
    maxKey = newMaxKey;
    bucketBits = Math.max(MIN_BUCKET_BITS, Long.SIZE - Long.numberOfLeadingZeros(keysPerItem));
    bucketCount = (int) (range >> bucketBits) + 1;

    int[] starts = bucketStart;
    Arrays.fill(starts, 0, bucketCount + 1, 0);
    for (int item = from; item < to; item++) {
      starts[bucket(keys[item])]++;
    }
    int total = 0;
    for (int bucket = 0; bucket <= bucketCount; bucket++) {
      total += starts[bucket];
      starts[bucket] = total;
    }
    for (int item = to - 1; item >= from; item--) {
      items[--starts[bucket(keys[item])]] = item;
    }
  }

  int itemAt(int rank) {
    return items[rank];
  }

  /** Sorts the key's bucket and its two neighbours exactly. */
  void sortAround(long key, Shellsort.Order order) {
    int from = bucketStart[Math.max(0, bucket(key) - 1)];
    int to = bucketStart[Math.min(bucketCount, bucket(key) + 2)];
    Shellsort.touchUp(items, from, to, order);
  }

  private int bucket(long key) {
    return (int) ((maxKey - key) >> bucketBits);
  }
}
