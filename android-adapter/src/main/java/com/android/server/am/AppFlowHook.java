package com.android.server.am;

import android.annotation.Nullable;
import android.app.ActivityManager;
import com.android.server.am.CachedAppOptimizer.CompactSource;
import dev.appflow.android.ScoreBoard;

/**
 * AppFlow's two lines in the activity manager. The one in CachedAppOptimizer turns compaction down.
 * The one in OomAdjuster swaps a cached process's score for the ranked one, as the score is about
 * to be applied.
 *
 * <p>Every score passes that point on its way to lmkd, whichever ladder or shortcut computed it. It
 * leaves the raw score alone, and a full pass without a ranking is exactly stock.
 */
public final class AppFlowHook {
  private static volatile @Nullable ScoreBoard board;

  private AppFlowHook() {}

  /** Says where rankings are posted. Until it is called, and with null, the hooks do nothing. */
  public static void follow(@Nullable ScoreBoard next) {
    board = next;
  }

  /** Runs under the activity manager's two locks, so it must not wait, allocate or throw. */
  static void rescore(ProcessRecord app) {
    ScoreBoard scores = board;
    if (scores == null || !scores.isPosted()) {
      return;
    }
    try {
      ProcessStateRecord state = app.mState;
      if (!isCached(state)) {
        scores.sawUncached(app.getPid());
        return;
      }
      int score = scores.scoreOfCached(app.getPid(), usedAtUptimeMs(app, state));
      if (score != ScoreBoard.STOCK) {
        state.setCurAdj(score);
      }
    } catch (Throwable fault) {
      scores.hookFailed(fault);
    }
  }

  /**
   * Returns whether to drop a compaction: the one that follows a freeze, while guided swap does
   * that job. It runs under the process lock, and only reads fields.
   */
  static boolean skipsCompaction(ProcessRecord app, CompactSource source) {
    ScoreBoard scores = board;
    return source == CompactSource.APP
        && scores != null
        && scores.guidesSwap()
        && isCached(app.mState);
  }

  /** Both scores must be: BIND_ABOVE_CLIENT lifts a process in use to 900, and a cap lowers one. */
  static boolean isCached(ProcessStateRecord state) {
    return isCached(state.getCurAdj()) && isCached(state.getCurRawAdj());
  }

  static boolean isCached(int score) {
    return score >= ProcessList.CACHED_APP_MIN_ADJ && score <= ProcessList.CACHED_APP_MAX_ADJ;
  }

  private static long usedAtUptimeMs(ProcessRecord app, ProcessStateRecord state) {
    // The time on top is written only after this hook, in the pass in which the process leaves it.
    return state.getSetProcState() <= ActivityManager.PROCESS_STATE_TOP
        ? Long.MAX_VALUE
        : Math.max(app.getStartUptime(), state.getLastTopTime());
  }
}
