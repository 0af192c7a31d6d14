package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.api.internal.Reasons.notice;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_CANCELLED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_FINISHED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_KEEPS_FAILING;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_TIMED_OUT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_PROFILE_STALE;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_FULL;
import static dev.appflow.proto.ReasonCode.REASON_CODE_THRASHING;

import com.google.common.primitives.Longs;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.OomScores;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.api.internal.ProcessTable.Departed;
import dev.appflow.engine.RoomMaker.Demand;
import dev.appflow.kill.KillRanker;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.CoordinatorCheckpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.Event;
import dev.appflow.proto.Figure;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.PackageChange;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.reclaim.MemoryMonitor;
import dev.appflow.reclaim.MemoryState;
import dev.appflow.reclaim.ReclaimController;
import dev.appflow.reclaim.Retention;
import dev.appflow.reclaim.SwapController;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Routes each event to the parts, and holds the rules that keep them from undoing each other.
 *
 * <ul>
 *   <li>Reclaim does not undo a preload: a stream is protected before it is read, and room is made
 *       for it before it is needed.
 *   <li>A preload does not cause a kill: victims answer only for what the app would allocate and
 *       read anyway, a stream is cut to the room that there is, and speculative pages count as room
 *       and load only while all is calm.
 *   <li>A kill does not waste a preload: what dies becomes a candidate for the next plan.
 * </ul>
 */
final class Coordinator {
  private final Config config;
  private final EngineCounters.Builder counters;
  private final EngineClock clock = new EngineClock();
  private final ProcessTable processes = new ProcessTable();
  private final MemoryMonitor monitor;
  private final KillRanker ranker;
  private final ReclaimController reclaim;
  private final Launches launches;
  private final Probation probation;
  private final Profiles profiles;
  private final Retention retention;
  private final WarmSet warmSet;
  private final Streams streams;
  private final DyingProcesses dying;
  private final Killer killer;
  private final RoomMaker room;
  private final ProcessLimit processLimit;
  private final SwapController swap;
  private final SwapRounds swapRounds;
  private @Nullable MemoryState memory;
  private @Nullable AppId onScreen;
  private long nowMs;

  Coordinator(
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

  void handle(Event received, List<Decision> out) {
    if (clock.advance(received.getTimeMs())) {
      monitor.clockJumped();
    }
    nowMs = clock.nowMs();
    Event event =
        nowMs == received.getTimeMs() ? received : received.toBuilder().setTimeMs(nowMs).build();
    probation.expire(nowMs);
    for (AppId app : launches.overdue(nowMs)) {
      endLaunch(app, REASON_CODE_LAUNCH_TIMED_OUT, out);
    }
    dying.expire(nowMs);
    long faultsBefore = ranker.predictorFaults();
    ranker.observe(event);
    if (ranker.predictorFaults() > faultsBefore) {
      counters.setPredictorFaults(
          counters.getPredictorFaults() + ranker.predictorFaults() - faultsBefore);
    }
    switch (event.getKindCase()) {
      case LAUNCH_STARTED -> launchStarted(event.getLaunchStarted(), out);
      case LAUNCH_FINISHED -> launchFinished(event.getLaunchFinished(), out);
      case APP_BACKGROUNDED -> leftScreen(event.getAppBackgrounded().getApp());
      case PROCESS_SNAPSHOT -> snapshot(event.getProcessSnapshot(), out);
      case PROCESS_DIED -> processDied(event.getProcessDied(), out);
      case MEMORY_SAMPLE -> sample(event.getMemorySample(), out);
      case LAUNCH_PROFILE -> profileArrived(event.getLaunchProfile(), out);
      case PACKAGE_CHANGED -> packageChanged(event.getPackageChanged(), out);
      case PRELOAD_OUTCOME -> preloadOutcome(event.getPreloadOutcome(), out);
      case BOOTED -> warmSet.booted(nowMs);
      case TICK, KIND_NOT_SET -> {}
    }
    boolean reorders =
        event.hasLaunchStarted() || event.hasProcessSnapshot() || event.hasProcessDied();
    if (reorders && config.getKill().getEnabled()) {
      killer.publishRanking(nowMs, out);
    }
    out.addAll(swap.stopsDue(nowMs));
    if (memory != null) {
      decideReclaim(memory, out);
      boolean idle = event.hasMemorySample() || event.hasTick();
      if (idle && calm()) {
        warmSet.maintain(nowMs, memory, out);
      }
      if (idle && !launches.anyUnderWay()) {
        swapRounds.run(nowMs, memory, out);
      }
    }
  }

  /** Returns the time until the next sample is due, if one is. */
  OptionalLong wakeAfterMs() {
    long atMs = wakeAtMs();
    return atMs == Long.MAX_VALUE
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(1, atMs - nowMs));
  }

