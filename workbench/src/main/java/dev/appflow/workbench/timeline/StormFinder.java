package dev.appflow.workbench.timeline;

import dev.appflow.workbench.dump.logcat.Kill;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Finds the stretches in which kills under pressure came thick and fast. */
final class StormFinder {
  private record Seen(long timeMs, long bytes) {}

  private final List<Episode> storms = new ArrayList<>();
  private final Deque<Seen> window = new ArrayDeque<>();

  /** How many of the window's latest kills are in no storm. */
  private int loose;

  void take(Kill kill) {
    if (!KillRules.isUnderPressure(kill) || kill.timeMs().isEmpty()) {
      return;
    }
    long timeMs = kill.timeMs().getAsLong();
    if (!window.isEmpty() && timeMs < window.getLast().timeMs) {
      window.clear();
    }
    window.addLast(new Seen(timeMs, kill.rssBytes().orElse(0)));
    while (window.size() > KillRules.STORM_KILLS
        || timeMs - window.getFirst().timeMs > KillRules.STORM_WINDOW_MS) {
      window.removeFirst();
    }
    loose = Math.min(loose + 1, window.size());
    if (window.size() == KillRules.STORM_KILLS) {
      addLooseKills();
    }
  }

  List<Episode> storms() {
    return storms;
  }

  /** A window that shares a kill with the last storm continues it. */
  private void addLooseKills() {
    long firstMs = window.getFirst().timeMs;
    Episode storm =
        loose < window.size()
            ? storms.remove(storms.size() - 1)
            : new Episode(firstMs, firstMs, 0, 0, 0, "");
    int counted = window.size() - loose;
    for (Seen kill : window) {
      if (counted-- <= 0) {
        storm = storm.extendedTo(kill.timeMs, kill.bytes);
      }
    }
    storms.add(storm);
    loose = 0;
  }
}
