package dev.appflow.kill.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A baseline: the order of AOSP's {@code CacheOomRanker} at its default settings. It ships turned
 * off, and the adjuster that Android 15 and 16 use by default never calls it.
 */
public final class CacheOomOrder {
  private static final int OLDEST_RANKED = 8;
  private static final int NEWEST_SPARED = 3;

  // Floats, as in AOSP: their rounding decides between sums that would be equal on paper.
  private static final float RECENCY_WEIGHT = 0.35f;
  private static final float RSS_WEIGHT = 0.15f;
  private static final float USES_WEIGHT = 0.5f;

  /**
   * A cached process.
   *
   * @param uses how often it has left the cached state
   */
  public record Cached(int uses, long rssBytes) {}

  private CacheOomOrder() {}

  /**
   * Returns positions in the list, first victim first.
   *
   * @param oldestFirst the cached processes, least recently used first
   * @param byRss false for a device with {@code oom_re_ranking_rss_weight} set to 0
   */
  public static int[] order(List<Cached> oldestFirst, boolean byRss) {
    int ranked = Math.max(0, Math.min(OLDEST_RANKED, oldestFirst.size() - NEWEST_SPARED));
    Integer[] positions = new Integer[ranked];
    Arrays.setAll(positions, position -> position);
    float[] scores = new float[ranked];
    addRanks(positions, RECENCY_WEIGHT, scores);
    // Each sort is stable, so ties stay as the one before left them.
    if (byRss) {
      Arrays.sort(positions, Comparator.comparingLong(p -> -oldestFirst.get(p).rssBytes()));
      addRanks(positions, RSS_WEIGHT, scores);
    }
    Arrays.sort(positions, Comparator.comparingInt(p -> oldestFirst.get(p).uses()));
    addRanks(positions, USES_WEIGHT, scores);
    Arrays.sort(positions, Comparator.comparingDouble(p -> scores[p]));

    int[] order = new int[oldestFirst.size()];
    Arrays.setAll(order, i -> i < ranked ? positions[i] : i);
    return order;
  }

  private static void addRanks(Integer[] positions, float weight, float[] scores) {
    for (int rank = 0; rank < positions.length; rank++) {
      scores[positions[rank]] += rank * weight;
    }
  }
}
