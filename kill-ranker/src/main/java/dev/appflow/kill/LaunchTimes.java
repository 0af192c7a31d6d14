package dev.appflow.kill;

import dev.appflow.proto.AppHabits;
import dev.appflow.proto.LaunchKind;
import java.util.OptionalInt;

/** How long one app takes to start, cold and hot, as moving averages. */
final class LaunchTimes {
  private static final int UNKNOWN = -1;

  /** Until a cold start is timed. Assumed: an ordinary app's, on a mid-range phone. */
  static final int USUAL_PENALTY_MS = 600;

  /** However fast it starts, a killed app has lost the user's place. */
  private static final int MIN_PENALTY_MS = 100;

  private int coldMs;
  private int hotMs;

  LaunchTimes(AppHabits stored) {
    coldMs = stored.hasColdLaunchMs() ? stored.getColdLaunchMs() : UNKNOWN;
    hotMs = stored.hasHotLaunchMs() ? stored.getHotLaunchMs() : UNKNOWN;
  }

  void add(LaunchKind kind, long tookMs, long timeoutMs) {
    boolean cold = kind == LaunchKind.LAUNCH_KIND_COLD;
    if (tookMs >= timeoutMs) {
      // It may have waited for something else, such as an unlock; or the app is that slow.
      coldMs = cold && coldMs == UNKNOWN ? (int) timeoutMs : coldMs;
    } else if (cold) {
      coldMs = average(coldMs, (int) tookMs);
    } else if (kind != LaunchKind.LAUNCH_KIND_WARM) {
      hotMs = average(hotMs, (int) tookMs);
    }
  }

  /** Returns how much longer the user waits for the app if it has been killed. */
  int penaltyMs() {
    return coldMs == UNKNOWN
        ? USUAL_PENALTY_MS
        : Math.max(MIN_PENALTY_MS, coldMs - Math.max(0, hotMs));
  }

  OptionalInt coldMs() {
    return coldMs == UNKNOWN ? OptionalInt.empty() : OptionalInt.of(coldMs);
  }

  void store(AppHabits.Builder habits) {
    if (coldMs != UNKNOWN) {
      habits.setColdLaunchMs(coldMs);
    }
    if (hotMs != UNKNOWN) {
      habits.setHotLaunchMs(hotMs);
    }
  }

  private static int average(int soFarMs, int latestMs) {
    return soFarMs == UNKNOWN ? latestMs : (3 * soFarMs + latestMs) / 4;
  }
}
