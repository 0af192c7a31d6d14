package dev.appflow.android;

import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.ReasonCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Carries out the decisions about killing: the ranking that lmkd follows, and kills. */
final class KillActuator {
  private final Environment env;
  private final ProcessTracker processes;
  private Map<Integer, Integer> scores = Map.of();

  /** Whether lmkd may hold scores that are not Android's own. */
  private boolean acted;

  KillActuator(Environment env, ProcessTracker processes) {
    this.env = env;
    this.processes = processes;
  }

  /**
   * Posts the ranking that the engine gave this snapshot. In shadow mode the hook gets no scores,
   * and only says when the snapshot is out of date.
   */
  void post(RunningProcesses snapshot, KillRanking ranking, boolean shadow) {
    List<RunningProcess> firstVictimFirst = new ArrayList<>();
    for (RankedApp app : ranking.getAppsList()) {
      firstVictimFirst.addAll(processes.find(app.getProcessesList()));
    }
    scores = CachedScores.of(firstVictimFirst);
    boolean acts = !shadow && !scores.isEmpty();
    acted |= acts;
    env.board().post(new ScoreTable(snapshot, acts ? scores : Map.of()));
    if (acts && firstVictimFirst.stream().anyMatch(p -> scoreOf(p.pid()) != p.appliedScore())) {
      updateScores();
    }
  }

  /** Returns the score of the last ranking that was posted, or {@link ScoreBoard#STOCK}. */
  int scoreOf(int pid) {
    return scores.getOrDefault(pid, ScoreBoard.STOCK);
  }

  void kill(long nowMs, Decision decision) {
    RankedApp victim = decision.getKill().getVictim();
    List<RunningProcess> alive = processes.find(victim.getProcessesList());
    boolean forLimit = decision.getReason().getCode() == ReasonCode.REASON_CODE_PROCESS_LIMIT;
    boolean killed =
        env.device()
            .killIfCached(
                alive,
                forLimit ? ExitCause.PROCESS_LIMIT : ExitCause.LOW_MEMORY,
                forLimit ? "appflow: too many cached" : "appflow: memory is short");
    env.health().count(killed ? Counter.KILLS : Counter.KILLS_REFUSED);
    if (killed) {
      processes.killed(alive);
    } else {
      int pid = victim.getProcesses(0).getPid();
      env.journal().note(nowMs, "pid " + pid + " was not killed: it is no longer cached");
    }
  }

  /** Gives every process Android's score again. */
  void withdraw() {
    env.board().withdraw();
    if (acted) {
      acted = false;
      updateScores();
    }
  }

  private void updateScores() {
    env.health().count(Counter.SCORE_UPDATES);
    env.device().updateScores();
  }
}
