package dev.appflow.android;

import static com.google.common.base.Preconditions.checkNotNull;
import static com.google.common.base.Preconditions.checkState;

import dev.appflow.engine.PolicyEngine;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Booted;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.PackageChange;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.SwapAdvice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One engine, with what feeds it and what obeys it. Nothing in it is ever repaired or reconfigured:
 * after a fault or a change of settings, the {@link Supervisor} closes it and starts another.
 */
final class Session {
  /** The largest that the config takes; a limit this high never binds. */
  private static final int MAX_LIMIT = 10_000;

  final LaunchTracker launches;
  final StandingOrders orders = new StandingOrders();
  final KernelParts kernel;
  final KillActuator killing;
  private final Environment env;
  private final Settings settings;
  private final ProcSampler sampler;
  private final ProcessTracker processes;
  private final Schedule schedule;
  private Config config;
  private @Nullable PolicyEngine engine;
  private long lastEventMs;
  private long launchedAtMs = Schedule.NEVER;
  private boolean limitChanged;

  /**
   * Touches nothing yet, so that whatever {@link #start} gets to can be closed.
   *
   * @param stoppedUsers those of whom the engine is to hear nothing, though their apps are still
   *     being ended
   */
  Session(Environment env, Settings settings, Set<Integer> stoppedUsers) {
    this.env = env;
    this.settings = settings;
    config = settings.config();
    sampler = new ProcSampler(env.paths().proc(), env.paths().sys(), env.device().pageSizeBytes());
    processes = new ProcessTracker(env.device(), stoppedUsers, this::send);
    launches =
        new LaunchTracker(
            env.device(), env.paths(), stoppedUsers, processes, this::sendAboutLaunch);
    killing = new KillActuator(env, processes);
    kernel = new KernelParts(env);
    schedule = new Schedule(env.device().isScreenOn());
  }

  void start(LearnedState learned, String why) {
    Config offered =
        kernel.start(
            settings, sampler, this::preloadEnded, () -> engine().learnedState().getProfilesList());
    config =
        offered.toBuilder()
            .setPlatform(
                offered.getPlatform().toBuilder()
                    .setPageSizeBytes(env.device().pageSizeBytes())
                    .setCachedActivityLimit(limitOf(env.device().processes())))
            .build();
    launches.setStartsReturnsAtIntent(config.getSwap().getEnabled());
    engine = PolicyEngine.create(config, learned);
    env.journal().follow(engine, why + (settings.shadow() ? ", in shadow mode" : ""));
    env.health().count(Counter.ENGINE_STARTS);
    snapshot();
  }

  boolean isShadow() {
    return settings.shadow();
  }

  boolean hasStarted() {
    return engine != null;
  }

  PolicyEngine engine() {
    return checkNotNull(engine);
  }

  Config config() {
    return config;
  }

  /** Returns whether Android's limit on cached processes is no longer the one in the config. */
  boolean limitChanged() {
    return limitChanged;
  }

  /** Does what is due, and returns when more will be. */
  long runTimers() {
    long nowMs = env.device().elapsedMs();
    if (env.board().takeNews()) {
      env.board().promise(schedule.processesChanged(nowMs));
    }
    if (nowMs >= schedule.sampleAtMs()) {
      sample();
    }
    if (nowMs >= schedule.snapshotAtMs()) {
      snapshot();
    }
    kernel.check();
    return Math.min(schedule.sampleAtMs(), schedule.snapshotAtMs());
  }

  void sample() {
    long nowMs = env.device().elapsedMs();
    launches.expire(nowMs);
    kernel.learner().flatMap(learner -> learner.poll(nowMs)).ifPresent(this::addProfile);
    sendSample(nowMs);
  }

  private void addProfile(LaunchProfile profile) {
    sendNow(Event.newBuilder().setLaunchProfile(profile));
  }

  void booted() {
    sendNow(Event.newBuilder().setBooted(Booted.getDefaultInstance()));
  }

  void screenChanged(boolean on) {
    schedule.setScreenOn(env.device().elapsedMs(), on);
    sample();
  }

  void processDied(long timeMs, int pid, int uid) {
    launches.processDied(pid);
    kernel.swap().ifPresent(swap -> swap.processes.died(pid));
    processes.died(pid, uid, launches.lastLaunchedBy(uid));
    schedule.snapshotBy(timeMs + Schedule.AFTER_DEATH_MS);
  }

  void packageChanged(AppId app, PackageChange change) {
    kernel.learner().ifPresent(learner -> learner.packageChanged(app));
    sendNow(
        Event.newBuilder()
            .setPackageChanged(PackageChanged.newBuilder().setApp(app).setChange(change)));
  }

  /** Returns when the last launch began or ended, or {@link Schedule#NEVER}. */
  long launchedAtMs() {
    return launchedAtMs;
  }

  /**
   * Returns the steps back to stock behaviour. Each is to be tried even if an earlier one fails.
   */
  List<AutoCloseable> closingSteps() {
    List<AutoCloseable> steps = new ArrayList<>();
    steps.add(killing::withdraw);
    steps.addAll(kernel.closingSteps());
    steps.add(sampler);
    return steps;
  }

