package dev.appflow.engine;

import static dev.appflow.engine.Renamer.each;

import dev.appflow.proto.AppBytes;
import dev.appflow.proto.AppHabits;
import dev.appflow.proto.CalibratedRankerCheckpoint;
import dev.appflow.proto.CalibratedRankerState;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.CommitmentsCheckpoint;
import dev.appflow.proto.CoordinatorCheckpoint;
import dev.appflow.proto.DepartedCheckpoint;
import dev.appflow.proto.ForecastState;
import dev.appflow.proto.KillRankerCheckpoint;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchWatchCheckpoint;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.PlannerCheckpoint;
import dev.appflow.proto.ProcessTableCheckpoint;
import dev.appflow.proto.ReclaimCheckpoint;
import dev.appflow.proto.RestartStateCheckpoint;
import dev.appflow.proto.RetentionCheckpoint;
import dev.appflow.proto.SwapCheckpoint;
import dev.appflow.proto.WarmSetCheckpoint;

/** Takes a {@link Renamer} through a checkpoint. */
final class CheckpointRenamer {
  private final Renamer names;

  private CheckpointRenamer(Renamer names) {
    this.names = names;
  }

  static Checkpoint rename(Checkpoint checkpoint, Renamer names) {
    return new CheckpointRenamer(names).checkpoint(checkpoint);
  }

  private Checkpoint checkpoint(Checkpoint in) {
    Checkpoint.Builder out =
        in.toBuilder()
            .setLearned(learned(in.getLearned()))
            .setCommitments(commitments(in.getCommitments()));
    if (in.hasCoordinator()) {
      out.setCoordinator(coordinator(in.getCoordinator()));
    }
    if (in.hasRestartState()) {
      out.setRestartState(restartState(in.getRestartState()));
    }
    return out.build();
  }

  private LearnedState learned(LearnedState in) {
    return in.toBuilder()
        .setKillRanker(rankerState(in.getKillRanker()))
        .clearProfiles()
        .addAllProfiles(each(in.getProfilesList(), names::profile))
        .clearLaunchFailures()
        .addAllLaunchFailures(
            each(
                in.getLaunchFailuresList(),
                v -> v.toBuilder().setApp(names.app(v.getApp())).build()))
        .build();
  }

  private KillRankerState rankerState(KillRankerState in) {
    return in.toBuilder()
        .clearApps()
        .addAllApps(each(in.getAppsList(), this::habits))
        .setForecast(forecast(in.getForecast()))
        .setRelaunchDistances(distanceState(in.getRelaunchDistances()))
        .build();
  }

  private AppHabits habits(AppHabits in) {
    return in.toBuilder()
        .setApp(names.app(in.getApp()))
        .clearRestartingProcesses()
        .addAllRestartingProcesses(
            each(
                in.getRestartingProcessesList(),
                v -> v.toBuilder().setProcessName(names.processName(v.getProcessName())).build()))
        .build();
  }

  private ForecastState forecast(ForecastState in) {
    return in.toBuilder()
        .clearApps()
        .addAllApps(
            each(in.getAppsList(), v -> v.toBuilder().setApp(names.app(v.getApp())).build()))
        .build();
  }

  private CalibratedRankerState distanceState(CalibratedRankerState in) {
    return in.toBuilder()
        .clearApps()
        .addAllApps(
            each(in.getAppsList(), v -> v.toBuilder().setApp(names.app(v.getApp())).build()))
        .build();
  }

  private RestartStateCheckpoint restartState(RestartStateCheckpoint in) {
    return in.toBuilder()
        .setWithoutProfiles(learned(in.getWithoutProfiles()))
        .clearProfiles()
        .addAllProfiles(each(in.getProfilesList(), this::restartProfile))
        .build();
  }

  private RestartStateCheckpoint.Profile restartProfile(RestartStateCheckpoint.Profile in) {
    return in.hasOutdated()
        ? in.toBuilder().setOutdated(names.profile(in.getOutdated())).build()
        : in;
  }

  private CommitmentsCheckpoint commitments(CommitmentsCheckpoint in) {
    return in.toBuilder()
        .clearWarm()
        .addAllWarm(names.apps(in.getWarmList()))
        .clearStreaming()
        .addAllStreaming(names.apps(in.getStreamingList()))
        .clearGuarded()
        .addAllGuarded(names.apps(in.getGuardedList()))
        .build();
  }

