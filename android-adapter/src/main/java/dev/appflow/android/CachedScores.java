package dev.appflow.android;

import static dev.appflow.api.internal.OomScores.CACHED_MAX;
import static dev.appflow.api.internal.OomScores.CACHED_MIN;

import dev.appflow.api.internal.OomScores;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns a kill order into scores, of which lmkd takes the highest first. */
final class CachedScores {
  private static final int UPPER_HALF = 950;

  private CachedScores() {}

  /**
   * Returns a score for each pid. They span the cached range, as stock's do, since the legacy
   * minfree levels treat its halves differently. 900 is left to processes not yet ranked, while
   * there is room.
   */
  static Map<Integer, Integer> of(List<RunningProcess> firstVictimFirst) {
    int count = firstVictimFirst.size();
    int span = CACHED_MAX - CACHED_MIN - (count <= CACHED_MAX - CACHED_MIN ? 1 : 0);
    boolean keep = inOrderAlready(firstVictimFirst);
    Map<Integer, Integer> scores = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      RunningProcess process = firstVictimFirst.get(i);
      scores.put(
          process.pid(),
          keep ? process.appliedScore() : CACHED_MAX - i * span / Math.max(1, count - 1));
    }
    return scores;
  }

  /**
   * Then new scores would only cost a pass of the adjuster, and a message to lmkd for each. But the
   * first victim must stay above any process that Android has only just cached.
   */
  private static boolean inOrderAlready(List<RunningProcess> processes) {
    if (processes.isEmpty() || processes.get(0).appliedScore() < UPPER_HALF) {
      return false;
    }
    int above = CACHED_MAX + 1;
    for (RunningProcess process : processes) {
      if (process.appliedScore() >= above || !OomScores.isCached(process.appliedScore())) {
        return false;
      }
      above = process.appliedScore();
    }
    return true;
  }
}
