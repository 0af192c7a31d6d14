package dev.appflow.engine;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Decision;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.WarmSetCheckpoint;
import dev.appflow.reclaim.MemoryState;
import dev.appflow.reclaim.Retention;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** The before-launch phases that are in the page cache, kept in step with the plan. */
final class WarmSet {
  /** The weight of an app that was never launched: it gets the budget that nobody else wants. */
  static final double MIN_WEIGHT = 1e-6;

  private static final int MAX_HALVINGS = 4;

  private final PreloadConfig config;
  private final Profiles profiles;
  private final Retention retention;
  private final ToDoubleFunction<AppId> weight;
  private final EngineCounters.Builder counters;
  private final FirstApps firstApps;
  private final Map<AppId, AppPlan> held = new LinkedHashMap<>();
  private boolean inputsChanged = true;
  private long plannedBudgetBytes;
  private long lastMaintainedMs;
  private int halvings;
  private long recoverAtMs;

  WarmSet(
      PreloadConfig config,
      Profiles profiles,
      Retention retention,
      ToDoubleFunction<AppId> weight,
      EngineCounters.Builder counters) {
    this.config = config;
    this.profiles = profiles;
    this.retention = retention;
    this.weight = weight;
    this.counters = counters;
    firstApps = new FirstApps(config, profiles, weight);
  }

  void booted(long nowMs) {
    firstApps.booted(nowMs);
    inputsChanged = true;
  }

  void inputsChanged() {
    inputsChanged = true;
  }

  /** Hands the app its pages, and returns the plan whose during-launch phase is left to read. */
  AppPlan appStarted(AppId app, List<Decision> out) {
    firstApps.forget(app);
    AppPlan plan = held.remove(app);
    if (plan == null) {
      return profiles.wholeStream(app);
    }
    counters.setPreloadUsedBytes(counters.getPreloadUsedBytes() + bytes(plan));
    retention
        .stopKeepingWarm(app, because(ReasonCode.REASON_CODE_APP_STARTED).build())
        .ifPresent(out::add);
    return plan;
  }

  /** Loads, drops and touches pages as the plan asks. Call it only while memory is calm. */
  void maintain(long nowMs, MemoryState memory, List<Decision> out) {
    if (!config.getEnabled()) {
      return;
    }
    lastMaintainedMs = nowMs;
    while (halvings > 0 && nowMs >= recoverAtMs) {
      halvings--;
      recoverAtMs += config.getBackoffMs();
    }
    long budgetBytes = budgetBytes(memory);
    if (firstApps.update(nowMs, memory) || inputsChanged || budgetBytes != plannedBudgetBytes) {
      plannedBudgetBytes = budgetBytes;
      List<AppPlan> plans = firstApps.plans();
      plans.addAll(profiles.plan(this::weightUnlessFirst, budgetBytes).getAppsList());
      follow(nowMs, plans, out);
      inputsChanged = false;
    }
    retention.touch(nowMs).ifPresent(out::add);
  }

  /** Gives up every page, and halves the budget until pressure has stayed away for a while. */
  void backOff(long nowMs, Reason reason, List<Decision> out) {
    if (!held.isEmpty()) {
      halvings = Math.min(MAX_HALVINGS, halvings + 1);
    }
    recoverAtMs = nowMs + config.getBackoffMs();
    firstApps.end();
    for (AppId app : List.copyOf(held.keySet())) {
      drop(app, reason, out);
    }
  }

  void drop(AppId app, Reason reason, List<Decision> out) {
    firstApps.forget(app);
    AppPlan plan = held.remove(app);
    if (plan != null) {
      countUnused(bytes(plan));
      retention.stopKeepingWarm(app, reason).ifPresent(out::add);
    }
    inputsChanged = true;
  }

  long wakeAtMs(long nextSampleMs) {
    if (!config.getEnabled() || (profiles.isEmpty() && held.isEmpty())) {
      return Long.MAX_VALUE;
    }
    if (inputsChanged) {
      return nextSampleMs;
    }
    boolean heldBack = plannedBudgetBytes < config.getBudgetBytes();
    return Math.min(
        Math.min(retention.touchAtMs(), firstApps.endsAtMs()),
        heldBack ? lastMaintainedMs + config.getBackoffMs() : Long.MAX_VALUE);
  }

  WarmSetCheckpoint checkpoint() {
    WarmSetCheckpoint.Builder saved =
        WarmSetCheckpoint.newBuilder()
            .setInputsChanged(inputsChanged)
            .setPlannedBudgetBytes(plannedBudgetBytes)
            .setLastMaintainedMs(lastMaintainedMs)
            .setHalvings(halvings)
            .setRecoverAtMs(recoverAtMs)
            .setFirstApps(firstApps.checkpoint());
    held.forEach(
        (app, plan) -> {
          WarmSetCheckpoint.Held.Builder entry = WarmSetCheckpoint.Held.newBuilder().setApp(app);
          // A new profile drops the app's plan, but a plan can outlive a profile that was pushed
          // out.
          saved.addHeld(
              profiles.apps().contains(app)
                  ? entry.setCutoffBytes(plan.getCutoffBytes())
                  : entry.setWithoutProfile(plan));
        });
    return saved.build();
  }

