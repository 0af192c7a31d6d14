package dev.appflow.api;

import static dev.appflow.api.Bounds.app;
import static dev.appflow.api.Bounds.bytes;
import static dev.appflow.api.Bounds.range;
import static dev.appflow.api.Bounds.version;

import dev.appflow.api.internal.LaunchEvents;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.AppBytes;
import dev.appflow.proto.AppId;
import dev.appflow.proto.CalibratedRankerCheckpoint;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.CoordinatorCheckpoint;
import dev.appflow.proto.DyingCheckpoint;
import dev.appflow.proto.KillRankerCheckpoint;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchCheckpoint;
import dev.appflow.proto.LaunchWatchCheckpoint;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.PlannerCheckpoint;
import dev.appflow.proto.PredictorAnswer;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.RestartStateCheckpoint;
import dev.appflow.proto.SwapCheckpoint;
import dev.appflow.proto.WarmSetCheckpoint;
import java.util.List;

/**
 * What a checkpoint must satisfy. Any deadline is allowed: a wrong one only comes early or late.
 */
final class CheckpointRules {
  /** Far above any time or sum of sizes, and low enough that a few of them sum in a long. */
  private static final long MAX_MAGNITUDE = 1L << 60;

  private static final int MAX_HALVINGS = 4;
  private static final int MAX_RECENT_LAUNCHES = 32;
  private static final int MAX_DISTANCE = 16;
  private static final long MAX_LAUNCH_WEIGHT = 1L << 32;

  private CheckpointRules() {}

  static void check(Checkpoint saved) {
    version("format_version", saved.getFormatVersion(), StoredFormat.CHECKPOINT);
    within("config", () -> ConfigRules.check(saved.getConfig()));
    within("learned", () -> StateRules.check(saved.getLearned()));
    range("counters.faults", saved.getCounters().getFaults(), 0, MAX_MAGNITUDE);
    apps("commitments.warm", saved.getCommitments().getWarmList());
    apps("commitments.streaming", saved.getCommitments().getStreamingList());
    apps("commitments.guarded", saved.getCommitments().getGuardedList());
    if (saved.hasCoordinator()) {
      within("restart_state", () -> checkRestart(saved.getRestartState(), saved.getLearned()));
      within("coordinator", () -> checkCoordinator(saved.getCoordinator(), saved.getLearned()));
    } else if (saved.getCounters().getFaults() == 0) {
      throw new InvalidMessageException("coordinator", "is not set, though there was no fault");
    }
  }

  private static void checkRestart(RestartStateCheckpoint saved, LearnedState learned) {
    within("without_profiles", () -> StateRules.check(saved.getWithoutProfiles()));
    for (RestartStateCheckpoint.Profile profile : saved.getProfilesList()) {
      if (profile.hasOutdated()) {
        EventRules.checkProfile(profile.getOutdated());
      } else {
        range(
            "profiles.learned_index",
            profile.getLearnedIndex(),
            0,
            learned.getProfilesCount() - 1L);
      }
    }
  }

  private static void checkCoordinator(CoordinatorCheckpoint saved, LearnedState learned) {
    long nowMs = saved.getClock().getNowMs();
    range("clock.now_ms", nowMs, 0, MAX_MAGNITUDE);
    range("clock.skew_ms", saved.getClock().getSkewMs(), 0, MAX_MAGNITUDE);
    within("processes", () -> EventRules.checkSnapshot(saved.getProcesses().getRunning()));
    if (saved.hasMemory()) {
      within("memory", () -> EventRules.checkSample(saved.getMemory().getSample()));
      range("memory.stall_percent", saved.getMemory().getStallPercent(), 0, 100);
    }
    within("ranker", () -> checkRanker(saved.getRanker(), learned.getKillRanker()));
    mode("reclaim.sent_mode", saved.getReclaim().getSentMode());
    mode("reclaim.detector.mode", saved.getReclaim().getDetector().getMode());
    amounts("reclaim.demands", saved.getReclaim().getDemandsList());
    amounts("retention.warm", saved.getRetention().getWarmList());
    amounts("retention.guarded", saved.getRetention().getGuardedList());
    within("swap", () -> checkSwap(saved.getSwap(), nowMs));
    for (LaunchCheckpoint launch : saved.getLaunchesList()) {
      app("launches.event.app", launch.getEvent().getApp());
      range("launches.started_ms", launch.getStartedMs(), 0, nowMs);
      range("launches.demand_bytes", launch.getDemandBytes(), 0, MAX_MAGNITUDE);
    }
    saved.getProbationList().forEach(watch -> app("probation.app", watch.getApp()));
    within("planner.last_problem", () -> checkProblem(saved.getPlanner().getLastProblem()));
    within("warm_set", () -> checkWarmSet(saved.getWarmSet()));
    apps("streams", saved.getStreamsList());
    for (DyingCheckpoint.Group group : saved.getDying().getGroupsList()) {
      range("dying.groups.bytes", group.getBytes(), 0, MAX_MAGNITUDE);
    }
    range("killer.swap_ram_share", saved.getKiller().getSwapRamShare(), 0, 1);
  }

