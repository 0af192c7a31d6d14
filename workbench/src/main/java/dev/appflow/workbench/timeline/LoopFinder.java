package dev.appflow.workbench.timeline;

import static java.util.Comparator.comparingLong;

import dev.appflow.workbench.dump.logcat.Kill;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the processes that were killed for memory, came back, and were killed again and again. */
final class LoopFinder {

  private final List<Episode> loops = new ArrayList<>();

  /** The runs whose last victim is known to have come back. */
  private final Map<String, Episode> runs = new LinkedHashMap<>();

  void take(Kill kill) {
    if (kill.timeMs().isEmpty() || (runs.isEmpty() && kill.restart().isEmpty())) {
      return;
    }
    long timeMs = kill.timeMs().getAsLong();
    String victim = new App(kill.user(), kill.process()).label();
    Episode run = runs.remove(victim);
    boolean forMemory = KillRules.isForMemory(kill);
    if (run != null
        && (!forMemory || timeMs <= run.toMs() || timeMs - run.toMs() > KillRules.LOOP_GAP_MS)) {
      end(run);
      run = null;
    }
    if (!forMemory) {
      return;
    }
    run = run == null ? new Episode(timeMs, timeMs, 0, 0, kill.user(), kill.process()) : run;
    run = run.extendedTo(timeMs, kill.rssBytes().orElse(0));
    if (kill.restart().isPresent()) {
      runs.put(victim, run);
    } else {
      end(run);
    }
  }

  List<Episode> finish() {
    runs.values().forEach(this::end);
    loops.sort(comparingLong(Episode::fromMs));
    return loops;
  }

  private void end(Episode run) {
    if (run.kills() >= KillRules.LOOP_KILLS) {
      loops.add(run);
    }
  }
}
