package dev.appflow.workbench.cli;

import static dev.appflow.workbench.report.Table.Cell.decimal;
import static dev.appflow.workbench.report.Table.Cell.text;
import static dev.appflow.workbench.report.Table.Cell.whole;
import static java.util.Comparator.comparingInt;
import static java.util.Comparator.comparingLong;

import com.google.common.collect.Comparators;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Restart;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.report.Table.Cell;
import dev.appflow.workbench.timeline.App;
import dev.appflow.workbench.timeline.AppSummary;
import dev.appflow.workbench.timeline.Episode;
import dev.appflow.workbench.timeline.KillRules;
import dev.appflow.workbench.timeline.KillSummary;
import dev.appflow.workbench.timeline.Launch;
import dev.appflow.workbench.timeline.LaunchGroup;
import dev.appflow.workbench.timeline.LaunchKind;
import dev.appflow.workbench.timeline.Stage;
import dev.appflow.workbench.timeline.Timeline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** The tables of a timeline, for the terminal and the page. Each has its text columns first. */
final class TimelineTables {
  private record Column<T>(String heading, Function<T, Cell> cell) {}

  private static final Comparator<Kill> SOONEST_BACK =
      comparingLong(kill -> kill.restart().map(Restart::afterMs).orElse(Long.MAX_VALUE));

  private final TimelineResult result;
  private final Timeline.Summary summary;
  private final boolean anyUnsure;

  TimelineTables(TimelineResult result) {
    this.result = result;
    summary = result.summary();
    anyUnsure = countUnsure(summary.launches()) > 0;
  }

  /** Every app that was launched or killed. */
  Table apps() {
    List<Column<AppSummary>> columns = launchColumns();
    columns.add(new Column<>("Kills", app -> whole(app.kills().kills())));
    columns.add(new Column<>("Needless", app -> whole(app.kills().needless())));
    columns.add(new Column<>("Freed MiB", app -> mib(app.kills().freedBytes())));
    columns.add(new Column<>("Peak PSS MiB", app -> mib(app.peakPssBytes())));
    return table("Apps", summary.apps(), Integer.MAX_VALUE, summary.apps().size(), columns);
  }

  Table launchedApps(int rows) {
    List<AppSummary> apps = summary.apps().stream().filter(a -> a.launches().size() > 0).toList();
    return table("Launches by app", apps, rows, apps.size(), launchColumns());
  }

  /** Those with no total come last. */
  Table slowestLaunches(int rows) {
    List<Launch> all = result.timeline().launches();
    List<Column<Launch>> columns = new ArrayList<>();
    columns.add(new Column<>("Time", launch -> time(launch.startMs())));
    columns.add(new Column<>("App", l -> text(new App(l.user(), l.packageName()).label())));
    columns.add(new Column<>("Kind", launch -> text(launch.kind().label())));
    columns.add(new Column<>("Total", launch -> figure(launch.totalMs())));
    for (Stage stage : Stage.values()) {
      columns.add(new Column<>(heading(stage), launch -> figure(launch.stageMs(stage))));
    }
    columns.add(new Column<>("Not split", launch -> figure(launch.unsplitMs())));
    columns.add(new Column<>("Fully drawn", launch -> figure(launch.fullyDrawnMs())));
    Comparator<Launch> slowest = comparingLong(launch -> -launch.totalMs().orElse(-1));
    List<Launch> listed = all.stream().sorted(slowest).limit(rows).toList();
    return table("Launches, slowest first, in ms", listed, rows, all.size(), columns);
  }

  Table causes(int rows) {
    List<KillSummary.Cause> causes = summary.kills().causes();
    return table(
        "Kills by cause",
        causes,
        rows,
        causes.size(),
        List.of(
            new Column<>("Killer", cause -> text(cause.killer().label())),
            new Column<>("Reason", cause -> text(cause.reason())),
            new Column<>("Kills", cause -> whole(cause.count().kills())),
            new Column<>("Needless", cause -> whole(cause.count().needless())),
            new Column<>("Freed MiB", cause -> mib(cause.count().freedBytes()))));
  }

  Table loops(int rows) {
    return episodes("Kill-and-restart loops", summary.kills().loops(), rows);
  }

  Table storms(int rows) {
    return episodes("Kill storms", summary.kills().storms(), rows);
  }

  /** Without the reason, which {@link #causes} has, the rows fit a terminal. */
  Table soonestBack(int rows, boolean withReason) {
    List<Kill> all = result.timeline().kills();
    List<Column<Kill>> columns = new ArrayList<>();
    columns.add(new Column<>("Time", kill -> time(kill.timeMs())));
    columns.add(new Column<>("Process", kill -> text(victim(kill))));
    columns.add(new Column<>("Killer", kill -> text(kill.killer().label())));
    if (withReason) {
      columns.add(new Column<>("Reason", kill -> text(kill.reason())));
    }
    columns.add(new Column<>("Back for", k -> text(k.restart().map(r -> cause(r)).orElse(""))));
    columns.add(new Column<>("Needless", kill -> text(KillRules.isNeedless(kill) ? "yes" : "")));
    columns.add(new Column<>("Back in s", kill -> decimal(secondsToRestart(kill), 1)));
    columns.add(
        new Column<>("Adj", k -> k.adj().isEmpty() ? unknown() : whole(k.adj().getAsInt())));
    columns.add(new Column<>("Freed MiB", kill -> mib(kill.rssBytes())));
    columns.add(new Column<>("Last PSS MiB", kill -> mib(kill.lastPssBytes())));
    Comparator<Kill> order =
        SOONEST_BACK.thenComparingLong(kill -> kill.timeMs().orElse(0)).thenComparingInt(Kill::pid);
    List<Kill> listed = all.stream().collect(Comparators.least(Math.min(rows, all.size()), order));
    return table("Kills, soonest back first", listed, rows, all.size(), columns);
  }