  private static void checkRanker(KillRankerCheckpoint saved, KillRankerState learned) {
    range("records count", saved.getRecordsCount(), learned.getAppsCount(), learned.getAppsCount());
    within("processes", () -> EventRules.checkSnapshot(saved.getProcesses().getRunning()));
    range("horizon_launches", saved.getHorizonLaunches(), 1, Integer.MAX_VALUE);

    LaunchWatchCheckpoint launches = saved.getLaunches();
    range("launches.under_way count", launches.getUnderWayCount(), 0, LaunchEvents.MAX_UNDER_WAY);
    for (LaunchWatchCheckpoint.Launch launch : launches.getUnderWayList()) {
      app("launches.under_way.event.app", launch.getEvent().getApp());
    }
    if (launches.hasUnsettledIndex()) {
      range(
          "launches.unsettled_index",
          launches.getUnsettledIndex(),
          0,
          launches.getUnderWayCount() - 1L);
    }

    CalibratedRankerCheckpoint distances = saved.getDistances();
    int apps = learned.getRelaunchDistances().getAppsCount();
    range("distances.predictions count", distances.getPredictionsCount(), apps, apps);
    range(
        "distances.recent_launches count",
        distances.getRecentLaunchesCount(),
        0,
        MAX_RECENT_LAUNCHES);
    for (PredictorAnswer answer : distances.getPredictionsList()) {
      range("distances.predictions.non_return_probability", answer.getNonReturnProbability(), 0, 1);
      range("distances.predictions.finite_distance", answer.getFiniteDistance(), 0, MAX_DISTANCE);
    }
  }

  private static void checkSwap(SwapCheckpoint saved, long nowMs) {
    ProcessSnapshot.Builder processes = ProcessSnapshot.newBuilder();
    for (SwapCheckpoint.Stay stay : saved.getStaysList()) {
      processes.addProcesses(stay.getProcess());
      range("stays.asked_bytes", stay.getAskedBytes(), 0, MAX_MAGNITUDE);
    }
    within("stays", () -> EventRules.checkSnapshot(processes.build()));
    range("last_round_ms", saved.getLastRoundMs(), 0, nowMs);
    bytes("flash.spent_bytes", saved.getFlash().getSpentBytes());
    range("flash.as_of_ms", saved.getFlash().getAsOfMs(), 0, nowMs);
  }

  private static void checkProblem(PlannerCheckpoint.Problem saved) {
    range(
        "launch_weights count",
        saved.getLaunchWeightsCount(),
        saved.getAppsCount(),
        saved.getAppsCount());
    for (long weight : saved.getLaunchWeightsList()) {
      range("launch_weights", weight, 1, MAX_LAUNCH_WEIGHT);
    }
    bytes("budget_bytes", saved.getBudgetBytes());
  }

  private static void checkWarmSet(WarmSetCheckpoint saved) {
    range("halvings", saved.getHalvings(), 0, MAX_HALVINGS);
    bytes("planned_budget_bytes", saved.getPlannedBudgetBytes());
    saved.getHeldList().forEach(held -> app("held.app", held.getApp()));
    apps("first_apps.chosen", saved.getFirstApps().getChosenList());
  }

  private static void apps(String field, List<AppId> apps) {
    apps.forEach(app -> app(field, app));
  }

  private static void amounts(String field, List<AppBytes> amounts) {
    for (AppBytes amount : amounts) {
      app(field + ".app", amount.getApp());
      range(field + ".bytes", amount.getBytes(), 0, MAX_MAGNITUDE);
    }
  }

  private static void mode(String field, ReclaimMode mode) {
    if (mode == ReclaimMode.RECLAIM_MODE_UNSPECIFIED) {
      throw new InvalidMessageException(field, "is not set, or is from a later release");
    }
  }

  private static void within(String field, Runnable check) {
    try {
      check.run();
    } catch (InvalidMessageException e) {
      throw e.within(field);
    }
  }
}
