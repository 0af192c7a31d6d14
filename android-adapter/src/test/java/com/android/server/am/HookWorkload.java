package com.android.server.am;

import com.android.server.am.HostedActivityManager.Adjuster;
import dev.appflow.android.PostedRanking;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** 64 real process records, all cached and all ranked: the most work that the hook can have. */
final class HookWorkload {
  private static final int PROCESSES = 64;
  private static final MethodHandle ASSIGN;
  private static final VarHandle CURRENT_SCORE;

  static {
    try {
      ASSIGN =
          MethodHandles.lookup()
              .unreflect(
                  Members.method(
                      OomAdjuster.class, 1, "assignCachedAdjIfNecessary", "applyLruAdjust"));
      CURRENT_SCORE =
          MethodHandles.privateLookupIn(ProcessStateRecord.class, MethodHandles.lookup())
              .findVarHandle(ProcessStateRecord.class, "mCurAdj", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("AOSP's assignment was not found", e);
    }
  }

  /** First victim first. */
  final List<Integer> order = new ArrayList<>();

  private final HostedActivityManager am = new HostedActivityManager(Adjuster.usual());
  private final ArrayList<ProcessRecord> lru;

  HookWorkload() {
    for (int i = 0; i < PROCESSES; i++) {
      order.add(am.start("app" + i, /* withActivity= */ i % 2 == 0));
    }
    am.updateAll();
    am.updateAll();
    Outside.CLOCK_MS.addAndGet(1000);
    Collections.shuffle(order, new Random(1));
    PostedRanking ranking = new PostedRanking();
    ranking.post(new AppFlowProcesses(am.service).snapshot(), order);
    AppFlowHook.follow(ranking.board);
    lru = new ArrayList<>(am.lru());
  }

  /** Gives each the score that the next step finds in a real pass, with a plain store. */
  void reset(int score) {
    for (int i = 0; i < lru.size(); i++) {
      CURRENT_SCORE.set(lru.get(i).mState, score);
    }
  }

  void assign() throws Throwable {
    ASSIGN.invokeExact(am.adjuster, lru);
  }

  void hook() {
    for (int i = lru.size() - 1; i >= 0; i--) {
      AppFlowHook.rescore(lru.get(i));
    }
  }

  List<Integer> scoresInRankOrder() {
    return order.stream().map(pid -> am.record(pid).mState.getCurAdj()).toList();
  }
}