  private long wakeAtMs() {
    long atMs = Longs.min(reclaim.wakeAtMs(), launches.nextDeadlineMs(), swap.nextStopMs());
    long nextSampleMs = nowMs + config.getReclaim().getSampleIntervalMs();
    if (launches.anyUnderWay()) {
      return Math.min(atMs, nextSampleMs);
    }
    if (memory == null) {
      return atMs; // Without a first sample the rest can do nothing, however often it is woken.
    }
    return Longs.min(
        atMs, swap.nextRoundMs(), calm() ? warmSet.wakeAtMs(nextSampleMs) : Long.MAX_VALUE);
  }

  LearnedState learnedState() {
    return LearnedState.newBuilder()
        .setFormatVersion(Validation.STATE_FORMAT_VERSION)
        .setKillRanker(ranker.state())
        .addAllProfiles(profiles.toState())
        .addAllLaunchFailures(probation.toState())
        .build();
  }

  Optional<LaunchProfile> profile(AppId app) {
    return profiles.find(app);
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
    nowMs = clock.nowMs();
  }

  private void launchStarted(LaunchStarted launch, List<Decision> out) {
    AppId app = launch.getApp();
    if (onScreen != null && !onScreen.equals(app)) {
      leftScreen(onScreen);
    }
    onScreen = app;
    if (launches.isUnderWay(app)) {
      return; // A second tap, or a trampoline activity.
    }
    out.addAll(swap.launchStarted(nowMs, app));
    if (profiles.isForAnotherVersion(launch)) {
      dropProfile(app, because(REASON_CODE_PROFILE_STALE), out);
    }
    AppPlan plan = warmSet.appStarted(app, out);
    long demandBytes = 0;
    if (processes.isCold(launch)) {
      probation.startedCold(nowMs, app, processes.knownPids(app));
      demandBytes = helpColdLaunch(app, plan, out);
    }
    launches.started(nowMs, launch, demandBytes);
  }

  /**
   * Makes room, arms reclaim and starts the stream. Returns the bytes that the launch will take.
   */
  private long helpColdLaunch(AppId app, AppPlan plan, List<Decision> out) {
    if (probation.keepsFailing(app)) {
      Figure failures = figure("failed_launches", probation.failureCount(app));
      out.add(notice(because(REASON_CODE_LAUNCH_KEEPS_FAILING, failures).setApp(app)));
      return 0;
    }
    profiles.launchedCold(app, out);
    Demand demand =
        new Demand(
            app,
            anonDemandBytes(app),
            plan.getDuringLaunch().getTotalBytes(),
            launches.pendingBytes(nowMs));
    reclaim.launchStarted(app, demand.ownBytes());
    long roomBytes = Long.MAX_VALUE;
    if (memory != null) {
      roomBytes = room.forLaunch(nowMs, memory, demand, out);
      decideReclaim(memory, out);
    }
    streams.start(app, plan, roomBytes, demand.anonBytes(), out);
    return demand.ownBytes();
  }

  /** What a fresh start of the app takes, less what its side processes hold already. */
  private long anonDemandBytes(AppId app) {
    List<ProcessInfo> side = new ArrayList<>(processes.processes(app));
    side.removeIf(ProcessTable::isMain);
    long learnedBytes = ranker.relaunchBytes(app).orElse(0) - ProcessTable.footprintBytes(side);
    return Math.max(learnedBytes, profiles.anonBytes(app));
  }

  private void launchFinished(LaunchFinished finished, List<Decision> out) {
    for (AppId app : launches.endedBy(finished)) {
      endLaunch(
          app,
          finished.getCancelled() ? REASON_CODE_LAUNCH_CANCELLED : REASON_CODE_LAUNCH_FINISHED,
          out);
    }
  }

  private void endLaunch(AppId app, ReasonCode how, List<Decision> out) {
    if (launches.end(app)) {
      reclaim.launchEnded(app);
      out.addAll(swap.launchEnded(nowMs, app, how == REASON_CODE_LAUNCH_FINISHED));
      streams.stop(app, because(how).setApp(app).build(), out);
    }
    if (how == REASON_CODE_LAUNCH_CANCELLED) {
      leftScreen(app);
    }
  }

