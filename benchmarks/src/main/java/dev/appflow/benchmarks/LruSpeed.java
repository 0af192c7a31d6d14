package dev.appflow.benchmarks;

import dev.appflow.proto.Config;
import dev.appflow.workbench.evict.Benchmark;
import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.evict.PolicySettings;
import dev.appflow.workbench.evict.UserScore;
import dev.appflow.workbench.evict.VictimLog;
import dev.appflow.workbench.history.NumberedLaunches;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.sim.Script;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Times all that {@code evict --policy lru --threads 1} does between reading and printing: it
 * numbers the apps, and runs the optimum beside LRU. The baseline runs LRU alone.
 */
final class LruSpeed {
  private static final int WARM_UP_ROUNDS = 3;
  private static final int ROUNDS = 9;

  /** Of the users, so that a round is long enough to time. */
  private static final int COPIES = 80;

  private static final Capacities CAPACITIES = Capacities.parse("5..15");
  private static final PolicySettings SETTINGS =
      new PolicySettings(1, Config.getDefaultInstance(), PolicySettings.NO_MODEL);

  private final List<UserHistory> users;
  private final List<UserHistory> copies;

  LruSpeed(List<Script> scripts) {
    users = scripts.stream().map(Script::history).toList();
    copies = Collections.nCopies(COPIES, users).stream().flatMap(List::stream).toList();
  }

  void print() {
    System.out.printf(
        "%nevict with LRU, against a bare LinkedHashMap loop (aim: at most 2).%n"
            + "%d launches in memory, at capacities %s, on one thread.%n",
        copies.stream().mapToInt(UserHistory::size).sum(), CAPACITIES);
    // As in a real run, the compiler must not get to assume that there are no other policies.
    evict(users, Stream.of(EvictionPolicyName.values()).filter(p -> !p.needsModel()).toList());
    Ratio ratio = new Ratio("LRU, with the optimum beside it", "ms");
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      long startNs = System.nanoTime();
      List<UserScore> scores = evict(copies, List.of(EvictionPolicyName.LRU));
      long middleNs = System.nanoTime();
      long bareHits = scores.stream().mapToLong(score -> bareHits(score.history())).sum();
      long endNs = System.nanoTime();
      if (bareHits != scores.stream().mapToLong(s -> s.hits(EvictionPolicyName.LRU)).sum()) {
        throw new IllegalStateException("evict and the bare loop count different hits");
      }
      if (round >= 0) {
        ratio.add((middleNs - startNs) / 1e6, (endNs - middleNs) / 1e6);
      }
    }
    ratio.print();
  }

  private static List<UserScore> evict(List<UserHistory> users, List<EvictionPolicyName> policies) {
    return new Benchmark(policies, CAPACITIES, SETTINGS)
        .run(users.stream().map(NumberedLaunches::new).toList(), 1, VictimLog.NONE, () -> {});
  }

  /** Its keys are small numbers, which hash and compare faster than names would. */
  private static long bareHits(NumberedLaunches user) {
    int testStart = user.testStart();
    long hits = 0;
    for (int i = 0; i < CAPACITIES.count(); i++) {
      int capacity = CAPACITIES.get(i);
      Map<Integer, Boolean> cache =
          new LinkedHashMap<>(4 * capacity, 0.75f, /* accessOrder= */ true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Integer, Boolean> eldest) {
              return size() > capacity;
            }
          };
      for (int launch = 0; launch < user.size(); launch++) {
        if (cache.put(user.app(launch), true) != null && launch >= testStart) {
          hits++;
        }
      }
    }
    return hits;
  }
}
