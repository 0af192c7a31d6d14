package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.notice;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_FULL;
import static dev.appflow.proto.ReasonCode.REASON_CODE_THRASHING;

import com.google.common.primitives.Longs;
import dev.appflow.api.internal.OomScores;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.api.internal.ProcessTable.Departed;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.Reason;
import dev.appflow.reclaim.MemoryState;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;

/**
 * Routes each event to the {@link Parts}, and then lets them act on the time and the last sample.
 * With {@link LaunchRules} and {@link ProfileRules}, it keeps them from undoing each other.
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
  final Parts parts;
  private final ProfileRules profileRules;
  private final LaunchRules launchRules;

  Coordinator(Parts parts) {
    this.parts = parts;
    profileRules = new ProfileRules(parts);
    launchRules = new LaunchRules(parts, profileRules);
  }

  void handle(Event received, List<Decision> out) {
    if (parts.clock.advance(received.getTimeMs())) {
      parts.monitor.clockJumped();
    }
    long nowMs = parts.clock.nowMs();
    Event event =
        nowMs == received.getTimeMs() ? received : received.toBuilder().setTimeMs(nowMs).build();
    launchRules.expire(nowMs, out);
    parts.dying.expire(nowMs);
    teachRanker(event);
    route(nowMs, event, out);
    followUp(nowMs, event, out);
  }

  /** Returns the time until the next sample is due, if one is. */
  OptionalLong wakeAfterMs() {
    long nowMs = parts.clock.nowMs();
    long atMs = wakeAtMs(nowMs + parts.config.getReclaim().getSampleIntervalMs());
    return atMs == Long.MAX_VALUE
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(1, atMs - nowMs));
  }

  private long wakeAtMs(long nextSampleMs) {
    long atMs =
        Longs.min(
            parts.reclaim.wakeAtMs(), parts.launches.nextDeadlineMs(), parts.swap.nextStopMs());
    if (parts.launches.anyUnderWay()) {
      return Math.min(atMs, nextSampleMs);
    }
    if (parts.memory == null) {
      return atMs; // Without a first sample the rest can do nothing, however often it is woken.
    }
    return Longs.min(
        atMs,
        parts.swap.nextRoundMs(),
        calm() ? parts.warmSet.wakeAtMs(nextSampleMs) : Long.MAX_VALUE);
  }

  private void teachRanker(Event event) {
    long faultsBefore = parts.ranker.predictorFaults();
    parts.ranker.observe(event);
    long faults = parts.ranker.predictorFaults() - faultsBefore;
    if (faults > 0) {
      parts.counters.setPredictorFaults(parts.counters.getPredictorFaults() + faults);
    }
  }

  private void route(long nowMs, Event event, List<Decision> out) {
    switch (event.getKindCase()) {
      case LAUNCH_STARTED -> launchRules.started(nowMs, event.getLaunchStarted(), out);
      case LAUNCH_FINISHED -> launchRules.finished(nowMs, event.getLaunchFinished(), out);
      case APP_BACKGROUNDED -> launchRules.leftScreen(nowMs, event.getAppBackgrounded().getApp());
      case PROCESS_SNAPSHOT -> snapshot(nowMs, event.getProcessSnapshot(), out);
      case PROCESS_DIED -> processDied(nowMs, event.getProcessDied(), out);
      case MEMORY_SAMPLE -> sample(nowMs, event.getMemorySample(), out);
      case LAUNCH_PROFILE -> profileRules.arrived(event.getLaunchProfile(), out);
      case PACKAGE_CHANGED -> profileRules.packageChanged(event.getPackageChanged(), out);
      case PRELOAD_OUTCOME -> profileRules.preloadOutcome(event.getPreloadOutcome(), out);
      case BOOTED -> parts.warmSet.booted(nowMs);
      case TICK, KIND_NOT_SET -> {}
    }
  }

  private void followUp(long nowMs, Event event, List<Decision> out) {
    boolean reorders =
        event.hasLaunchStarted() || event.hasProcessSnapshot() || event.hasProcessDied();
    if (reorders && parts.config.getKill().getEnabled()) {
      parts.killer.publishRanking(nowMs, out);
    }
    out.addAll(parts.swap.stopsDue(nowMs));
    MemoryState memory = parts.memory;
    if (memory != null) {
      parts.reclaim.decide(nowMs, memory).ifPresent(out::add);
      boolean idle = event.hasMemorySample() || event.hasTick();
      if (idle && calm()) {
        parts.warmSet.maintain(nowMs, memory, out);
      }
      if (idle && !parts.launches.anyUnderWay()) {
        parts.swapRounds.run(nowMs, memory, out);
      }
    }
  }

  private void snapshot(long nowMs, ProcessSnapshot snapshot, List<Decision> out) {
    List<AppId> before = appsThatLaunchHot();
    for (ProcessInfo vanished : parts.processes.replace(snapshot)) {
      parts.killer.died(nowMs, vanished);
    }
    List<AppId> after = appsThatLaunchHot();
    // Most snapshots list the same apps in the same order, which is the quicker thing to see.
    if (!after.equals(before) && !new LinkedHashSet<>(after).equals(new LinkedHashSet<>(before))) {
      parts.warmSet.inputsChanged();
    }
    parts.swap.update(nowMs, snapshot, parts.onScreen);
    parts.dying.forgetRefusals();
    parts.processLimit.enforce(nowMs, out);
  }

  private List<AppId> appsThatLaunchHot() {
    List<AppId> apps = new ArrayList<>(parts.processes.apps());
    apps.removeIf(parts.processes::launchesCold);
    return apps;
  }

  private void processDied(long nowMs, ProcessDied death, List<Decision> out) {
    parts.swap.died(death);
    ProcessInfo process = parts.processes.remove(death).map(Departed::process).orElse(null);
    if (process != null) {
      parts.killer.died(nowMs, process);
      parts.warmSet.inputsChanged();
    }
    // The app's main process may be one that no snapshot has shown yet, but not if another is.
    boolean main =
        process == null
            ? parts.processes.launchesCold(death.getApp())
            : ProcessTable.isMain(process) && !OomScores.isCached(process);
    if (main) {
      launchRules.mainProcessDied(nowMs, death, out);
    }
  }

  private void sample(long nowMs, MemorySample sample, List<Decision> out) {
    boolean swapWasFull = parts.memory != null && parts.memory.swapFull();
    MemoryState now = parts.monitor.read(parts.clock.eventMs(), sample);
    parts.memory = now;
    parts.killer.setSwapRamShare(now.swapRamShare());
    if (now.swapFull() && !swapWasFull) {
      out.add(notice(now.reason(REASON_CODE_SWAP_FULL)));
    }
    long inFlightBytes = parts.dying.bytes();
    boolean exhausted = now.swapFull() && now.roomBytes() + inFlightBytes <= 0;
    if (now.thrashing() || exhausted) {
      // Preloaded pages go first: they are cheaper to lose than an app.
      Reason reason = now.reason(exhausted ? REASON_CODE_SWAP_FULL : REASON_CODE_THRASHING).build();
      parts.warmSet.backOff(nowMs, reason, out);
      // The app will read a stream's pages anyway, so it runs on until free memory gives out.
      if (now.spareBytes() + inFlightBytes < 0) {
        parts.streams.stopAll(reason, out);
      }
    }
    parts.room.underPressure(nowMs, now, out);
  }

  private boolean calm() {
    return !parts.launches.anyUnderWay() && !parts.reclaim.underPressure();
  }
}
