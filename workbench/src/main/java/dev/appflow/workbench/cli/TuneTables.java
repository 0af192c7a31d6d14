package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Terminal.line;

import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.report.Table.Cell;
import dev.appflow.workbench.tune.Choice;
import dev.appflow.workbench.tune.HeldOut;
import dev.appflow.workbench.tune.Knob;
import dev.appflow.workbench.tune.Score;
import dev.appflow.workbench.tune.Space;
import dev.appflow.workbench.tune.Trial;
import dev.appflow.workbench.tune.Tuning;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tables of a tuning, for the page and for the terminal. */
final class TuneTables {
  private final TuneOutput output;
  private final TuneWords words;
  private final Tuning tuning;
  private final Choice choice;

  TuneTables(TuneOutput output, TuneWords words) {
    this.output = output;
    this.words = words;
    tuning = output.tuning();
    choice = tuning.choice();
  }

  void print(PrintWriter out, Setting setting, @Nullable String writtenFile) {
    line(
        out,
        "Simulated: %,d launches %s.",
        tuning.split().launches(),
        SettingWords.subject(setting));
    line(out, "%s", SettingWords.sizes(setting));
    line(out, "%s", words.split());
    out.println();
    line(out, "%s.", words.conclusion());
    words.findings().forEach(finding -> line(out, "%s", finding));
    print(out, parts());
    if (!words.isUnchanged()) {
      print(out, changes());
    }
    print(out, front(/* withKnobs= */ output.isStock()));
    line(out, "%s", words.rule());
    out.println();
    if (writtenFile != null) {
      line(out, "Wrote %s to %s.", words.given(), writtenFile);
    }
    line(out, "%s", words.howToApply());
    output.lines().forEach(text -> out.println("  " + text));
  }

  Table parts() {
    List<List<Cell>> rows = new ArrayList<>();
    rows.add(part("searched", words.startName(), choice.start().score()));
    if (!words.isUnchanged()) {
      rows.add(part("searched", "tuned", choice.tuned().score()));
    }
    rows.add(part("held out", words.startName(), tuning.start().score()));
    if (!words.isUnchanged()) {
      rows.add(part("held out", "tuned", tuning.tuned().score()));
    }
    HeldOut stock = tuning.stock();
    if (stock != null) {
      rows.add(part("held out", "stock", stock.score()));
    }
    return new Table(
        "Both parts of the history",
        List.of("Launches", "Settings", "Mean launch, ms", "Apps kept", "Cold", "Kills", "Failed"),
        rows);
  }

  Table changes() {
    return new Table(
        "What tuning changed",
        List.of("Setting", "From", "To"),
        tuning.space().changes(choice.tuned().point()).stream().map(TuneTables::change).toList());
  }

  /** Has a column for each knob, unless so many would not fit a terminal. */
  Table front(boolean withKnobs) {
    List<String> headings =
        new ArrayList<>(List.of("Trial", "Mean launch, ms", "Apps kept", "Cold", "Kills"));
    if (withKnobs) {
      tuning.space().knobs().forEach(knob -> headings.add(knob.label()));
    }
    return new Table(
        "The trade-off, on the searched launches",
        headings,
        choice.front().stream().map(trial -> trial(trial).subList(0, headings.size())).toList());
  }

  private List<Cell> trial(Trial trial) {
    Score score = trial.score();
    int number = choice.trials().indexOf(trial) + 1;
    List<Cell> cells = new ArrayList<>();
    cells.add(Cell.text(number + (trial.equals(choice.picked()) ? " (pick)" : "")));
    cells.addAll(figures(score));
    for (Space.Value value : tuning.space().values(trial.point())) {
      cells.add(new Cell(value.words(), true, BigDecimal.valueOf(value.number())));
    }
    return cells;
  }

  private static List<Cell> part(String part, String settings, Score score) {
    List<Cell> cells = new ArrayList<>(List.of(Cell.text(part), Cell.text(settings)));
    cells.addAll(figures(score));
    cells.add(Cell.whole(score.failedLaunches()));
    return cells;
  }

  private static List<Cell> figures(Score score) {
    return List.of(
        Cell.decimal(score.launchMs(), 1),
        Cell.decimal(score.appsKept(), 2),
        Cell.whole(score.coldLaunches()),
        Cell.whole(score.kills()));
  }

  private static List<Cell> change(Space.Value value) {
    Knob knob = value.knob();
    return List.of(
        Cell.text(knob.name()),
        Cell.text(knob.words().apply(knob.start())),
        Cell.text(value.words()));
  }

  private static void print(PrintWriter out, Table table) {
    out.println();
    out.println(table.title() + ":");
    long textColumns = table.rows().get(0).stream().takeWhile(cell -> !cell.isFigure()).count();
    TextTable text = new TextTable((int) textColumns);
    text.add(table.headings());
    table.rows().forEach(row -> text.add(row.stream().map(Cell::text).toList()));
    text.print(out);
  }
}
