package dev.appflow.kill.internal;

import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.util.Comparator;
import java.util.List;

/** The baseline: how stock Android scores cached processes, and how lmkd then chooses. */
public final class StockOrder {
  private static final int RUNGS = 10;
  private static final int RUNG_STEP = 10;
  private static final long MIB = 1L << 20;
  private static final int[] MINFREE_SCORES = {0, 100, 200, 250, 900, 950};
  private static final long[] MINFREE_MIB = {72, 90, 108, 126, 216, 315};

  private StockOrder() {}

  /**
   * Returns the score of a cached process with activities on OomAdjuster's default ladder.
   *
   * @param age its position among such processes, from 0 for the most recently used
   * @param count how many there are
   */
  public static int cachedScore(int age, int count) {
    int perRung = Math.max(1, (count + RUNGS - 1) / RUNGS);
    return Math.min(OomScores.CACHED_MAX, OomScores.CACHED_MIN + age / perRung * RUNG_STEP);
  }

  /**
   * Returns the processes scored {@code minScore} or above in the order in which lmkd would kill
   * them. The highest score goes first. Of equals, the least recently used goes first, which stands
   * for lmkd's "longest at that score"; at perceptible scores and below, the largest does.
   */
  public static List<ProcessInfo> lmkd(ProcessSnapshot snapshot, int minScore) {
    return snapshot.getProcessesList().stream()
        .filter(p -> p.getOomScoreAdj() >= minScore && p.getOomScoreAdj() <= 1000)
        .sorted(
            Comparator.comparingInt(ProcessInfo::getOomScoreAdj)
                .thenComparingLong(
                    p -> p.getOomScoreAdj() <= OomScores.PERCEPTIBLE ? p.getAnonBytes() : 0)
                .reversed())
        .toList();
  }

  /**
   * Returns the processes that the legacy minfree levels of a 64-bit device expose, in kill order.
   * A level applies when free memory and the file cache are both below it.
   */
  public static List<ProcessInfo> minfree(
      ProcessSnapshot snapshot, long freeBytes, long fileBytes) {
    for (int level = 0; level < MINFREE_MIB.length; level++) {
      if (Math.max(freeBytes, fileBytes) < MINFREE_MIB[level] * MIB) {
        return lmkd(snapshot, MINFREE_SCORES[level]);
      }
    }
    return List.of();
  }
}
