package dev.appflow.workbench.evict;

import dev.appflow.kill.internal.CacheOomOrder;
import dev.appflow.kill.internal.CacheOomOrder.Cached;
import java.util.ArrayList;
import java.util.List;

/** AOSP's class of this name. A history has no sizes, so its rank by RSS is left out. */
final class CacheOomRanker implements EvictionPolicy {
  private final AppValues launches = new AppValues();
  private final PerCapacity<UseCounts> usesByCache =
      new PerCapacity<>(unused -> new UseCounts(launches));

  @Override
  public void launched(int app, long timeMs) {
    launches.increment(app);
  }

  @Override
  public int victim(int[] residents) {
    UseCounts uses = usesByCache.get(residents.length);
    List<Cached> cached = new ArrayList<>(residents.length);
    for (int app : residents) {
      cached.add(new Cached(uses.of(app), 0));
    }
    int victim = CacheOomOrder.order(cached, /* byRss= */ false)[0];
    // AOSP keeps the count in the process's record, so it dies with the process.
    uses.forget(residents[victim]);
    return victim;
  }
}
