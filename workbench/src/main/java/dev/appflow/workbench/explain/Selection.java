package dev.appflow.workbench.explain;

import com.google.common.collect.Iterables;
import com.google.protobuf.Message;
import dev.appflow.api.AppIds;
import dev.appflow.api.Explanations;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.ReasonCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which events and decisions are shown.
 *
 * @param all whether routine ones are
 * @param app a package, or one user's copy as in {@code u10/com.example}; null for every app
 */
public record Selection(boolean all, @Nullable String app) {
  /** Returns whether the event is shown even if none of its decisions is. */
  boolean shows(Event event) {
    boolean notable =
        event.hasLaunchStarted()
            || event.hasProcessDied()
            || event.hasPackageChanged()
            || event.hasBooted();
    return (all || notable) && (app == null || isAboutApp(event));
  }

  boolean shows(Event cause, Decision decision) {
    boolean routine =
        decision.hasTouch()
            || decision.getReason().getCode() == ReasonCode.REASON_CODE_KEEP_HEADROOM;
    boolean fault = decision.getReason().getCode() == ReasonCode.REASON_CODE_ENGINE_FAULT;
    return (all || !routine)
        && (app == null
            || fault
            || namesApp(decision)
            || (isAboutApp(cause) && !decision.hasKillRanking()));
  }

  /** Returns whether one app is asked for, and the message names it. */
  boolean namesApp(Message message) {
    return app != null && Mentions.in(message).stream().anyMatch(this::isApp);
  }

  /**
   * Returns the decision in words. Unless all is shown, a ranking is cut to the app of interest.
   */
  public String explain(Decision decision) {
    List<RankedApp> ranked = decision.getKillRanking().getAppsList();
    if (all || ranked.size() < 2) {
      return Explanations.explain(decision);
    }
    int index = Math.max(0, Iterables.indexOf(ranked, entry -> isApp(entry.getApp())));
    Decision cut =
        decision.toBuilder()
            .setKillRanking(KillRanking.newBuilder().addApps(ranked.get(index)))
            .build();
    return Explanations.explain(cut) + " (place " + (index + 1) + " of " + ranked.size() + ")";
  }

  private boolean isAboutApp(Event event) {
    return !event.hasProcessSnapshot() && namesApp(event);
  }

  private boolean isApp(AppId id) {
    return id.getPackageName().equals(app) || AppIds.describe(id).equals(app);
  }
}
