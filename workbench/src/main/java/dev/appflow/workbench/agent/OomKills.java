package dev.appflow.workbench.agent;

/**
 * Matches deaths with the kernel's count of OOM kills. Only a parent learns how a process ended, so
 * one that dies just after the count has risen is taken to be the victim.
 */
final class OomKills {
  private static final long WINDOW_MS = 3000;

  private long count = -1;
  private long unmatched;
  private long lastRiseMs;

  void observe(long nowMs, long sinceBoot) {
    if (nowMs - lastRiseMs > WINDOW_MS) {
      unmatched = 0;
    }
    if (count >= 0 && sinceBoot > count) {
      unmatched += sinceBoot - count;
      lastRiseMs = nowMs;
    }
    count = sinceBoot;
  }

  /** Returns whether a recent OOM kill accounts for one more death. */
  boolean explainsDeath() {
    boolean explains = unmatched > 0;
    unmatched -= explains ? 1 : 0;
    return explains;
  }
}
