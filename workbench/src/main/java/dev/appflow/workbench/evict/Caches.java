package dev.appflow.workbench.evict;

import dev.appflow.workbench.history.NumberedLaunches;

/** One user's caches, one of each capacity, which start empty and serve each launch in step. */
final class Caches {
  private final NumberedLaunches launches;
  private final EvictionPolicy policy;
  private final VictimLog.Section victims;
  private final AppList[] caches;
  private final int[] testHits;

  Caches(
      NumberedLaunches launches,
      Capacities capacities,
      EvictionPolicy policy,
      VictimLog.Section victims) {
    this.launches = launches;
    this.policy = policy;
    this.victims = victims;
    caches = new AppList[capacities.count()];
    for (int i = 0; i < caches.length; i++) {
      caches[i] = new AppList(capacities.get(i));
    }
    testHits = new int[caches.length];
  }

  /** Serves the launches from {@code start} up to {@code end}; the last call ended at the start. */
  void serve(int start, int end) {
    int testStart = launches.testStart();
    for (int launch = start; launch < end; launch++) {
      int app = launches.app(launch);
      int credit = launch >= testStart ? 1 : 0;
      policy.launched(app, launches.timeMs(launch));
      for (int i = 0; i < caches.length; i++) {
        AppList cache = caches[i];
        if (cache.renew(app)) {
          testHits[i] += credit;
          continue;
        }
        if (cache.isFull()) {
          int[] residents = cache.array();
          victims.evicted(residents.length, launch, cache.removeAt(policy.victim(residents)));
        }
        cache.add(app);
      }
    }
  }

  /** Returns the hits on the test split so far, in the order of the capacities. */
  int[] testHits() {
    return testHits.clone();
  }
}
