package dev.appflow.api;

import static java.util.stream.Collectors.joining;

import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Figure;
import dev.appflow.proto.Kill;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.Reason;
import java.util.Locale;

/**
 * Puts decisions into words for logs. The wording may change; parse the messages instead.
 * Thread-safe.
 */
public final class Explanations {
  private Explanations() {}

  /** Returns what was decided, why, and on which numbers. */
  public static String explain(Decision decision) {
    return action(decision) + " because " + reason(decision.getReason());
  }

  private static String action(Decision d) {
    return switch (d.getActionCase()) {
      case PRELOAD ->
          "preload "
              + ranges(d.getPreload().getRanges(), d.getPreload().getApp())
              + " "
              + words(d.getPreload().getPhase(), "PRELOAD_PHASE_");
      case CANCEL_PRELOAD -> "stop preloading " + AppIds.describe(d.getCancelPreload().getApp());
      case TOUCH -> "touch the pages of " + d.getTouch().getAppsCount() + " apps";
      case PROTECT -> "protect " + ranges(d.getProtect().getRanges(), d.getProtect().getApp());
      case RELEASE ->
          "release what was loaded for "
              + AppIds.describe(d.getRelease().getApp())
              + " "
              + words(d.getRelease().getPhase(), "PRELOAD_PHASE_");
      case SET_RECLAIM_MODE ->
          "set reclaim to "
              + words(d.getSetReclaimMode().getMode(), "RECLAIM_MODE_")
              + " (free_target_bytes="
              + d.getSetReclaimMode().getFreeTargetBytes()
              + ")";
      case KILL_RANKING ->
          d.getKillRanking().getAppsList().stream()
              .map(Explanations::ranked)
              .collect(joining(", ", "rank [", "]"));
      case KILL -> kill(d.getKill());
      case RECORD_PROFILE -> "record " + AppIds.describe(d.getRecordProfile().getApp());
      case ADVISE_SWAP -> advice(d.getAdviseSwap());
      case NOTICE -> "take note";
      case ACTION_NOT_SET -> "do something that this release does not know";
    };
  }

  private static String advice(AdviseSwap advice) {
    String process = AppIds.describe(advice.getApp()) + " (pid " + advice.getPid() + ")";
    return switch (advice.getAdvice()) {
      case SWAP_ADVICE_PAGE_OUT_COLD ->
          "page out " + advice.getBytes() + " cold bytes of " + process;
      case SWAP_ADVICE_PAGE_OUT_ALL ->
          "page out " + advice.getBytes() + " bytes, hot ones too, of " + process;
      case SWAP_ADVICE_REFRESH -> "refresh the hot pages of " + process;
      case SWAP_ADVICE_PREFETCH -> "prefetch the launch pages of " + process;
      case SWAP_ADVICE_LEARN -> "learn the launch pages of " + process;
      case SWAP_ADVICE_STOP -> "stop guiding the swap of " + process;
      case SWAP_ADVICE_UNSPECIFIED -> "give advice that this release does not know to " + process;
    };
  }

  private static String kill(Kill kill) {
    String spared = kill.hasRunnerUp() ? " rather than " + ranked(kill.getRunnerUp()) : "";
    return "kill " + ranked(kill.getVictim()) + spared;
  }

  /** Returns an app of a ranking, with the tier and the numbers that placed it. */
  public static String ranked(RankedApp app) {
    return String.format(
        Locale.ROOT,
        "%s (%s, freed_now_bytes=%d, net_freed_bytes=%d, idle_ms=%s, return_probability=%.2f, cold_penalty_ms=%d)",
        AppIds.describe(app.getApp()),
        words(app.getTier(), "KILL_TIER_"),
        app.getFreedNowBytes(),
        app.getNetFreedBytes(),
        app.hasIdleMs() ? Long.toString(app.getIdleMs()) : "unknown",
        app.getReturnProbability(),
        app.getColdPenaltyMs());
  }

  private static String ranges(RangeList ranges, AppId app) {
    return ranges.getTotalBytes() + " bytes of " + AppIds.describe(app);
  }

  private static String reason(Reason reason) {
    StringBuilder text = new StringBuilder(words(reason.getCode(), "REASON_CODE_"));
    if (reason.hasApp()) {
      text.append(", ").append(AppIds.describe(reason.getApp()));
    }
    for (Figure figure : reason.getFiguresList()) {
      text.append(", ").append(figure.getName()).append('=').append(figure.getValue());
    }
    if (reason.hasDetail()) {
      text.append(": ").append(reason.getDetail());
    }
    return text.toString();
  }

  private static String words(Enum<?> value, String prefix) {
    return value.name().substring(prefix.length()).replace('_', ' ').toLowerCase(Locale.ROOT);
  }
}