  private void snapshot() {
    long nowMs = env.device().elapsedMs();
    env.board().catchUp();
    RunningProcesses running = env.device().processes();
    limitChanged = limitOf(running) != config.getPlatform().getCachedActivityLimit();
    env.health().count(Counter.SNAPSHOTS);
    schedule.snapshotTaken(nowMs);
    if (!limitChanged) {
      kernel.swap().ifPresent(swap -> swap.processes.update(running));
      processes.report(nowMs, running, this::withHotBytes);
      if (config.getSwap().getEnabled()) {
        schedule.processesSettleAt(lastEventMs + config.getSwap().getStartAfterMs());
      }
      killing.post(running, orders.killRanking(), settings.shadow());
    }
  }

  private ProcessSnapshot withHotBytes(ProcessSnapshot snapshot) {
    return kernel.swap().map(swap -> swap.executor.withHotBytes(snapshot)).orElse(snapshot);
  }

  private void sendSample(long nowMs) {
    schedule.sampleTaken(nowMs);
    env.health().count(Counter.SAMPLES);
    try {
      send(nowMs, Event.newBuilder().setMemorySample(sampler.sample()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void sendAboutLaunch(long timeMs, Event.Builder event) {
    if (event.hasLaunchStarted()) {
      processes.reportDeaths(timeMs);
      sendSample(env.device().elapsedMs());
    }
    send(timeMs, event);
    launchedAtMs = timeMs;
    if (event.hasLaunchFinished()) {
      schedule.launchEnded(timeMs);
      kernel
          .learner()
          .flatMap(learner -> learner.launchEnded(event.getLaunchFinished()))
          .ifPresent(this::addProfile);
    }
  }

  /** Called on the preload thread. */
  private void preloadEnded(PreloadReport report) {
    env.health().add(Counter.PRELOADED_BYTES, report.loadedBytes());
    if (!report.isTouch()) {
      Event.Builder outcome = Event.newBuilder().setPreloadOutcome(report.outcome());
      env.post()
          .accept(
              current -> {
                if (current == this) {
                  sendNow(outcome);
                }
              });
    }
  }

  private void sendNow(Event.Builder event) {
    send(env.device().elapsedMs(), event);
  }

  private void send(long timeMs, Event.Builder unstamped) {
    // A callback that has waited in the queue must not look like a jump of the clock.
    lastEventMs = Math.max(lastEventMs, timeMs);
    Event event = unstamped.setTimeMs(lastEventMs).build();
    Decisions answer = env.journal().onEvent(event);
    schedule.follow(lastEventMs, answer);
    for (Decision decision : answer.getDecisionsList()) {
      ReasonCode code = decision.getReason().getCode();
      boolean unranked = code == ReasonCode.REASON_CODE_INVALID_EVENT && event.hasProcessSnapshot();
      checkState(
          code != ReasonCode.REASON_CODE_ENGINE_FAULT && !unranked,
          "the engine failed: %s",
          decision.getReason().getDetail());
      orders.track(lastEventMs, decision);
      carryOut(event, decision);
    }
  }

  private void carryOut(Event cause, Decision decision) {
    if (decision.hasRecordProfile()) {
      startRecording(cause.getLaunchStarted());
    } else if (settings.shadow()) {
      env.health().add(Counter.SHADOWED_DECISIONS, decision.hasNotice() ? 0 : 1);
    } else if (decision.hasKill()) {
      killing.kill(lastEventMs, decision);
    } else if (isStreamOfRecordedLaunch(decision)) {
      env.health().add(Counter.STREAMS_WITHHELD, decision.hasPreload() ? 1 : 0);
    } else if (!learnsFromSwitch(cause, decision)) {
      kernel.execute(decision);
    }
  }

  private void startRecording(LaunchStarted launch) {
    long untilMs = lastEventMs + config.getLaunch().getTimeoutMs();
    launches
        .codeOf(launch)
        .ifPresent(
            code -> kernel.learner().ifPresent(learner -> learner.start(launch, code, untilMs)));
  }

  /**
   * A switch that Android did not announce is reported as over at once, whatever has been drawn. To
   * learn from it would cancel its prefetch, and drop launch pages that it has yet to touch.
   */
  private static boolean learnsFromSwitch(Event cause, Decision decision) {
    return decision.getAdviseSwap().getAdvice() == SwapAdvice.SWAP_ADVICE_LEARN
        && !cause.getLaunchFinished().hasLaunchId();
  }

  /** The page cache does not say who read a page, so a stream would record itself. */
  private boolean isStreamOfRecordedLaunch(Decision decision) {
    boolean stream = decision.getPreload().getPhase() == PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
    AppId app = stream ? decision.getPreload().getApp() : decision.getProtect().getApp();
    return kernel.learner().filter(learner -> learner.isRecording(app)).isPresent();
  }

  private static int limitOf(RunningProcesses running) {
    return Math.max(0, Math.min(MAX_LIMIT, running.cachedActivityLimit()));
  }
}
