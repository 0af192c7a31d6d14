package dev.appflow.workbench.cli;

import dev.appflow.kill.Victims;
import dev.appflow.proto.KillOrder;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.RankedApp;
import dev.appflow.workbench.dump.dumpsys.Tier;
import dev.appflow.workbench.explain.EventWords;
import dev.appflow.workbench.rank.CapturedProcess;
import dev.appflow.workbench.rank.Footprint;
import dev.appflow.workbench.rank.PastUse;
import dev.appflow.workbench.rank.Ranking;
import dev.appflow.workbench.rank.RunningApp;
import java.util.ArrayList;
import java.util.List;

/** Puts into words why an app is where it is. The numbers are the ranker's. */
final class RankReasons {
  private RankReasons() {}

  static String ranked(RunningApp app, Ranking ranking) {
    RankedApp appraisal = app.appraisal().orElseThrow();
    boolean sized = app.sizeSource() != Footprint.Source.UNKNOWN;
    List<String> parts = new ArrayList<>(List.of(use(appraisal, ranking.pastUse())));
    boolean byCost = ranking.order() != KillOrder.KILL_ORDER_NET_FREED;
    if (byCost && appraisal.getReturnProbability() > 0) {
      parts.add(
          Words.format(
              "%.0f%% chance of a return, so %.0f ms of waiting to expect",
              100 * appraisal.getReturnProbability(), Victims.expectedCostMs(appraisal)));
    } else {
      parts.add(
          sized
              ? Words.mib((double) appraisal.getNetFreedBytes()) + " stays free after a relaunch"
              : "size unknown, so placed by age");
    }
    if (app.cachedProcesses().size() < app.processes().size()) {
      parts.add("only its cached processes go");
    }
    if (sized && !app.engineMayKill()) {
      parts.add("small, so left to lmkd");
    }
    return String.join("; ", parts);
  }

  /** Returns the stable name of what protects the app. */
  static String protection(RunningApp app) {
    return EventWords.key(app.isPrevious() ? Tier.PREVIOUS : app.processes().get(0).tier(), "");
  }

  static String spared(RunningApp app) {
    if (app.isPrevious()) {
      return "the previous app, or the last one opened";
    }
    CapturedProcess process = app.processes().get(0);
    boolean isMain = process.name().equals(app.id().getPackageName());
    return state(process) + (isMain ? "" : " (" + process.name() + ")");
  }

  private static String use(RankedApp app, PastUse past) {
    if (!app.hasIdleMs()) {
      return past.source() == PastUse.Source.HISTORY ? "not opened in the history" : "no known use";
    }
    String time = Words.duration((double) app.getIdleMs());
    return app.getTier() == KillTier.KILL_TIER_RECENTLY_USED
        ? "deferred, as used " + time + " ago"
        : "idle for " + time;
  }

  private static String state(CapturedProcess process) {
    return switch (process.tier()) {
      case NATIVE, SYSTEM -> "a system process";
      case PERSISTENT -> "persistent";
      case PERSISTENT_SERVICE -> "serves a persistent process";
      case FOREGROUND -> "in the foreground";
      case VISIBLE -> "visible, or serves what is";
      case PERCEPTIBLE, PERCEPTIBLE_MEDIUM, PERCEPTIBLE_LOW -> "perceptible";
      case BACKUP -> "being backed up";
      case HEAVY_WEIGHT -> "heavy-weight";
      case SERVICE, OLD_SERVICE -> "scored as a service, not as cached";
      case HOME -> "the home screen";
      case PREVIOUS -> "the previous app";
      case CACHED -> "held back by the ranker";
      case UNKNOWN -> unknown(process);
    };
  }

  private static String unknown(CapturedProcess process) {
    if (process.score().isPresent()) {
      return "has no score yet, so may be starting";
    }
    return process.tierName().isEmpty()
        ? "its importance is not captured"
        : "in the vendor's own tier, " + process.tierName();
  }
}
