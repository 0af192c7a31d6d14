package dev.appflow.workbench.cli;

import static java.util.Comparator.comparingLong;

import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.report.Table.Cell;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.timeline.KillRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** How each app fared in each of several runs of the same launches. */
final class AppOutcomes {
  /** One app's totals in one run. */
  static final class Outcome {
    long launches;
    long finished;
    long waitUs;
    long cold;
    long overOneSecond;
    long kills;
    long reopenedSoon;

    double meanMs() {
      return waitUs / 1000.0 / finished;
    }
  }

  private final Map<String, Map<String, Outcome>> byRun = new LinkedHashMap<>();

  AppOutcomes(Map<String, List<Recording>> runs) {
    runs.forEach((name, recordings) -> byRun.put(name, add(recordings)));
  }

  /** Returns the apps, those that kept the user waiting longest in the first run first. */
  List<String> apps() {
    String baseline = byRun.keySet().iterator().next();
    return byRun.values().stream()
        .flatMap(outcomes -> outcomes.keySet().stream())
        .distinct()
        .sorted(comparingLong(app -> -of(baseline, app).waitUs))
        .toList();
  }

  Outcome of(String run, String app) {
    return byRun.getOrDefault(run, Map.of()).getOrDefault(app, new Outcome());
  }

  long reopenedSoon(String run) {
    return apps().stream().mapToLong(app -> of(run, app).reopenedSoon).sum();
  }

  Table toTable(Catalog catalog) {
    Map<String, Function<Outcome, Cell>> columns = new LinkedHashMap<>();
    columns.put("Mean ms", outcome -> Cell.decimal(outcome.meanMs(), 0));
    columns.put("Over 1 s", outcome -> Cell.whole(outcome.overOneSecond));
    columns.put("Cold", outcome -> Cell.whole(outcome.cold));
    columns.put("Kills", outcome -> Cell.whole(outcome.kills));
    List<String> headings = new ArrayList<>(List.of("App", "Size from", "MiB", "Launches"));
    columns
        .keySet()
        .forEach(name -> byRun.keySet().forEach(run -> headings.add(name + ", " + run)));
    List<List<Cell>> rows = new ArrayList<>();
    for (String app : apps()) {
      AppSpec spec = catalog.spec(app);
      List<Cell> row = new ArrayList<>();
      row.add(Cell.text(app));
      row.add(Cell.text(catalog.origin(app).toString()));
      row.add(Cell.decimal((double) (spec.anonBytes() + spec.fileBytes()) / Units.MIB, 0));
      row.add(Cell.whole(of(byRun.keySet().iterator().next(), app).launches));
      columns
          .values()
          .forEach(cell -> byRun.keySet().forEach(r -> row.add(cell.apply(of(r, app)))));
      rows.add(row);
    }
    return new Table("Launches and kills by app", headings, rows);
  }

  private static Map<String, Outcome> add(List<Recording> recordings) {
    Map<String, Outcome> outcomes = new TreeMap<>();
    for (Recording recording : recordings) {
      for (Recording.Launch launch : recording.launches()) {
        Outcome outcome = outcomes.computeIfAbsent(launch.app(), unused -> new Outcome());
        outcome.launches++;
        outcome.cold += launch.cold() ? 1 : 0;
        if (!launch.failed()) {
          outcome.finished++;
          outcome.waitUs += launch.durationUs();
          outcome.overOneSecond += launch.isSlow() ? 1 : 0;
        }
      }
      for (Recording.Kill kill : recording.kills()) {
        Outcome outcome = outcomes.computeIfAbsent(kill.app(), unused -> new Outcome());
        outcome.kills++;
        outcome.reopenedSoon +=
            kill.reopenedAfterMs().orElse(Long.MAX_VALUE) <= KillRules.USER_RETURN_MS ? 1 : 0;
      }
    }
    return outcomes;
  }
}
