package dev.appflow.workbench.agent;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.base.Ticker;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.process.AppProcesses;
import dev.appflow.proto.AppId;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.Tick;
import dev.appflow.workbench.agent.Totals.Count;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.sim.Policy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Turns commands and the passing of time into events, and has the decisions carried out. It starts
 * no thread and never waits. Decisions are logged only once the whole step has been acted on.
 */
final class Agent {
  private static final long IDLE_SAMPLE_MS = 1000;
  private static final long SNAPSHOT_MS = 1000;
  private static final long AFTER_KILL_MS = 100;

  /** The engine would take an event that is over a second late for a jump of the clock. */
  private static final long MAX_LATENESS_MS = 500;

  private record Step(long timeMs, Decision decision, boolean acted) {}

  private final Policy policy;
  private final ProcSampler sampler;
  private final AppProcesses processes;
  private final Actuator actuator;
  private final AgentLog log;
  private final Totals totals;
  private final Ticker ticker;
  private final long startNs;
  private final TimeZone zone = TimeZone.getDefault();
  private final OomKills oomKills = new OomKills();
  private final UncachedProcesses uncached;
  private final List<Step> unlogged = new ArrayList<>();

  private long policyWakeMs = Long.MAX_VALUE;
  private long idleSampleMs;
  private long snapshotMs;
  private boolean samplesFail;

  Agent(
      Policy policy,
      ProcSampler sampler,
      AppProcesses processes,
      Actuator actuator,
      AgentLog log,
      Totals totals,
      Ticker ticker) {
    this.policy = policy;
    this.sampler = sampler;
    this.processes = processes;
    this.actuator = actuator;
    this.log = log;
    this.totals = totals;
    this.ticker = ticker;
    startNs = ticker.read();
    uncached = new UncachedProcesses(log);
  }

  void addProfile(LaunchProfile profile) {
    send(now().setLaunchProfile(profile));
  }

  /**
   * Carries out a command that was read at this time of the ticker.
   *
   * @throws InputException if it gives a process that cannot be taken
   */
  void obey(Command command, long readNs) {
    long timeMs = Math.max(NANOSECONDS.toMillis(readNs - startNs), nowMs() - MAX_LATENESS_MS);
    Event.Builder event = Event.newBuilder().setTimeMs(Math.max(0, timeMs));
    switch (command.verb()) {
      case LAUNCH -> {
        launch(command.app(), event);
        totals.addHandover(ticker.read() - readNs);
      }
      case PROCESS -> give(command.app(), command.pid());
      case READY ->
          send(event.setLaunchFinished(LaunchFinished.newBuilder().setApp(command.app())));
    }
    snapshot();
    flushLog();
  }

