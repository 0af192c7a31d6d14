package dev.appflow.workbench.agent;

import dev.appflow.api.AppIds;
import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppId;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warns, once each, of given processes that no policy can choose because of their score. */
final class UncachedProcesses {
  private final AgentLog log;
  private final Set<Integer> settledPids = new HashSet<>();
  private @Nullable AppId onScreen;
  private @Nullable AppId previous;

  UncachedProcesses(AgentLog log) {
    this.log = log;
  }

  void launched(AppId app) {
    if (!app.equals(onScreen)) {
      previous = onScreen;
      onScreen = app;
    }
  }

  void died(int pid) {
    settledPids.remove(pid);
  }

  /** The app on screen and the one before it are not expected to be cached. */
  void check(ProcessSnapshot snapshot) {
    for (ProcessInfo process : snapshot.getProcessesList()) {
      int score = process.getOomScoreAdj();
      boolean inUse = process.getApp().equals(onScreen) || process.getApp().equals(previous);
      if (OomScores.isCached(process)) {
        settledPids.add(process.getPid());
      } else if (!inUse && !OomScores.isPrevious(process) && settledPids.add(process.getPid())) {
        log.warn(
            ("process %d of %s is not cached (its oom_score_adj is %d), so it is never ranked or"
                    + " killed until its score is set to 900-999")
                .formatted(process.getPid(), AppIds.describe(process.getApp()), score));
      }
    }
  }
}
