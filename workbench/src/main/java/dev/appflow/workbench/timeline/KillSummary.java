package dev.appflow.workbench.timeline;

import static java.util.Comparator.comparingInt;

import com.google.common.base.CharMatcher;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Kill.Killer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a capture's kills add up to. It is made in one pass, as there may be millions. */
public final class KillSummary {
  /** The kills by one killer for one reason, whose figures are replaced by N. */
  public record Cause(Killer killer, String reason, KillCount count) {}

  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

  private final KillCount total = new KillCount();
  private final Map<Killer, KillCount> byKiller = new EnumMap<>(Killer.class);
  private final Table<Integer, String, KillCount> byApp = HashBasedTable.create();
  private final Table<Killer, String, KillCount> byCause = HashBasedTable.create();
  private final List<Episode> storms;
  private final List<Episode> loops;

  KillSummary(List<Kill> kills) {
    StormFinder stormFinder = new StormFinder();
    LoopFinder loopFinder = new LoopFinder();
    Map<String, String> patterns = new HashMap<>();
    for (Kill kill : kills) {
      boolean needless = KillRules.isNeedless(kill);
      total.add(kill, needless);
      byKiller.computeIfAbsent(kill.killer(), unused -> new KillCount()).add(kill, needless);
      countIn(byApp, kill.user(), kill.packageName()).add(kill, needless);
      String reason =
          KillRules.isUnderPressure(kill)
              ? kill.reason()
              : patterns.computeIfAbsent(kill.reason(), KillSummary::withoutFigures);
      countIn(byCause, kill.killer(), reason).add(kill, needless);
      stormFinder.take(kill);
      loopFinder.take(kill);
    }
    storms = stormFinder.storms();
    loops = loopFinder.finish();
  }

  public KillCount total() {
    return total;
  }

  public int countBy(Killer killer) {
    return byKiller.getOrDefault(killer, new KillCount()).kills();
  }

  /** The commonest first. */
  public List<Cause> causes() {
    List<Cause> causes = new ArrayList<>();
    byCause
        .rowMap()
        .forEach(
            (killer, row) ->
                row.forEach((reason, count) -> causes.add(new Cause(killer, reason, count))));
    causes.sort(comparingInt(cause -> -cause.count.kills()));
    return causes;
  }

  public List<Episode> storms() {
    return storms;
  }

  public List<Episode> loops() {
    return loops;
  }

  Map<App, KillCount> byApp() {
    Map<App, KillCount> counts = new LinkedHashMap<>();
    byApp
        .rowMap()
        .forEach(
            (user, row) -> row.forEach((name, count) -> counts.put(new App(user, name), count)));
    return counts;
  }

  private static <R> KillCount countIn(Table<R, String, KillCount> counts, R row, String name) {
    KillCount count = counts.get(row, name);
    if (count == null) {
      count = new KillCount();
      counts.put(row, name, count);
    }
    return count;
  }

  /** "empty #17" and "empty for 1800s" vary with each kill; "stop com.example.app2" is a name. */
  private static String withoutFigures(String reason) {
    return reason.indexOf('.') < 0 ? DIGITS.collapseFrom(reason, 'N') : reason;
  }
}
