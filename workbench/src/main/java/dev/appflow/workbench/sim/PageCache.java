package dev.appflow.workbench.sim;

import java.util.List;

/**
 * Linux's two-list file cache: a second use activates a chunk, and only inactive ones are evicted.
 */
final class PageCache {
  private final LruList active = new LruList();
  private final LruList inactive = new LruList();

  /** Protected chunks that reclaim has met and skipped. */
  private final LruList skipped = new LruList();

  private final double activeToInactiveRatio;
  private final long shadowBytes;
  private long evictedBytes;
  private long refaultedBytes;

  /**
   * Creates an empty cache.
   *
   * @param activeToInactiveRatio 0 for Linux's, which grows with the cache
   * @param shadowBytes how many further bytes may be evicted before an eviction is forgotten
   */
  PageCache(double activeToInactiveRatio, long shadowBytes) {
    this.activeToInactiveRatio = activeToInactiveRatio;
    this.shadowBytes = shadowBytes;
  }

  /**
   * Adds a chunk. As in Linux's {@code workingset_refault}, one that left so recently that it could
   * have stayed, in place of active or swappable pages, comes back active.
   */
  void add(Chunk chunk, long swappableBytes) {
    long distanceBytes = evictedBytes - chunk.evictedAtBytes;
    boolean refault = chunk.evictedAtBytes >= 0 && distanceBytes < shadowBytes;
    if (refault) {
      refaultedBytes += chunk.bytes;
    }
    boolean activated = refault && distanceBytes <= active.bytes() + swappableBytes;
    chunk.wasActive &= activated;
    chunk.referenced = false;
    (activated ? active : inactive).push(chunk);
  }

  void use(Chunk chunk) {
    if (chunk.referenced) {
      active.push(chunk);
    }
    chunk.referenced = true;
  }

  /**
   * Uses the cached chunk at this position, and returns the next position. Chunks that were last
   * used together are still neighbours, so those that follow it are used with it, in one move.
   */
  int useStretch(List<Chunk> chunks, int position) {
    Chunk first = chunks.get(position);
    int next = position + 1;
    if (first.list != active || !first.referenced) {
      use(first);
      return next;
    }
    Chunk last = first;
    while (next < chunks.size() && chunks.get(next) == last.newer && last.newer.referenced) {
      last = chunks.get(next++);
    }
    active.renew(first, last);
    return next;
  }

  /** Evicts the coldest chunk and returns its size; zero if none can go. */
  long evictOne(long nowUs) {
    while (true) {
      while (!active.isEmpty() && active.bytes() > activeRatio() * inactive.bytes()) {
        active.oldest().referenced = false;
        active.oldest().wasActive = true;
        inactive.push(active.oldest());
      }
      if (inactive.isEmpty()) {
        return 0;
      }
      Chunk chunk = inactive.oldest();
      if (chunk.guarded) {
        skipped.push(chunk);
      } else if (chunk.readyUs > nowUs) {
        return 0;
      } else {
        LruList.unlink(chunk);
        evictedBytes += chunk.bytes;
        chunk.evictedAtBytes = evictedBytes;
        return chunk.bytes;
      }
    }
  }

  /** After {@code inactive_is_low}. */
  private double activeRatio() {
    if (activeToInactiveRatio > 0) {
      return activeToInactiveRatio;
    }
    return Math.max(1, Math.floor(Math.sqrt(10.0 * (bytes() >> 30))));
  }

  void unguard(Chunk chunk) {
    chunk.guarded = false;
    if (chunk.list == skipped) {
      active.push(chunk);
    }
  }

  /** The last resort before running out of memory. Returns whether it gave anything back. */
  boolean unguardSkipped() {
    boolean any = !skipped.isEmpty();
    while (!skipped.isEmpty()) {
      unguard(skipped.oldest());
    }
    return any;
  }

  long bytes() {
    return active.bytes() + inactive.bytes() + skipped.bytes();
  }

  long countBytes() {
    return active.countBytes() + inactive.countBytes() + skipped.countBytes();
  }

  long refaultedBytes() {
    return refaultedBytes;
  }
}
