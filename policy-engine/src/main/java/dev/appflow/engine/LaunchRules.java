package dev.appflow.engine;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.api.internal.Reasons.notice;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_CANCELLED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_FINISHED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_KEEPS_FAILING;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_TIMED_OUT;

import dev.appflow.api.internal.ProcessTable;
import dev.appflow.engine.RoomMaker.Demand;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Figure;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ReasonCode;
import dev.appflow.reclaim.MemoryState;
import java.util.ArrayList;
import java.util.List;

/** What the engine does as a launch starts, and as it ends in whatever way. */
final class LaunchRules {
  private final Parts parts;
  private final ProfileRules profileRules;

  LaunchRules(Parts parts, ProfileRules profileRules) {
    this.parts = parts;
    this.profileRules = profileRules;
  }

  void started(long nowMs, LaunchStarted launch, List<Decision> out) {
    AppId app = launch.getApp();
    if (parts.onScreen != null && !parts.onScreen.equals(app)) {
      leftScreen(nowMs, parts.onScreen);
    }
    parts.onScreen = app;
    if (parts.launches.isUnderWay(app)) {
      return; // A second tap, or a trampoline activity.
    }
    out.addAll(parts.swap.launchStarted(nowMs, app));
    profileRules.checkVersion(launch, out);
    AppPlan plan = parts.warmSet.appStarted(app, out);
    long demandBytes = 0;
    if (parts.processes.isCold(launch)) {
      parts.probation.startedCold(nowMs, app, parts.processes.knownPids(app));
      demandBytes = helpColdLaunch(nowMs, app, plan, out);
    }
    parts.launches.started(nowMs, launch, demandBytes);
  }

  void finished(long nowMs, LaunchFinished finished, List<Decision> out) {
    ReasonCode how =
        finished.getCancelled() ? REASON_CODE_LAUNCH_CANCELLED : REASON_CODE_LAUNCH_FINISHED;
    for (AppId app : parts.launches.endedBy(finished)) {
      end(nowMs, app, how, out);
    }
  }

  void expire(long nowMs, List<Decision> out) {
    parts.probation.expire(nowMs);
    for (AppId app : parts.launches.overdue(nowMs)) {
      end(nowMs, app, REASON_CODE_LAUNCH_TIMED_OUT, out);
    }
  }

  /** Ends the launch that had started this process, if one had. */
  void mainProcessDied(long nowMs, ProcessDied death, List<Decision> out) {
    if (parts.probation.died(nowMs, death)) {
      end(nowMs, death.getApp(), REASON_CODE_LAUNCH_CANCELLED, out);
    }
  }

  void leftScreen(long nowMs, AppId app) {
    if (app.equals(parts.onScreen)) {
      parts.onScreen = null;
    }
    parts.probation.leftScreen(nowMs, app);
    if (parts.processes.launchesCold(app)) {
      parts.warmSet.inputsChanged();
    }
  }

  /**
   * Makes room, arms reclaim and starts the stream. Returns the bytes that the launch will take.
   */
  private long helpColdLaunch(long nowMs, AppId app, AppPlan plan, List<Decision> out) {
    if (parts.probation.keepsFailing(app)) {
      Figure failures = figure("failed_launches", parts.probation.failureCount(app));
      out.add(notice(because(REASON_CODE_LAUNCH_KEEPS_FAILING, failures).setApp(app)));
      return 0;
    }
    parts.profiles.launchedCold(app, out);
    Demand demand =
        new Demand(
            app,
            anonDemandBytes(app),
            plan.getDuringLaunch().getTotalBytes(),
            parts.launches.pendingBytes(nowMs));
    parts.reclaim.launchStarted(app, demand.ownBytes());
    long roomBytes = Long.MAX_VALUE;
    MemoryState memory = parts.memory;
    if (memory != null) {
      roomBytes = parts.room.forLaunch(nowMs, memory, demand, out);
      parts.reclaim.decide(nowMs, memory).ifPresent(out::add);
    }
    parts.streams.start(app, plan, roomBytes, demand.anonBytes(), out);
    return demand.ownBytes();
  }

  /** What a fresh start of the app takes, less what its side processes hold already. */
  private long anonDemandBytes(AppId app) {
    List<ProcessInfo> side = new ArrayList<>(parts.processes.processes(app));
    side.removeIf(ProcessTable::isMain);
    long learnedBytes =
        parts.ranker.relaunchBytes(app).orElse(0) - ProcessTable.footprintBytes(side);
    return Math.max(learnedBytes, parts.profiles.anonBytes(app));
  }

  private void end(long nowMs, AppId app, ReasonCode how, List<Decision> out) {
    if (parts.launches.end(app)) {
      parts.reclaim.launchEnded(app);
      out.addAll(parts.swap.launchEnded(nowMs, app, how == REASON_CODE_LAUNCH_FINISHED));
      parts.streams.stop(app, because(how).setApp(app).build(), out);
    }
    if (how == REASON_CODE_LAUNCH_CANCELLED) {
      leftScreen(nowMs, app);
    }
  }
}
