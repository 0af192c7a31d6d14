package dev.appflow.engine;

import dev.appflow.kill.KillRanker;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillConfig;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.Reason;
import dev.appflow.reclaim.MemoryState;
import dev.appflow.reclaim.Outlook;
import dev.appflow.reclaim.SwapController;
import java.util.List;
import java.util.OptionalInt;

/** Gives guided swap the ranker's forecasts, and kills what is not worth swapping. */
final class SwapRounds {
  private final KillConfig config;
  private final SwapController swap;
  private final KillRanker ranker;
  private final DyingProcesses dying;
  private final Killer killer;

  SwapRounds(
      Config config, SwapController swap, KillRanker ranker, DyingProcesses dying, Killer killer) {
    this.dying = dying;
    this.config = config.getKill();
    this.swap = swap;
    this.ranker = ranker;
    this.killer = killer;
  }

  void run(long nowMs, MemoryState memory, List<Decision> out) {
    SwapController.Round round = swap.round(nowMs, memory, outlookAt(nowMs));
    out.addAll(round.decisions());
    round.killInstead().ifPresent(reason -> kill(nowMs, reason, out));
  }

  private void kill(long nowMs, Reason reason, List<Decision> out) {
    List<RankedApp> victim = victim(nowMs, reason.getApp());
    killer.kill(nowMs, victim, victim, reason.toBuilder(), out);
  }

  /** Returns the app if it may die. As with any kill that only gains speed, it must be idle. */
  private List<RankedApp> victim(long nowMs, AppId app) {
    return killer.candidates(nowMs, config.getMinVictimBytes()).stream()
        .filter(ranked -> ranked.getApp().equals(app))
        .filter(ranked -> ranked.getTier() == KillTier.KILL_TIER_IDLE)
        .toList();
  }

  private Outlook outlookAt(long nowMs) {
    return new Outlook() {
      @Override
      public double returnProbability(AppId app) {
        return ranker.returnProbability(app);
      }

      @Override
      public OptionalInt coldLaunchMs(AppId app) {
        return ranker.coldLaunchMs(app);
      }

      @Override
      public boolean mayBeKilled(AppId app) {
        // Memory that is on its way may be enough.
        return config.getEnabled()
            && config.getUnderPressure()
            && dying.isEmpty()
            && !victim(nowMs, app).isEmpty();
      }
    };
  }
}
