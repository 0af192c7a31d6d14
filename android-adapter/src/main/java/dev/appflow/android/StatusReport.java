package dev.appflow.android;

import com.google.common.base.CharMatcher;
import dev.appflow.android.StandingOrders.Timed;
import dev.appflow.api.Explanations;
import dev.appflow.kernel.reclaim.ReclaimExecutor;
import dev.appflow.proto.Config;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RankedApp;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** The text of {@code dumpsys appflow}. */
final class StatusReport {
  /** Well inside the ten seconds that dumpsys allows a service. */
  private static final long TIMEOUT_MS = 3000;

  private final ServiceLoop loop;

  StatusReport(ServiceLoop loop) {
    this.loop = loop;
  }

  void print(PrintWriter out) {
    List<String> lines = new ArrayList<>();
    try {
      // Gathered there and written here, as the reader may be slow.
      lines.addAll(loop.ask(TIMEOUT_MS, StatusReport::describe));
    } catch (TimeoutException e) {
      lines.add("AppFlow: its thread does not answer");
      Arrays.stream(loop.stackTrace()).forEach(frame -> lines.add("  at " + frame));
    } catch (ExecutionException e) {
      lines.add("AppFlow: its state cannot be shown: " + e.getCause());
    }
    List<String> counts = new ArrayList<>();
    for (Counter counter : Counter.values()) {
      counts.add(count(counter, loop.health.get(counter)));
    }
    section(lines, "Counters since boot", counts);
    section(lines, "Findings", loop.health.findings());
    // Apps choose their processes' names, and this text ends up in terminals.
    lines.forEach(line -> out.println(CharMatcher.javaIsoControl().replaceFrom(line, '?')));
    out.flush();
  }

  private static List<String> describe(Supervisor supervisor, Environment env) {
    List<String> lines = new ArrayList<>();
    lines.add("AppFlow: " + supervisor.state());
    lines.add("  unlocked users: " + supervisor.unlockedUsers());
    supervisor.session().ifPresent(s -> describe(s, env.device().elapsedMs(), lines));
    return lines;
  }

  private static void describe(Session session, long nowMs, List<String> lines) {
    Config config = session.config();
    lines.add(
        String.format(
            Locale.ROOT,
            "  preload=%b reclaim=%b kill_order=%b kill_at_process_limit=%b"
                + " kill_under_pressure=%b kill_ahead_of_launch=%b swap=%b",
            config.getPreload().getEnabled(),
            config.getReclaim().getEnabled(),
            config.getKill().getEnabled(),
            config.getKill().getAtProcessLimit(),
            config.getKill().getUnderPressure(),
            config.getKill().getAheadOfLaunch(),
            config.getSwap().getEnabled()));
    lines.add("  cached activity limit: " + config.getPlatform().getCachedActivityLimit());
    StandingOrders orders = session.orders;
    section(lines, "Phase", explain(orders.reclaimMode().stream().toList(), nowMs));
    String age = orders.ranking().map(ranked -> ", figures of " + ago(ranked, nowMs)).orElse("");
    section(lines, "Kill order, first victim first" + age, ranking(session));
    section(lines, "Plan", explain(orders.preloads(), nowMs));
    section(lines, "Last kills and notices", explain(orders.recent(), nowMs));
    session.kernel.reclaim().ifPresent(reclaim -> section(lines, "Reclaim", backEnd(reclaim)));
    session.kernel.swap().ifPresent(swap -> section(lines, "Guided swap", guidedSwap(swap)));
    section(lines, "Engine counters", engineCounts(session.engine().counters()));
  }

  private static List<String> ranking(Session session) {
    List<String> lines = new ArrayList<>();
    for (RankedApp app : session.orders.killRanking().getAppsList()) {
      lines.add(Explanations.ranked(app));
      for (ProcessInfo process : app.getProcessesList()) {
        int score = session.killing.scoreOf(process.getPid());
        lines.add(
            String.format(
                Locale.ROOT,
                "  score %s (stock %d) pid %d %s",
                score == ScoreBoard.STOCK ? "pending" : Integer.toString(score),
                process.getOomScoreAdj(),
                process.getPid(),
                process.getProcessName()));
      }
    }
    return lines;
  }

  private static List<String> backEnd(ReclaimExecutor reclaim) {
    List<String> lines = new ArrayList<>();
    lines.add(name(reclaim.choice().backEnd()) + " back end: " + reclaim.choice().reason());
    lines.addAll(reclaim.choice().missing());
    reclaim.counters().forEach((counter, value) -> lines.add(count(counter, value)));
    return lines;
  }

  private static List<String> guidedSwap(GuidedSwap swap) {
    List<String> lines = new ArrayList<>();
    lines.add(
        swap.replacesCompaction()
            ? "in place of Android's compaction"
            : "beside Android's compaction, as a process was out of reach; see the findings");
    lines.add("held_processes=" + swap.processes.size());
    swap.executor.counters().forEach((counter, value) -> lines.add(count(counter, value)));
    return lines;
  }

  private static List<String> engineCounts(EngineCounters counters) {
    return List.of(
        "events=" + counters.getEvents(),
        "invalid_events=" + counters.getInvalidEvents(),
        "plans_solved=" + counters.getPlansSolved(),
        "preload_used_bytes=" + counters.getPreloadUsedBytes(),
        "preload_unused_bytes=" + counters.getPreloadUnusedBytes());
  }

  private static List<String> explain(List<Timed> decisions, long nowMs) {
    return decisions.stream()
        .map(timed -> ago(timed, nowMs) + ": " + Explanations.explain(timed.decision()))
        .toList();
  }

  private static void section(List<String> lines, String title, List<String> body) {
    lines.add("");
    lines.add(title + ":");
    (body.isEmpty() ? List.of("none") : body).forEach(line -> lines.add("  " + line));
  }

  private static String ago(Timed timed, long nowMs) {
    return (nowMs - timed.timeMs()) / 1000 + " s ago";
  }

  private static String count(Enum<?> counter, long value) {
    return name(counter) + "=" + value;
  }

  private static String name(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
