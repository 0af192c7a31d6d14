package dev.appflow.engine;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.WarmSetCheckpoint;
import dev.appflow.reclaim.MemoryState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The apps that are loaded whole for a while after a boot, when nothing is cached and much memory
 * is free. They are chosen once: an app that starts goes on using its share.
 */
final class FirstApps {
  private static final long NEVER = Long.MAX_VALUE;

  private final PreloadConfig config;
  private final Profiles profiles;
  private final ToDoubleFunction<AppId> weight;
  private long untilMs = NEVER;

  /** Likeliest first. Null from a boot until the first calm sample. */
  private @Nullable List<AppId> chosen = List.of();

  FirstApps(PreloadConfig config, Profiles profiles, ToDoubleFunction<AppId> weight) {
    this.config = config;
    this.profiles = profiles;
    this.weight = weight;
  }

  void booted(long nowMs) {
    untilMs = nowMs + config.getBootWindowMs();
    chosen = null;
  }

  /** Chooses the apps, or lets them go, if that is due. Returns whether it was. */
  boolean update(long nowMs, MemoryState memory) {
    if (nowMs >= untilMs) {
      end();
      return true;
    }
    if (chosen == null) {
      // Only free memory is spent, and only half: the rest of the boot needs some too.
      chosen = choose(Math.min(config.getBootBudgetBytes(), memory.spareBytes() / 2));
      return true;
    }
    return false;
  }

  void end() {
    untilMs = NEVER;
    chosen = List.of();
  }

  /** Gives up an app whose profile is no longer the one that fitted. */
  void forget(AppId app) {
    if (chosen != null) {
      chosen = chosen.stream().filter(other -> !other.equals(app)).toList();
    }
  }

  long endsAtMs() {
    return untilMs;
  }

  boolean contains(AppId app) {
    return chosen != null && chosen.contains(app);
  }

  /** Returns a plan with nothing left to stream for each that has yet to start. */
  List<AppPlan> plans() {
    List<AppPlan> plans = new ArrayList<>();
    for (AppId app : chosen == null ? List.<AppId>of() : chosen) {
      if (weight.applyAsDouble(app) > 0) {
        plans.add(wholePlan(app));
      }
    }
    return plans;
  }

  AppPlan wholePlan(AppId app) {
    AppPlan stream = profiles.wholeStream(app);
    return AppPlan.newBuilder()
        .setApp(app)
        .setBeforeLaunch(stream.getDuringLaunch())
        .setBlockBytes(stream.getBlockBytes())
        .setSavedTimeUs(stream.getStreamTimeUs())
        .build();
  }

  WarmSetCheckpoint.FirstApps checkpoint() {
    return WarmSetCheckpoint.FirstApps.newBuilder()
        .setUntilMs(untilMs)
        .setUndecided(chosen == null)
        .addAllChosen(chosen == null ? List.of() : chosen)
        .build();
  }

  void restore(WarmSetCheckpoint.FirstApps saved) {
    untilMs = saved.getUntilMs();
    chosen = saved.getUndecided() ? null : saved.getChosenList();
  }

  private List<AppId> choose(long budgetBytes) {
    List<AppId> candidates = new ArrayList<>(profiles.apps());
    candidates.sort(Comparator.comparingDouble(weight).reversed().thenComparing(AppIds.ORDER));
    List<AppId> fitting = new ArrayList<>();
    long leftBytes = budgetBytes;
    for (AppId app : candidates) {
      long bytes = profiles.wholeStream(app).getDuringLaunch().getTotalBytes();
      if (weight.applyAsDouble(app) > 0 && bytes <= leftBytes) {
        fitting.add(app);
        leftBytes -= bytes;
      }
    }
    return fitting;
  }
}
