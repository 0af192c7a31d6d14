package dev.appflow.workbench.timeline;

import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Restart;
import java.util.regex.Pattern;

/** The thresholds by which kills are judged. They are choices, not Android's. */
public final class KillRules {
  /** A process that restarts itself this soon takes its memory back, and costs a start too. */
  public static final long SELF_RETURN_MS = 60_000;

  /** A user who is back this soon was still using the app, and pays with a cold launch. */
  public static final long USER_RETURN_MS = 300_000;

  public static final int LOOP_KILLS = 3;
  public static final long LOOP_GAP_MS = 60_000;
  public static final int STORM_KILLS = 5;
  public static final long STORM_WINDOW_MS = 10_000;

  /** Vendors wrap Android's reasons: "DHA:empty #37", "iAwareR[LowMemQuick](cch-empty)". */
  private static final Pattern SAVES_MEMORY =
      Pattern.compile("(?i)(^|[:(\\[-])(empty|cached|too many|trim|swap low|low ?mem)");

  private KillRules() {}

  /** Whether it was killed to save memory, and came back too soon for that to help. */
  public static boolean isNeedless(Kill kill) {
    Restart restart = kill.restart().orElse(null);
    return restart != null
        && restart.afterMs() >= 0
        && restart.afterMs() <= (isByUser(restart) ? USER_RETURN_MS : SELF_RETURN_MS)
        && isForMemory(kill);
  }

  public static boolean isByUser(Restart restart) {
    return restart.cause() == Restart.Cause.ACTIVITY;
  }

  public static boolean isUnderPressure(Kill kill) {
    return kill.killer() != Kill.Killer.ACTIVITY_MANAGER;
  }

  /**
   * ActivityManager's limits on idle processes count; a force stop, a crash or a swipe does not.
   */
  static boolean isForMemory(Kill kill) {
    return isUnderPressure(kill) || SAVES_MEMORY.matcher(kill.reason()).find();
  }
}
