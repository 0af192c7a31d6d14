package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;

import dev.appflow.api.internal.ProcessTable;
import dev.appflow.kill.KillRanker;
import dev.appflow.kill.Victims;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Kill;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.KillerCheckpoint;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import java.util.ArrayList;
import java.util.List;

/** Turns the ranker's order into decisions: the ranking that lmkd follows, and kills. */
final class Killer {
  private final KillRanker ranker;
  private final DyingProcesses dying;
  private List<RankedApp> published = List.of();

  /** Until a sample says otherwise, swapped memory is taken to free nothing. */
  private double swapRamShare;

  Killer(KillRanker ranker, DyingProcesses dying) {
    this.ranker = ranker;
    this.dying = dying;
  }

  void setSwapRamShare(double share) {
    swapRamShare = share;
  }

  void died(long nowMs, ProcessInfo process) {
    dying.died(nowMs, process.getPid(), ProcessTable.ramBytes(process, swapRamShare));
  }

  /** Emits the ranking if its order is no longer the one that the device has. */
  void publishRanking(long nowMs, List<Decision> out) {
    KillRanking ranking = ranker.rank(nowMs, swapRamShare);
    if (!sameOrder(ranking.getAppsList(), published)) {
      published = ranking.getAppsList();
      out.add(
          Decision.newBuilder()
              .setReason(
                  because(
                      ReasonCode.REASON_CODE_PROCESSES_CHANGED,
                      figure("cached_apps", ranking.getAppsCount())))
              .setKillRanking(ranking)
              .build());
    }
  }

  /** Returns the apps that may be killed and are not dying already, in rank order. */
  List<RankedApp> candidates(long nowMs, long minBytes) {
    List<RankedApp> candidates =
        new ArrayList<>(Victims.permitted(ranker.rank(nowMs, swapRamShare), minBytes));
    candidates.removeIf(
        app -> app.getProcessesList().stream().anyMatch(p -> dying.isSpokenFor(p.getPid())));
    return candidates;
  }

  void kill(
      long nowMs,
      List<RankedApp> victims,
      List<RankedApp> candidates,
      Reason.Builder reason,
      List<Decision> out) {
    for (RankedApp victim : victims) {
      Kill.Builder kill = Kill.newBuilder().setVictim(victim);
      candidates.stream()
          .filter(app -> !victims.contains(app))
          .findFirst()
          .ifPresent(kill::setRunnerUp);
      dying.ordered(nowMs, victim);
      out.add(Decision.newBuilder().setReason(reason).setKill(kill).build());
    }
  }

  KillerCheckpoint checkpoint() {
    return KillerCheckpoint.newBuilder()
        .setPublished(KillRanking.newBuilder().addAllApps(published))
        .setSwapRamShare(swapRamShare)
        .build();
  }

  void restore(KillerCheckpoint saved) {
    published = saved.getPublished().getAppsList();
    swapRamShare = saved.getSwapRamShare();
  }

  private static boolean sameOrder(List<RankedApp> a, List<RankedApp> b) {
    if (a.size() != b.size()) {
      return false;
    }
    for (int i = 0; i < a.size(); i++) {
      if (!a.get(i).getApp().equals(b.get(i).getApp())
          || !ProcessTable.pids(a.get(i).getProcessesList())
              .equals(ProcessTable.pids(b.get(i).getProcessesList()))) {
        return false;
      }
    }
    return true;
  }
}
