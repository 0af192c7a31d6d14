package dev.appflow.engine;

import dev.appflow.api.internal.ProcessTable;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.kill.KillRanker;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.CoordinatorCheckpoint;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.LearnedState;
import dev.appflow.reclaim.MemoryMonitor;
import dev.appflow.reclaim.MemoryState;
import dev.appflow.reclaim.ReclaimController;
import dev.appflow.reclaim.Retention;
import dev.appflow.reclaim.SwapController;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one engine, wired together: all that it holds, and so all that a checkpoint does.
 */
final class Parts {
  final Config config;
  final EngineCounters.Builder counters;
  final EngineClock clock = new EngineClock();
  final ProcessTable processes = new ProcessTable();
  final MemoryMonitor monitor;
  final KillRanker ranker;
  final ReclaimController reclaim;
  final Launches launches;
  final Probation probation;
  final Profiles profiles;
  final Retention retention;
  final WarmSet warmSet;
  final Streams streams;
  final DyingProcesses dying;
  final Killer killer;
  final RoomMaker room;
  final ProcessLimit processLimit;
  final SwapController swap;
  final SwapRounds swapRounds;

  /** Null until the first sample. */
  @Nullable MemoryState memory;

  @Nullable AppId onScreen;

  Parts(
      Config config,
      LearnedState state,
      @Nullable RelaunchPredictor predictor,
      EngineCounters.Builder counters) {
    this.config = config;
    this.counters = counters;
    monitor = new MemoryMonitor(config);
    ranker = new KillRanker(config, state.getKillRanker(), predictor);
    reclaim = new ReclaimController(config);
    launches = new Launches(config.getLaunch().getTimeoutMs());
    probation = new Probation(config, state.getLaunchFailuresList());
    profiles = new Profiles(config, state.getProfilesList(), counters);
    retention = new Retention(config);
    warmSet = new WarmSet(config.getPreload(), profiles, retention, this::coldWeight, counters);
    streams = new Streams(config, retention);
    dying = new DyingProcesses(config.getKill().getSettleMs());
    killer = new Killer(ranker, dying);
    room = new RoomMaker(config.getKill(), dying, killer);
    processLimit = new ProcessLimit(config, processes, dying, killer);
    swap = new SwapController(config);
    swapRounds = new SwapRounds(config, swap, ranker, dying, killer);
  }

  LearnedState learnedState() {
    return LearnedState.newBuilder()
        .setFormatVersion(StoredFormat.STATE.version())
        .setKillRanker(ranker.state())
        .addAllProfiles(profiles.toState())
        .addAllLaunchFailures(probation.toState())
        .build();
  }

  /** Returns all that {@link #learnedState} leaves out. */
  CoordinatorCheckpoint checkpoint() {
    CoordinatorCheckpoint.Builder saved =
        CoordinatorCheckpoint.newBuilder()
            .setClock(clock.checkpoint())
            .setProcesses(processes.checkpoint())
            .setMonitor(monitor.checkpoint())
            .setRanker(ranker.checkpoint())
            .setReclaim(reclaim.checkpoint())
            .setRetention(retention.checkpoint())
            .addAllLaunches(launches.checkpoint())
            .addAllProbation(probation.checkpoint())
            .setPlanner(profiles.checkpoint())
            .setWarmSet(warmSet.checkpoint())
            .addAllStreams(streams.checkpoint())
            .setDying(dying.checkpoint())
            .setKiller(killer.checkpoint())
            .setRoom(room.checkpoint())
            .setSwap(swap.checkpoint());
    Optional.ofNullable(memory).map(MemoryState::checkpoint).ifPresent(saved::setMemory);
    Optional.ofNullable(onScreen).ifPresent(saved::setOnScreen);
    return saved.build();
  }

  /** Call it before any event, on one created from the same learned state. */
  void restore(CoordinatorCheckpoint saved) {
    clock.restore(saved.getClock());
    processes.restore(saved.getProcesses());
    monitor.restore(saved.getMonitor());
    ranker.restore(saved.getRanker());
    reclaim.restore(saved.getReclaim());
    retention.restore(saved.getRetention());
    launches.restore(saved.getLaunchesList());
    probation.restore(saved.getProbationList());
    profiles.restore(saved.getPlanner());
    warmSet.restore(saved.getWarmSet());
    streams.restore(saved.getStreamsList());
    dying.restore(saved.getDying());
    killer.restore(saved.getKiller());
    room.restore(saved.getRoom());
    swap.restore(saved.getSwap());
    memory = saved.hasMemory() ? MemoryState.restore(config.getReclaim(), saved.getMemory()) : null;
    onScreen = saved.hasOnScreen() ? saved.getOnScreen() : null;
  }

  /** How much an app's before-launch phase is worth: nothing unless its launch would be cold. */
  private double coldWeight(AppId app) {
    if (!processes.launchesCold(app) || app.equals(onScreen) || probation.keepsFailing(app)) {
      return 0;
    }
    return Math.max(WarmSet.MIN_WEIGHT, ranker.launchProbability(app));
  }
}