  private void leftScreen(AppId app) {
    onScreen = app.equals(onScreen) ? null : onScreen;
    probation.leftScreen(nowMs, app);
    if (processes.launchesCold(app)) {
      warmSet.inputsChanged();
    }
  }

  private void snapshot(ProcessSnapshot snapshot, List<Decision> out) {
    Set<AppId> before = appsThatLaunchHot();
    for (ProcessInfo vanished : processes.replace(snapshot)) {
      killer.died(nowMs, vanished);
    }
    if (!appsThatLaunchHot().equals(before)) {
      warmSet.inputsChanged();
    }
    swap.update(nowMs, snapshot, onScreen);
    dying.forgetRefusals();
    processLimit.enforce(nowMs, out);
  }

  private Set<AppId> appsThatLaunchHot() {
    Set<AppId> apps = new LinkedHashSet<>(processes.apps());
    apps.removeIf(processes::launchesCold);
    return apps;
  }

  private void processDied(ProcessDied death, List<Decision> out) {
    swap.died(death);
    ProcessInfo process = processes.remove(death).map(Departed::process).orElse(null);
    if (process != null) {
      killer.died(nowMs, process);
      warmSet.inputsChanged();
    }
    // The app's main process may be one that no snapshot has shown yet, but not if another is.
    boolean main =
        process == null
            ? processes.launchesCold(death.getApp())
            : ProcessTable.isMain(process) && !OomScores.isCached(process);
    if (main && probation.died(nowMs, death)) {
      endLaunch(death.getApp(), REASON_CODE_LAUNCH_CANCELLED, out);
    }
  }

  private void sample(MemorySample sample, List<Decision> out) {
    boolean swapWasFull = memory != null && memory.swapFull();
    MemoryState now = monitor.read(clock.eventMs(), sample);
    memory = now;
    killer.setSwapRamShare(now.swapRamShare());
    if (now.swapFull() && !swapWasFull) {
      out.add(notice(now.reason(REASON_CODE_SWAP_FULL)));
    }
    long inFlightBytes = dying.bytes();
    boolean exhausted = now.swapFull() && now.roomBytes() + inFlightBytes <= 0;
    if (now.thrashing() || exhausted) {
      // Preloaded pages go first: they are cheaper to lose than an app.
      Reason reason = now.reason(exhausted ? REASON_CODE_SWAP_FULL : REASON_CODE_THRASHING).build();
      warmSet.backOff(nowMs, reason, out);
      // The app will read a stream's pages anyway, so it runs on until free memory gives out.
      if (now.spareBytes() + inFlightBytes < 0) {
        streams.stopAll(reason, out);
      }
    }
    room.underPressure(nowMs, now, out);
  }

  private void profileArrived(LaunchProfile profile, List<Decision> out) {
    if (profiles.put(profile)) {
      warmSet.drop(profile.getApp(), because(ReasonCode.REASON_CODE_PLAN_CHANGED).build(), out);
    }
  }

  private void packageChanged(PackageChanged change, List<Decision> out) {
    if (change.getChange() != PackageChange.PACKAGE_CHANGE_FILES_CHANGED) {
      probation.forget(change.getApp());
    }
    dropProfile(change.getApp(), because(REASON_CODE_PROFILE_STALE), out);
  }

  private void preloadOutcome(PreloadOutcome outcome, List<Decision> out) {
    long unusedBytes = Profiles.unusedBytes(outcome);
    counters
        .setPreloadUsedBytes(counters.getPreloadUsedBytes() + outcome.getUsedBytes())
        .setPreloadUnusedBytes(counters.getPreloadUnusedBytes() + unusedBytes);
    profiles.faultShownBy(outcome).ifPresent(fault -> dropProfile(outcome.getApp(), fault, out));
  }

  private void dropProfile(AppId app, Reason.Builder why, List<Decision> out) {
    Reason reason = why.setApp(app).build();
    if (profiles.remove(app)) {
      out.add(notice(why));
    }
    streams.stop(app, reason, out);
    warmSet.drop(app, reason, out);
  }

  private void decideReclaim(MemoryState state, List<Decision> out) {
    reclaim.decide(nowMs, state).ifPresent(out::add);
  }

  private boolean calm() {
    return !launches.anyUnderWay() && !reclaim.underPressure();
  }

  /** How much an app's before-launch phase is worth: nothing unless its launch would be cold. */
  private double coldWeight(AppId app) {
    if (!processes.launchesCold(app) || app.equals(onScreen) || probation.keepsFailing(app)) {
      return 0;
    }
    return Math.max(WarmSet.MIN_WEIGHT, ranker.launchProbability(app));
  }
}
