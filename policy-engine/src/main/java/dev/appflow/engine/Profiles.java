package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;

import dev.appflow.knapsack.PreloadPlanner;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.PlannerCheckpoint;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.RecordProfile;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** The life of launch profiles: asked for, kept within a bound, planned from, and dropped. */
final class Profiles {
  private final PreloadConfig config;
  private final int capacity;
  private final PreloadPlanner planner;
  private final EngineCounters.Builder counters;

  /** Least recently used first. */
  private final Set<AppId> apps = new LinkedHashSet<>();

  private long ranges;

  Profiles(Config config, List<LaunchProfile> stored, EngineCounters.Builder counters) {
    this.config = config.getPreload();
    this.counters = counters;
    capacity = config.getMaxTrackedApps();
    planner = new PreloadPlanner(config);
    stored.forEach(this::put);
  }

  /** Returns whether it differs from the profile that the app had. */
  boolean put(LaunchProfile profile) {
    if (planner.profile(profile.getApp()).equals(Optional.of(profile))) {
      return false;
    }
    remove(profile.getApp());
    LaunchProfile kept = profile;
    if (profile.getRangesCount() > config.getMaxProfileRanges()) {
      kept =
          profile.toBuilder()
              .clearRanges()
              .addAllRanges(profile.getRangesList().subList(0, config.getMaxProfileRanges()))
              .build();
    }
    planner.putProfile(kept);
    apps.add(kept.getApp());
    ranges += size(kept);
    while (apps.size() > capacity || (ranges > config.getMaxProfileRanges() && apps.size() > 1)) {
      remove(apps.iterator().next());
    }
    return true;
  }

  /** Returns whether the app had a profile. */
  boolean remove(AppId app) {
    ranges -= planner.profile(app).map(Profiles::size).orElse(0);
    planner.removeProfile(app);
    return apps.remove(app);
  }

  private static int size(LaunchProfile profile) {
    return Math.max(profile.getRangesCount(), profile.getFilesCount());
  }

  /** Returns whether the app's profile was recorded for another version than the one starting. */
  boolean isForAnotherVersion(LaunchStarted launch) {
    return launch.hasPackageVersion()
        && planner
            .profile(launch.getApp())
            .filter(
                p -> p.hasPackageVersion() && p.getPackageVersion() != launch.getPackageVersion())
            .isPresent();
  }

  /** Asks for this launch to be recorded, unless the app's profile is complete. */
  void launchedCold(AppId app, List<Decision> out) {
    if (apps.remove(app)) {
      apps.add(app);
    }
    int recorded = planner.profile(app).map(LaunchProfile::getLaunchCount).orElse(0);
    if (config.getEnabled() && recorded < config.getProfileLaunches()) {
      out.add(
          Decision.newBuilder()
              .setReason(
                  because(
                      ReasonCode.REASON_CODE_PROFILE_INCOMPLETE,
                      figure("recorded_launches", recorded)))
              .setRecordProfile(
                  RecordProfile.newBuilder().setApp(app).setFromScratch(recorded == 0))
              .build());
    }
  }

  /** Returns why the profile behind a preload can no longer be trusted, if it cannot. */
  Optional<Reason.Builder> faultShownBy(PreloadOutcome outcome) {
    long plannedBytes = wholeStream(outcome.getApp()).getDuringLaunch().getTotalBytes();
    boolean littleIsStale =
        outcome.hasStaleBytes()
            && outcome.getStaleBytes() * 100 <= plannedBytes * config.getMaxStalePercent();
    if (outcome.getStaleFiles() > 0 && !littleIsStale) {
      return Optional.of(
          because(
              ReasonCode.REASON_CODE_PROFILE_STALE,
              figure("stale_files", outcome.getStaleFiles())));
    }
    // Judged against the whole plan: when the cache was warm, the few bytes that had to be loaded
    // are the ones that launches seldom read.
    long unusedBytes = unusedBytes(outcome);
    if (unusedBytes * 100 <= plannedBytes * (100 - config.getMinUsedPercent())) {
      return Optional.empty();
    }
    return Optional.of(
        because(
            ReasonCode.REASON_CODE_PRELOAD_UNUSED,
            figure("planned_bytes", plannedBytes),
            figure("unused_bytes", unusedBytes)));
  }

  /** Returns the loaded bytes that are known to have been wasted. */
  static long unusedBytes(PreloadOutcome outcome) {
    return outcome.hasUsedBytes() ? outcome.getLoadedBytes() - outcome.getUsedBytes() : 0;
  }

  /** Returns the plan with nothing loaded beforehand; an empty one if there is no profile. */
  AppPlan wholeStream(AppId app) {
    return planner.streamOnly(app).orElse(AppPlan.getDefaultInstance());
  }

  Optional<LaunchProfile> find(AppId app) {
    return planner.profile(app);
  }

  Optional<AppPlan> planWithCutoff(AppId app, long cutoffBytes) {
    return planner.options(app).stream().filter(p -> p.getCutoffBytes() == cutoffBytes).findFirst();
  }

  long anonBytes(AppId app) {
    return planner.profile(app).map(LaunchProfile::getAnonBytes).orElse(0L);
  }

  Set<AppId> apps() {
    return Collections.unmodifiableSet(apps);
  }

  boolean isEmpty() {
    return apps.isEmpty();
  }

  PreloadPlan plan(ToDoubleFunction<AppId> weight, long budgetBytes) {
    Map<AppId, Double> weights = new LinkedHashMap<>();
    apps.forEach(app -> weights.put(app, weight.applyAsDouble(app)));
    long solvedBefore = planner.solveCount();
    PreloadPlan plan = planner.plan(weights, budgetBytes);
    counters.setPlansSolved(counters.getPlansSolved() + planner.solveCount() - solvedBefore);
    return plan;
  }

  List<LaunchProfile> toState() {
    return apps.stream().map(app -> planner.profile(app).orElseThrow()).toList();
  }

  PlannerCheckpoint checkpoint() {
    return planner.checkpoint();
  }

  void restore(PlannerCheckpoint saved) {
    planner.restore(saved);
  }
}