  private CoordinatorCheckpoint coordinator(CoordinatorCheckpoint in) {
    CoordinatorCheckpoint.Builder out =
        in.toBuilder()
            .setProcesses(table(in.getProcesses()))
            .setRanker(ranker(in.getRanker()))
            .setReclaim(reclaim(in.getReclaim()))
            .setRetention(retention(in.getRetention()))
            .setSwap(swap(in.getSwap()))
            .clearLaunches()
            .addAllLaunches(
                each(
                    in.getLaunchesList(),
                    v -> v.toBuilder().setEvent(names.launch(v.getEvent())).build()))
            .clearProbation()
            .addAllProbation(
                each(
                    in.getProbationList(),
                    v -> v.toBuilder().setApp(names.app(v.getApp())).build()))
            .setPlanner(planner(in.getPlanner()))
            .setWarmSet(warmSet(in.getWarmSet()))
            .clearStreams()
            .addAllStreams(names.apps(in.getStreamsList()))
            .setKiller(
                in.getKiller().toBuilder()
                    .setPublished(names.ranking(in.getKiller().getPublished())));
    if (in.hasOnScreen()) {
      out.setOnScreen(names.app(in.getOnScreen()));
    }
    return out.build();
  }

  private ProcessTableCheckpoint table(ProcessTableCheckpoint in) {
    return in.toBuilder()
        .setRunning(names.snapshot(in.getRunning()))
        .clearDeparted()
        .addAllDeparted(each(in.getDepartedList(), this::departed))
        .build();
  }

  private DepartedCheckpoint departed(DepartedCheckpoint in) {
    return in.toBuilder().setProcess(names.process(in.getProcess())).build();
  }

  private KillRankerCheckpoint ranker(KillRankerCheckpoint in) {
    return in.toBuilder()
        .setProcesses(table(in.getProcesses()))
        .setLaunches(launchWatch(in.getLaunches()))
        .clearVictims()
        .addAllVictims(
            each(
                in.getVictimsList(),
                v -> v.toBuilder().setDeparted(departed(v.getDeparted())).build()))
        .clearLaunchedSinceSnapshot()
        .addAllLaunchedSinceSnapshot(names.apps(in.getLaunchedSinceSnapshotList()))
        .setDistances(distances(in.getDistances()))
        .build();
  }

  private LaunchWatchCheckpoint launchWatch(LaunchWatchCheckpoint in) {
    LaunchWatchCheckpoint.Builder out =
        in.toBuilder().clearUnderWay().addAllUnderWay(each(in.getUnderWayList(), this::watched));
    if (in.hasCurrent()) {
      out.setCurrent(names.app(in.getCurrent()));
    }
    if (in.hasPrevious()) {
      out.setPrevious(names.app(in.getPrevious()));
    }
    if (in.hasPreviousBeforeUnsettled()) {
      out.setPreviousBeforeUnsettled(names.app(in.getPreviousBeforeUnsettled()));
    }
    return out.build();
  }

  private LaunchWatchCheckpoint.Launch watched(LaunchWatchCheckpoint.Launch in) {
    return in.toBuilder().setEvent(names.launch(in.getEvent())).build();
  }

  private CalibratedRankerCheckpoint distances(CalibratedRankerCheckpoint in) {
    return in.toBuilder()
        .clearRecentLaunches()
        .addAllRecentLaunches(names.apps(in.getRecentLaunchesList()))
        .build();
  }

  private ReclaimCheckpoint reclaim(ReclaimCheckpoint in) {
    return in.toBuilder()
        .clearDemands()
        .addAllDemands(each(in.getDemandsList(), this::amount))
        .build();
  }

  private RetentionCheckpoint retention(RetentionCheckpoint in) {
    return in.toBuilder()
        .clearWarm()
        .addAllWarm(each(in.getWarmList(), this::amount))
        .clearGuarded()
        .addAllGuarded(each(in.getGuardedList(), this::amount))
        .build();
  }

  private SwapCheckpoint swap(SwapCheckpoint in) {
    return in.toBuilder()
        .clearStays()
        .addAllStays(
            each(
                in.getStaysList(),
                v -> v.toBuilder().setProcess(names.process(v.getProcess())).build()))
        .build();
  }

  private AppBytes amount(AppBytes in) {
    return in.toBuilder().setApp(names.app(in.getApp())).build();
  }

  private PlannerCheckpoint planner(PlannerCheckpoint in) {
    return in.hasLastProblem()
        ? in.toBuilder().setLastProblem(problem(in.getLastProblem())).build()
        : in;
  }

  private PlannerCheckpoint.Problem problem(PlannerCheckpoint.Problem in) {
    return in.toBuilder().clearApps().addAllApps(names.apps(in.getAppsList())).build();
  }

  private WarmSetCheckpoint warmSet(WarmSetCheckpoint in) {
    return in.toBuilder()
        .clearHeld()
        .addAllHeld(each(in.getHeldList(), this::held))
        .setFirstApps(firstApps(in.getFirstApps()))
        .build();
  }

  private WarmSetCheckpoint.Held held(WarmSetCheckpoint.Held in) {
    WarmSetCheckpoint.Held.Builder out = in.toBuilder().setApp(names.app(in.getApp()));
    if (in.hasWithoutProfile()) {
      out.setWithoutProfile(names.plan(in.getWithoutProfile()));
    }
    return out.build();
  }

  private WarmSetCheckpoint.FirstApps firstApps(WarmSetCheckpoint.FirstApps in) {
    return in.toBuilder().clearChosen().addAllChosen(names.apps(in.getChosenList())).build();
  }
}
