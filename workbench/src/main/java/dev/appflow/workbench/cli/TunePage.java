package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.whole;
import static dev.appflow.workbench.cli.Words.format;

import dev.appflow.workbench.report.Page;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.report.XyChart;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.tune.Choice;
import dev.appflow.workbench.tune.HeldOut;
import dev.appflow.workbench.tune.Score;
import dev.appflow.workbench.tune.Trial;
import dev.appflow.workbench.tune.Tuning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A tuning, as a page. */
final class TunePage {
  private final Setting setting;
  private final TuneOutput output;
  private final TuneWords words;
  private final Tuning tuning;
  private final TuneTables tables;

  TunePage(Setting setting, TuneOutput output, TuneWords words) {
    this.setting = setting;
    this.output = output;
    this.words = words;
    tuning = output.tuning();
    tables = new TuneTables(output, words);
  }

  Table perApp() {
    return runs().perApp();
  }

  Page toPage() {
    List<String> findings = new ArrayList<>(words.findings());
    findings.add(SettingWords.sizes(setting));
    RunSections runs = runs();
    return new Page(
        words.conclusion(),
        Page.Basis.SIMULATED,
        whole(tuning.split().launches()) + " launches " + SettingWords.subject(setting),
        findings,
        List.of(
            figure("Held-out launch", score -> format("%,.1f ms", score.launchMs())),
            figure("Apps kept", score -> format("%.2f", score.appsKept())),
            figure("Cold launches", score -> whole(score.coldLaunches())),
            figure("Kills", score -> whole(score.kills()))),
        List.of(
            tradeOff(),
            check(),
            heldOut(runs.launchTimes()),
            heldOut(runs.memory()),
            heldOut(runs.apps()),
            applying()),
        method());
  }

  /** Stock is left out while there is a tuned run, since it would flatten the difference. */
  private RunSections runs() {
    Map<String, List<Recording>> runs = new LinkedHashMap<>();
    HeldOut stock = tuning.stock();
    if (words.isUnchanged() && stock != null) {
      runs.put("stock", stock.recordings());
    }
    runs.put(words.startName(), tuning.start().recordings());
    if (!words.isUnchanged()) {
      runs.put("tuned", tuning.tuned().recordings());
    }
    return new RunSections(runs, setting.catalog());
  }

  private Page.Figure figure(String label, Function<Score, String> value) {
    String start = value.apply(tuning.start().score());
    String startSettings = "at " + words.startName() + " settings";
    return words.isUnchanged()
        ? new Page.Figure(label, start, startSettings)
        : new Page.Figure(
            label + ", tuned", value.apply(tuning.tuned().score()), start + " " + startSettings);
  }

  private Page.Section tradeOff() {
    Choice choice = tuning.choice();
    List<XyChart.Series> series = new ArrayList<>();
    series.add(series("trials", XyChart.Style.POINTS, choice.trials()));
    series.add(series("best trade-offs", XyChart.Style.LINE, choice.front()));
    series.add(series(words.startName(), XyChart.Style.MARKED, List.of(choice.start())));
    if (!words.isUnchanged()) {
      series.add(series("tuned", XyChart.Style.MARKED, List.of(choice.tuned())));
    }
    return new Page.Section(
        "Launch time against apps kept",
        "Lower and further right is better; point at a trial to see its settings. " + words.rule(),
        new XyChart(
            "Every trial, on the searched launches", "Apps kept", "Mean launch, ms", series),
        tables.front(/* withKnobs= */ true));
  }

  private XyChart.Series series(String name, XyChart.Style style, List<Trial> trials) {
    return new XyChart.Series(name, style, trials.stream().map(this::point).toList());
  }

  private XyChart.Point point(Trial trial) {
    Score score = trial.score();
    return new XyChart.Point(score.appsKept(), score.launchMs(), words.changes(trial, "\n"));
  }

  private Page.Section check() {
    return words.isUnchanged()
        ? new Page.Section("The check", words.split(), tables.parts())
        : new Page.Section(
            "The settings, and their check", words.split(), tables.changes(), tables.parts());
  }

  private static Page.Section heldOut(Page.Section section) {
    return new Page.Section(section.heading() + ", held out", section.text(), section.blocks());
  }

  private Page.Section applying() {
    List<String> lines = output.lines();
    return new Page.Section(
        "On a device",
        words.howToApply(),
        lines.isEmpty()
            ? List.of()
            : List.of(new Page.Listing("For " + words.given(), String.join("\n", lines))));
  }

  private List<String> method() {
    List<String> notes = new ArrayList<>();
    notes.add(
        "Each user's launches are cut in two by time. The interval is Student's, over ten"
            + " consecutive blocks of the held-out launches. It covers the luck of this history, not"
            + " the model's error.");
    if (!output.isStock()) {
      boolean ahead = tuning.space().start().config().getKill().getAheadOfLaunch();
      notes.add(
          ahead
              ? "Killing ahead of a launch is on, as the config asks."
              : "Killing ahead of a launch is off, as on a device that has not opted in.");
    }
    notes.addAll(SettingWords.method(setting));
    return notes;
  }
}
