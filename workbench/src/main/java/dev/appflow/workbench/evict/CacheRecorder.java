package dev.appflow.workbench.evict;

import com.google.common.collect.Lists;
import dev.appflow.proto.DeathCause;
import dev.appflow.workbench.history.NumberedLaunches;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.sim.ColdPenalties;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Retells the scored part of a run at one capacity in a device's terms: a miss is a cold launch and
 * a hit a hot one, each as long as it takes with memory to spare, and an eviction is a kill.
 */
public record CacheRecorder(
    int capacity, PolicySettings settings, Catalog catalog, ColdPenalties times) {
  private static final int NONE = -1;

  public Recording record(NumberedLaunches user, EvictionPolicyName policy) {
    int[] victims = victimsByLaunch(user, policy);
    List<AppSpec> apps =
        IntStream.range(0, user.appCount()).mapToObj(app -> catalog.spec(user.name(app))).toList();
    List<Recording.Launch> launches = new ArrayList<>();
    List<Recording.MemoryUse> memory = new ArrayList<>();
    BitSet cached = new BitSet();
    for (int i = 0; i < user.size(); i++) {
      boolean miss = !cached.get(user.app(i));
      cached.set(user.app(i));
      if (victims[i] != NONE) {
        cached.clear(victims[i]);
      }
      if (i >= user.testStart()) {
        AppSpec app = apps.get(user.app(i));
        long us = miss ? times.launches(app).coldUs() : times.launches(app).hotUs();
        launches.add(new Recording.Launch(app.name(), user.timeMs(i), us, miss, false));
        long anonBytes = cached.stream().mapToLong(a -> apps.get(a).anonBytes()).sum();
        long fileBytes = cached.stream().mapToLong(a -> apps.get(a).fileBytes()).sum();
        memory.add(new Recording.MemoryUse(user.timeMs(i), 0, anonBytes, 0, fileBytes, 0));
      }
    }
    return new Recording(
        user.user(),
        new Metrics(),
        launches,
        kills(user, victims, apps),
        memory,
        List.of(),
        List.of());
  }

  private int[] victimsByLaunch(NumberedLaunches user, EvictionPolicyName policy) {
    int[] victims = new int[user.size()];
    Arrays.fill(victims, NONE);
    new Caches(
            user,
            Capacities.parse(String.valueOf(capacity)),
            policy.create(user, settings),
            (unused, launch, app) -> victims[launch] = app)
        .serve(0, user.size());
    return victims;
  }

  private static List<Recording.Kill> kills(
      NumberedLaunches user, int[] victims, List<AppSpec> apps) {
    int[] nextLaunch = new int[user.appCount()];
    Arrays.fill(nextLaunch, NONE);
    List<Recording.Kill> lastFirst = new ArrayList<>();
    for (int i = user.size() - 1; i >= user.testStart(); i--) {
      if (victims[i] != NONE) {
        AppSpec app = apps.get(victims[i]);
        int next = nextLaunch[victims[i]];
        lastFirst.add(
            new Recording.Kill(
                app.name(),
                user.timeMs(i),
                DeathCause.DEATH_CAUSE_PROCESS_LIMIT,
                app.anonBytes(),
                next == NONE
                    ? OptionalLong.empty()
                    : OptionalLong.of(user.timeMs(next) - user.timeMs(i))));
      }
      nextLaunch[user.app(i)] = i;
    }
    return Lists.reverse(lastFirst);
  }
}
