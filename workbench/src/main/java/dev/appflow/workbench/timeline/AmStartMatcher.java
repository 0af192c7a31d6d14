package dev.appflow.workbench.timeline;

import dev.appflow.workbench.dump.logcat.AmStart;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** Finds the launches of a log that am start also reported, whose results have no time of day. */
final class AmStartMatcher {
  /** A total of -1 stands for a launch from the shell that the log does not time. */
  private record Key(String packageName, long totalMs, boolean isCold) {}

  private AmStartMatcher() {}

  /** Completes the logged launches that have a result, and returns the other results. */
  static List<Launch> unmatched(List<AmStart> results, List<Launch> logged) {
    if (results.isEmpty()) {
      return List.of();
    }
    Map<Key, Queue<Launch>> open = new HashMap<>();
    for (Launch launch : logged) {
      if (launch.totalMs().isPresent() || launch.isFromShell()) {
        open.computeIfAbsent(keyOf(launch), unused -> new ArrayDeque<>(1)).add(launch);
      }
    }
    List<Launch> unmatched = new ArrayList<>();
    for (AmStart result : results) {
      Launch launch = new Launch(result);
      if (!result.wasInFront()
          && !match(launch, keyOf(launch), open)
          && !match(launch, untimedKeyOf(launch), open)) {
        unmatched.add(launch);
      }
    }
    return unmatched;
  }

  private static boolean match(Launch result, Key key, Map<Key, Queue<Launch>> open) {
    Queue<Launch> candidates = open.get(key);
    if (candidates == null || candidates.isEmpty()) {
      return false;
    }
    candidates.remove().confirm(result);
    return true;
  }

  private static Key keyOf(Launch launch) {
    return launch.totalMs().isPresent()
        ? new Key(launch.packageName(), launch.totalMs().getAsLong(), false)
        : untimedKeyOf(launch);
  }

  private static Key untimedKeyOf(Launch launch) {
    return new Key(launch.packageName(), -1, launch.kind() == LaunchKind.COLD);
  }
}
