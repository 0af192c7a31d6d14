package dev.appflow.workbench.timeline;

import static java.util.Comparator.comparingInt;

import com.google.common.base.CharMatcher;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Kill.Killer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a capture's kills add up to. It is made in one pass, as there may be millions. */
public final class KillSummary {
  /** The kills by one killer for one reason, whose figures are replaced by N. */
  public record Cause(Killer killer, String reason, KillCount count) {}

  private record Words(Killer killer, String reason) {}

  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

  private final KillCount total = new KillCount();
  private final Map<Killer, KillCount> byKiller = new EnumMap<>(Killer.class);
  private final Map<App, KillCount> byApp = new LinkedHashMap<>();
  private final Map<Words, KillCount> byCause = new LinkedHashMap<>();
  private final List<Episode> storms;
  private final List<Episode> loops;

  KillSummary(List<Kill> kills) {
    StormFinder stormFinder = new StormFinder();
    LoopFinder loopFinder = new LoopFinder();
    Map<Words, KillCount> byExactWords = new HashMap<>();
    for (Kill kill : kills) {
      boolean needless = KillRules.isNeedless(kill);
      total.add(kill, needless);
      byKiller.computeIfAbsent(kill.killer(), unused -> new KillCount()).add(kill, needless);
      byApp
          .computeIfAbsent(new App(kill.user(), kill.packageName()), unused -> new KillCount())
          .add(kill, needless);
      byExactWords
          .computeIfAbsent(new Words(kill.killer(), kill.reason()), this::countOfCause)
          .add(kill, needless);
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
    return byCause.entrySet().stream()
        .map(entry -> new Cause(entry.getKey().killer, entry.getKey().reason, entry.getValue()))
        .sorted(comparingInt(cause -> -cause.count.kills()))
        .toList();
  }

  public List<Episode> storms() {
    return storms;
  }

  public List<Episode> loops() {
    return loops;
  }

  Map<App, KillCount> byApp() {
    return byApp;
  }

  private KillCount countOfCause(Words exact) {
    // "empty #17" and "empty for 1800s" vary with each kill; "stop com.example.app2" is a name.
    boolean hasFigures = exact.killer == Killer.ACTIVITY_MANAGER && exact.reason.indexOf('.') < 0;
    String reason = hasFigures ? DIGITS.collapseFrom(exact.reason, 'N') : exact.reason;
    return byCause.computeIfAbsent(new Words(exact.killer, reason), unused -> new KillCount());
  }
}