  /**
   * Throws an {@link InputException} if the process was not given, or the regions are too large.
   */
  void obey(RegionsCommand command) {
    reportDeaths();
    if (processes.held(command.pid()).isEmpty()) {
      throw new InputException("process " + command.pid() + " has not been given, or has ended");
    }
    try {
      actuator.setRegions(command.pid(), command.hot(), command.cold());
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
    snapshot();
    flushLog();
  }

  void preloadEnded(PreloadOutcome outcome) {
    send(now().setPreloadOutcome(outcome));
    flushLog();
  }

  void memoryStalled() {
    totals.increment(Count.PSI_WAKEUPS);
    idleSampleMs = 0;
  }

  /** Returns the time until {@link #runDue} has work, which is negative if that is overdue. */
  long untilDueMs() {
    return Math.min(Math.min(policyWakeMs, idleSampleMs), snapshotMs) - nowMs();
  }

  void runDue() {
    if (nowMs() >= Math.min(policyWakeMs, idleSampleMs)) {
      sample();
    }
    if (nowMs() >= snapshotMs) {
      snapshot();
    }
    flushLog();
  }

  private void launch(AppId app, Event.Builder event) {
    // First, so that not even the sample's decisions can kill what the user has asked for.
    processes.cameOnScreen(app);
    uncached.launched(app);
    sample();
    boolean cold = !processes.isRunning(app);
    long wallMs = System.currentTimeMillis();
    send(
        event.setLaunchStarted(
            LaunchStarted.newBuilder()
                .setApp(app)
                .setKind(cold ? LaunchKind.LAUNCH_KIND_COLD : LaunchKind.LAUNCH_KIND_HOT)
                .setLocalTimeMs(wallMs + zone.getOffset(wallMs))));
    totals.increment(Count.LAUNCHES);
    if (cold) {
      totals.increment(Count.COLD_LAUNCHES);
    }
  }

  private void give(AppId app, int pid) {
    reportDeaths();
    try {
      processes.give(app, pid);
    } catch (IOException e) {
      throw new InputException("process " + pid + " is refused: " + e.getMessage(), e);
    }
  }

  private void sample() {
    reportDeaths();
    MemorySample sample = readMemory();
    idleSampleMs = nowMs() + IDLE_SAMPLE_MS;
    send(sample == null ? now().setTick(Tick.getDefaultInstance()) : now().setMemorySample(sample));
  }

  private @Nullable MemorySample readMemory() {
    try {
      MemorySample sample = sampler.sample();
      oomKills.observe(nowMs(), sampler.oomKills());
      totals.increment(Count.SAMPLES);
      samplesFail = false;
      return sample;
    } catch (IOException e) {
      totals.increment(Count.FAILED_SAMPLES);
      if (!samplesFail) {
        log.warn("memory cannot be sampled for now: " + e.getMessage());
      }
      samplesFail = true;
      return null;
    }
  }

  private void snapshot() {
    reportDeaths();
    snapshotMs = nowMs() + SNAPSHOT_MS;
    ProcessSnapshot snapshot = actuator.withHotBytes(processes.snapshot());
    send(now().setProcessSnapshot(snapshot));
    actuator.maintain();
    uncached.check(snapshot);
  }

  private void reportDeaths() {
    for (ProcessDied death : processes.reap()) {
      uncached.died(death.getPid());
      snapshotMs = 0;
      send(now().setProcessDied(death.hasCause() ? death : explain(death)));
    }
  }

  private ProcessDied explain(ProcessDied death) {
    if (readMemory() != null && oomKills.explainsDeath()) {
      totals.increment(Count.LOW_MEMORY_DEATHS);
      return death.toBuilder().setCause(DeathCause.DEATH_CAUSE_LOW_MEMORY).build();
    }
    totals.increment(Count.OTHER_DEATHS);
    return death;
  }

  private void send(Event.Builder event) {
    Decisions decisions = policy.onEvent(event.build());
    long timeMs = event.getTimeMs();
    policyWakeMs =
        decisions.hasWakeAfterMs() ? timeMs + decisions.getWakeAfterMs() : Long.MAX_VALUE;
    for (Decision decision : decisions.getDecisionsList()) {
      boolean acted = actuator.execute(decision);
      if (acted && decision.hasKill()) {
        snapshotMs = Math.min(snapshotMs, nowMs() + AFTER_KILL_MS);
      }
      unlogged.add(new Step(timeMs, decision, acted));
    }
  }

  private void flushLog() {
    for (Step step : unlogged) {
      Decision decision = step.decision();
      ReasonCode code = decision.getReason().getCode();
      totals.increment(Count.DECISIONS);
      if (decision.hasKill()) {
        totals.increment(step.acted() ? Count.KILLS : Count.KILLS_NOT_CARRIED_OUT);
      } else if (code == ReasonCode.REASON_CODE_INVALID_EVENT) {
        totals.increment(Count.INVALID_EVENTS);
      } else if (code == ReasonCode.REASON_CODE_ENGINE_FAULT && decision.hasKillRanking()) {
        // Of the decisions that undo the engine's work, there is one ranking to each fault.
        totals.increment(Count.ENGINE_FAULTS);
        log.warn("the engine has faulted: " + decision.getReason().getDetail());
      }
      log.decision(step.timeMs(), decision, step.acted());
    }
    unlogged.clear();
  }

  private Event.Builder now() {
    return Event.newBuilder().setTimeMs(nowMs());
  }

  private long nowMs() {
    return NANOSECONDS.toMillis(ticker.read() - startNs);
  }
}