  static String victim(Kill kill) {
    String name = kill.process().isEmpty() ? "pid " + kill.pid() : kill.process();
    return new App(kill.user(), name).label();
  }

  static String heading(Stage stage) {
    String label = stage.label();
    return stage == Stage.ON_CREATE
        ? label
        : Character.toUpperCase(label.charAt(0)) + label.substring(1);
  }

  private static String cause(Restart restart) {
    return switch (restart.cause()) {
      case ACTIVITY -> "the user";
      case SERVICE -> "a service";
      case BROADCAST -> "a broadcast";
      case PROVIDER -> "a provider";
      case OTHER -> "the system";
      case UNSEEN -> "unseen; back by then";
    };
  }

  private static double secondsToRestart(Kill kill) {
    long afterMs = kill.restart().map(Restart::afterMs).orElse(-1L);
    return afterMs < 0 ? Double.NaN : afterMs / 1000.0;
  }

  private Table episodes(String title, List<Episode> episodes, int rows) {
    List<Column<Episode>> columns = new ArrayList<>();
    columns.add(new Column<>("From", episode -> text(result.time(episode.fromMs()))));
    if (episodes.stream().anyMatch(episode -> !episode.process().isEmpty())) {
      columns.add(new Column<>("Process", e -> text(new App(e.user(), e.process()).label())));
    }
    columns.add(new Column<>("Kills", episode -> whole(episode.kills())));
    columns.add(new Column<>("Length s", episode -> decimal(episode.lengthMs() / 1000.0, 1)));
    columns.add(
        new Column<>(
            "Freed MiB",
            e -> e.freedBytes() == 0 ? unknown() : mib(OptionalLong.of(e.freedBytes()))));
    List<Episode> worst = episodes.stream().sorted(comparingInt(e -> -e.kills())).toList();
    return table(title, worst, rows, worst.size(), columns);
  }

  private List<Column<AppSummary>> launchColumns() {
    List<Column<AppSummary>> columns = new ArrayList<>();
    columns.add(new Column<>("App", app -> text(app.app().label())));
    columns.add(new Column<>("Launches", app -> whole(app.launches().size())));
    columns.add(new Column<>("Cold", app -> whole(app.launches().count(LaunchKind.COLD))));
    columns.add(new Column<>("Warm", app -> whole(app.launches().count(LaunchKind.WARM))));
    columns.add(new Column<>("Hot", app -> whole(app.launches().count(LaunchKind.HOT))));
    columns.add(new Column<>("Unsure", app -> unsure(app.launches())));
    columns.add(new Column<>("Timed", app -> whole(app.launches().totals().count())));
    for (int percent : new int[] {50, 90, 99}) {
      columns.add(
          new Column<>(
              "p" + percent + " ms", a -> decimal(a.launches().totals().percentileMs(percent), 0)));
    }
    columns.add(
        new Column<>("Over 1 s %", app -> decimal(100 * app.launches().totals().slowRatio(), 0)));
    return columns;
  }

  private static <T> Table table(
      String title, List<T> items, int rows, int of, List<Column<T>> columns) {
    return new Table(
        of <= rows ? title : Words.format("%s (%,d of %,d; --rows gives more)", title, rows, of),
        columns.stream().map(Column::heading).toList(),
        items.stream()
            .limit(rows)
            .map(item -> columns.stream().map(column -> column.cell.apply(item)).toList())
            .toList());
  }

  /** The launches whose kind the log leaves open. Mostly there are none, and then no column. */
  private Cell unsure(LaunchGroup launches) {
    return anyUnsure ? whole(countUnsure(launches)) : unknown();
  }

  private static long countUnsure(LaunchGroup launches) {
    return launches.count(LaunchKind.WARM_OR_HOT) + launches.count(LaunchKind.UNKNOWN);
  }

  private Cell time(OptionalLong timeMs) {
    return text(timeMs.isEmpty() ? "" : result.time(timeMs.getAsLong()));
  }

  private static Cell figure(OptionalLong value) {
    return value.isEmpty() ? unknown() : whole(value.getAsLong());
  }

  private static Cell mib(OptionalLong bytes) {
    return bytes.isEmpty() ? unknown() : decimal((double) bytes.getAsLong() / Units.MIB, 0);
  }

  private static Cell unknown() {
    return decimal(Double.NaN, 0);
  }

  /** Returns a table without the columns in which nothing is known. */
  static Table trimmed(Table table) {
    List<Integer> kept = new ArrayList<>();
    for (int i = 0; i < table.headings().size(); i++) {
      int column = i;
      if (table.rows().stream().anyMatch(row -> isKnown(row.get(column)))) {
        kept.add(i);
      }
    }
    return new Table(
        table.title(),
        kept.stream().map(table.headings()::get).toList(),
        table.rows().stream().map(row -> kept.stream().map(row::get).toList()).toList());
  }

  private static boolean isKnown(Cell cell) {
    return cell.isFigure() ? cell.number() != null : !cell.text().isEmpty();
  }
}
