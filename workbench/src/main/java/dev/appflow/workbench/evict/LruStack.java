package dev.appflow.workbench.evict;

import dev.appflow.workbench.history.NumberedLaunches;
import java.util.Arrays;

/**
 * Counts LRU's hits at every capacity in one pass. A smaller LRU cache holds the newest part of a
 * larger one, so a launch hits wherever the capacity exceeds its app's depth in the largest.
 */
final class LruStack {
  private LruStack() {}

  static int[] testHits(NumberedLaunches launches, Capacities capacities) {
    int[] newestFirst = new int[capacities.get(capacities.count() - 1)];
    Arrays.fill(newestFirst, -1);
    int[] hitsAtDepth = new int[newestFirst.length + 1];
    int testStart = launches.testStart();
    for (int launch = 0; launch < launches.size(); launch++) {
      int depth = moveToFront(newestFirst, launches.app(launch));
      hitsAtDepth[depth] += launch >= testStart ? 1 : 0;
    }
    int[] hits = new int[capacities.count()];
    Arrays.setAll(hits, i -> Arrays.stream(hitsAtDepth, 0, capacities.get(i)).sum());
    return hits;
  }

  /** Returns how deep the app was; the length, if it was not there. */
  private static int moveToFront(int[] newestFirst, int app) {
    int carried = app;
    for (int depth = 0; depth < newestFirst.length; depth++) {
      int displaced = newestFirst[depth];
      newestFirst[depth] = carried;
      if (displaced == app) {
        return depth;
      }
      carried = displaced;
    }
    return newestFirst.length;
  }
}
