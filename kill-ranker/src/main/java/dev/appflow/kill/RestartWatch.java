package dev.appflow.kill;

import dev.appflow.api.internal.ProcessTable;
import dev.appflow.api.internal.ProcessTable.Departed;
import dev.appflow.proto.AppId;
import dev.appflow.proto.KillRankerCheckpoint;
import dev.appflow.proto.ProcessInfo;
import java.util.ArrayList;
import java.util.List;

/** Watches killed processes for a while, to learn which ones come back by themselves. */
final class RestartWatch {
  private static final int MAX_WATCHED = 256;

  private record Victim(Departed departed, long killedMs) {}

  private final long windowMs;
  private final AppRecords records;
  private final ProcessTable table;
  private final List<Victim> victims = new ArrayList<>();

  RestartWatch(long windowMs, AppRecords records, ProcessTable table) {
    this.windowMs = windowMs;
    this.records = records;
    this.table = table;
  }

  void killed(long nowMs, Departed departed) {
    Victim victim = new Victim(departed, nowMs);
    if (!judge(nowMs, victim)) {
      victims.add(victim);
    }
    if (victims.size() > MAX_WATCHED) {
      victims.remove(0);
    }
  }

  /** Stops watching an app whose return would prove nothing, as when the user launches it. */
  void excuse(AppId app) {
    victims.removeIf(victim -> victim.departed().process().getApp().equals(app));
  }

  void check(long nowMs) {
    victims.removeIf(victim -> judge(nowMs, victim));
  }

  List<KillRankerCheckpoint.Victim> checkpoint() {
    List<KillRankerCheckpoint.Victim> saved = new ArrayList<>();
    for (Victim victim : victims) {
      saved.add(
          KillRankerCheckpoint.Victim.newBuilder()
              .setDeparted(victim.departed().checkpoint())
              .setKilledMs(victim.killedMs())
              .build());
    }
    return saved;
  }

  void restore(List<KillRankerCheckpoint.Victim> saved) {
    saved.forEach(v -> victims.add(new Victim(Departed.restore(v.getDeparted()), v.getKilledMs())));
  }

  /** Returns whether there is no more to learn from this victim. */
  private boolean judge(long nowMs, Victim victim) {
    ProcessInfo dead = victim.departed().process();
    boolean back = isBack(victim.departed());
    boolean inWindow = nowMs - victim.killedMs() <= windowMs;
    AppRecord record = records.find(dead.getApp());
    // One that is first seen back after the window may or may not have been prompt.
    if (back && inWindow) {
      records.findOrAdd(dead.getApp()).sawRestart(dead.getProcessName());
    } else if (!back && !inWindow && record != null) {
      record.sawKillHold(dead.getProcessName());
    }
    return back || !inWindow;
  }

  private boolean isBack(Departed departed) {
    for (ProcessInfo process : table.processes(departed.process().getApp())) {
      if (!departed.appPids().contains(process.getPid())
          && process.getProcessName().equals(departed.process().getProcessName())) {
        return true;
      }
    }
    return false;
  }
}
