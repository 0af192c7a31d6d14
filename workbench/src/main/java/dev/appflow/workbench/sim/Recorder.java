package dev.appflow.workbench.sim;

import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.SetReclaimMode;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.sim.Recording.Kill;
import dev.appflow.workbench.sim.Recording.Launch;
import dev.appflow.workbench.sim.Recording.MemoryUse;
import dev.appflow.workbench.sim.Recording.Phase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Makes a {@link Recording}. It only looks, so a recorded run has the same totals as any. */
final class Recorder implements Observer {
  private final boolean withMemory;
  private final List<Launch> launches = new ArrayList<>();
  private final List<Kill> kills = new ArrayList<>();
  private final List<MemoryUse> memoryUse = new ArrayList<>();
  private final List<Phase> phases = new ArrayList<>();
  private final List<Long> bootTimesMs = new ArrayList<>();
  private final Map<String, Integer> killAwaitingReturn = new HashMap<>();
  private long zeroUs;

  Recorder(boolean withMemory) {
    this.withMemory = withMemory;
  }

  @Override
  public void booted(long zeroUs) {
    this.zeroUs = zeroUs;
    killAwaitingReturn.clear();
    if (!launches.isEmpty()) {
      bootTimesMs.add(wallMs(0));
    }
  }

  @Override
  public void decided(Device device, Event event, Decisions decisions) {
    long nowMs = wallMs(device.clock.nowUs());
    if (event.hasProcessDied()) {
      ProcessDied died = event.getProcessDied();
      String app = died.getApp().getPackageName();
      long bytes = device.activities.dyingBytes(died.getPid());
      killAwaitingReturn.put(app, kills.size());
      kills.add(new Kill(app, nowMs, died.getCause(), bytes, OptionalLong.empty()));
    }
    for (Decision decision : decisions.getDecisionsList()) {
      if (withMemory && decision.hasSetReclaimMode()) {
        enterPhase(decision.getSetReclaimMode(), nowMs);
      }
    }
  }

  @Override
  public void launched(Device device, AppProcess process, long startUs, boolean cold) {
    long us = device.clock.nowUs() - startUs;
    launches.add(new Launch(process.app.spec.name(), wallMs(startUs), us, cold, !process.alive));
  }

  @Override
  public void opening(Device device, InstalledApp app) {
    Integer index = killAwaitingReturn.remove(app.spec.name());
    if (index != null) {
      Kill kill = kills.get(index);
      OptionalLong afterMs = OptionalLong.of(wallMs(device.clock.nowUs()) - kill.timeMs());
      kills.set(index, new Kill(kill.app(), kill.timeMs(), kill.cause(), kill.bytes(), afterMs));
    }
  }

  @Override
  public void sample(Device device) {
    if (withMemory) {
      Memory memory = device.memory;
      memoryUse.add(
          new MemoryUse(
              wallMs(device.clock.nowUs()),
              Units.bytes(device.model.getSystemMib()),
              memory.anonBytes(),
              memory.zramBytes(),
              memory.cache.bytes(),
              memory.freeBytes()));
    }
  }

  Recording finish(String user, Metrics metrics) {
    return new Recording(user, metrics, launches, kills, memoryUse, phases, bootTimesMs);
  }

  /** A phase lasts until its lease ends, unless another setting comes first. */
  private void enterPhase(SetReclaimMode setting, long nowMs) {
    long fromMs = nowMs;
    if (!phases.isEmpty() && phases.get(phases.size() - 1).toMs() >= nowMs) {
      Phase last = phases.remove(phases.size() - 1);
      if (last.mode() == setting.getMode()) {
        fromMs = last.fromMs();
      } else {
        phases.add(new Phase(last.mode(), last.fromMs(), nowMs));
      }
    }
    if (setting.getMode() != ReclaimMode.RECLAIM_MODE_STANDARD) {
      phases.add(new Phase(setting.getMode(), fromMs, nowMs + setting.getLeaseMs()));
    }
  }

  private long wallMs(long clockUs) {
    return Math.floorDiv(zeroUs + clockUs, 1000);
  }
}