  void restore(WarmSetCheckpoint saved) {
    inputsChanged = saved.getInputsChanged();
    plannedBudgetBytes = saved.getPlannedBudgetBytes();
    lastMaintainedMs = saved.getLastMaintainedMs();
    halvings = saved.getHalvings();
    recoverAtMs = saved.getRecoverAtMs();
    firstApps.restore(saved.getFirstApps());
    saved.getHeldList().forEach(entry -> held.put(entry.getApp(), planOf(entry)));
  }

  private AppPlan planOf(WarmSetCheckpoint.Held saved) {
    if (saved.hasWithoutProfile()) {
      return saved.getWithoutProfile();
    }
    Optional<AppPlan> plan = profiles.planWithCutoff(saved.getApp(), saved.getCutoffBytes());
    checkArgument(
        plan.isPresent(),
        "warm_set.held has a cutoff of %s for %s, which no profile of it offers",
        saved.getCutoffBytes(),
        AppIds.describe(saved.getApp()));
    return saved.getCutoffBytes() == 0 ? firstApps.wholePlan(saved.getApp()) : plan.get();
  }

  private double weightUnlessFirst(AppId app) {
    return firstApps.contains(app) ? 0 : weight.applyAsDouble(app);
  }

  /** The budget, halved until it fits the room; steps keep each sample from changing the plan. */
  private long budgetBytes(MemoryState memory) {
    if (memory.swapFull()) {
      return 0;
    }
    for (int shift = halvings; shift <= MAX_HALVINGS; shift++) {
      long budgetBytes = config.getBudgetBytes() >> shift;
      // Growing takes twice the room of staying, or the budget would flap at each step.
      if (memory.roomBytes() >= (budgetBytes > plannedBudgetBytes ? 2 : 1) * budgetBytes) {
        return budgetBytes;
      }
    }
    return 0;
  }

  private void follow(long nowMs, List<AppPlan> plans, List<Decision> out) {
    Map<AppId, AppPlan> wanted = new LinkedHashMap<>();
    for (AppPlan plan : plans) {
      if (bytes(plan) > 0) {
        wanted.put(plan.getApp(), plan);
      }
    }
    Reason replanned =
        because(ReasonCode.REASON_CODE_PLAN_CHANGED, figure("budget_bytes", plannedBudgetBytes))
            .build();
    for (AppId app : List.copyOf(held.keySet())) {
      if (!wanted.containsKey(app)) {
        drop(app, replanned, out);
      }
    }
    // Those that shrink go first, so that the budget holds after every single decision.
    wanted.values().stream()
        .filter(plan -> !plan.equals(held.get(plan.getApp())))
        .sorted((a, b) -> Boolean.compare(growth(a) > 0, growth(b) > 0))
        .toList()
        .forEach(plan -> load(nowMs, plan, out));
  }

  private void load(long nowMs, AppPlan plan, List<Decision> out) {
    countUnused(Math.max(0, -growth(plan)));
    held.put(plan.getApp(), plan);
    retention.keepWarm(nowMs, plan.getApp(), bytes(plan));
    boolean first = firstApps.contains(plan.getApp());
    out.add(
        Decision.newBuilder()
            .setReason(
                because(
                    first
                        ? ReasonCode.REASON_CODE_LIKELY_FIRST_APP
                        : ReasonCode.REASON_CODE_LIKELY_COLD_LAUNCH,
                    figure("launch_chance_ppm", (long) (weight.applyAsDouble(plan.getApp()) * 1e6)),
                    figure("cutoff_bytes", plan.getCutoffBytes()),
                    figure("saved_time_us", plan.getSavedTimeUs()),
                    figure(
                        "budget_bytes", first ? config.getBootBudgetBytes() : plannedBudgetBytes)))
            .setPreload(
                Preload.newBuilder()
                    .setApp(plan.getApp())
                    .setPhase(PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH)
                    .setRanges(plan.getBeforeLaunch())
                    .setBlockBytes(plan.getBlockBytes()))
            .build());
  }

  private long growth(AppPlan plan) {
    return bytes(plan) - bytes(held.getOrDefault(plan.getApp(), AppPlan.getDefaultInstance()));
  }

  private void countUnused(long bytes) {
    counters.setPreloadUnusedBytes(counters.getPreloadUnusedBytes() + bytes);
  }

  private static long bytes(AppPlan plan) {
    return plan.getBeforeLaunch().getTotalBytes();
  }
}
