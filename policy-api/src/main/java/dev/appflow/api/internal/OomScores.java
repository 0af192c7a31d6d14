package dev.appflow.api.internal;

import dev.appflow.proto.ProcessInfo;

/** The {@code oom_score_adj} values of Android's {@code ProcessList} that the policies refer to. */
public final class OomScores {
  public static final int FOREGROUND = 0;
  public static final int PERCEPTIBLE = 200;
  public static final int SERVICE = 500;
  public static final int PREVIOUS = 700;
  public static final int CACHED_MIN = 900;
  public static final int CACHED_MAX = 999;

  private OomScores() {}

  /** Returns whether the process is the previous app's. Android 16 can spread those up to 799. */
  public static boolean isPrevious(ProcessInfo process) {
    return isPrevious(process.getOomScoreAdj());
  }

  private static boolean isPrevious(int score) {
    return score >= PREVIOUS && score < PREVIOUS + 100;
  }

  /** Returns whether nothing uses a process of this score: it is cached, or the previous app's. */
  public static boolean isIdle(int score) {
    return isCached(score) || isPrevious(score);
  }

  /**
   * Returns whether the process is cached. One whose score is not yet assigned (1001) is not: it
   * may be the one that is starting.
   */
  public static boolean isCached(ProcessInfo process) {
    return isCached(process.getOomScoreAdj());
  }

  /** As {@link #isCached(ProcessInfo)}, for a bare score. */
  public static boolean isCached(int score) {
    return score >= CACHED_MIN && score <= CACHED_MAX;
  }
}
