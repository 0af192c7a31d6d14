package dev.appflow.workbench.evict;

import com.google.common.collect.Maps;
import dev.appflow.workbench.history.NumberedLaunches;
import dev.appflow.workbench.parallel.Workers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Replays every user under every policy, in parallel. LRU and Belady always run, as the two ends of
 * the gap, but their victims are logged only if they are among {@code policies}.
 */
public record Benchmark(
    List<EvictionPolicyName> policies, Capacities capacities, PolicySettings settings) {
  /** Threads would contend for the progress counter if they reported every launch. */
  private static final int LAUNCHES_PER_STEP = 1024;

  public Benchmark {
    policies = policies.stream().distinct().toList();
  }

  /** Returns how many times {@link #run} will report progress. */
  public long steps(List<NumberedLaunches> users) {
    return policiesToRun().size()
        * users.stream()
            .mapToLong(user -> (user.size() + LAUNCHES_PER_STEP - 1L) / LAUNCHES_PER_STEP)
            .sum();
  }

  /**
   * Returns a score for each user, in order. The number of threads changes neither the scores nor
   * the log.
   *
   * @param afterStep called from any thread
   */
  public List<UserScore> run(
      List<NumberedLaunches> users, int threads, VictimLog log, Runnable afterStep) {
    try (Workers workers = new Workers(threads)) {
      List<Map<EvictionPolicyName, Supplier<int[]>>> pending = new ArrayList<>();
      for (NumberedLaunches user : users) {
        Map<EvictionPolicyName, Supplier<int[]>> hits = new LinkedHashMap<>();
        for (EvictionPolicyName policy : policiesToRun()) {
          VictimLog wanted = policies.contains(policy) ? log : VictimLog.NONE;
          if (policy == EvictionPolicyName.LRU && wanted == VictimLog.NONE) {
            hits.put(policy, workers.start(() -> countLru(user, afterStep)));
          } else {
            VictimLog.Section victims = wanted.next(policy, user);
            hits.put(policy, workers.start(() -> replay(user, policy, victims, afterStep)));
          }
        }
        pending.add(hits);
      }
      List<UserScore> scores = new ArrayList<>();
      for (int i = 0; i < users.size(); i++) {
        scores.add(
            new UserScore(users.get(i), Maps.transformValues(pending.get(i), Supplier::get)));
      }
      return scores;
    }
  }

  private Set<EvictionPolicyName> policiesToRun() {
    Set<EvictionPolicyName> all = new LinkedHashSet<>(policies);
    all.add(EvictionPolicyName.LRU);
    all.add(EvictionPolicyName.BELADY);
    return all;
  }

  private int[] countLru(NumberedLaunches user, Runnable afterStep) {
    for (int start = 0; start < user.size(); start += LAUNCHES_PER_STEP) {
      afterStep.run();
    }
    return LruStack.testHits(user, capacities);
  }

  private int[] replay(
      NumberedLaunches user,
      EvictionPolicyName policy,
      VictimLog.Section victims,
      Runnable afterStep) {
    try (victims) {
      Caches caches = new Caches(user, capacities, policy.create(user, settings), victims);
      for (int start = 0; start < user.size(); start += LAUNCHES_PER_STEP) {
        caches.serve(start, Math.min(user.size(), start + LAUNCHES_PER_STEP));
        afterStep.run();
      }
      return caches.testHits();
    }
  }
}
