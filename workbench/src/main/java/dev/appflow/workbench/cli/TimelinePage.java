package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.TextTable.whole;
import static dev.appflow.workbench.cli.Words.duration;
import static dev.appflow.workbench.cli.Words.format;

import dev.appflow.workbench.report.Chart;
import dev.appflow.workbench.report.Page;
import dev.appflow.workbench.report.Page.Figure;
import dev.appflow.workbench.report.Page.Section;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.timeline.Durations;
import dev.appflow.workbench.timeline.KillCount;
import dev.appflow.workbench.timeline.KillSummary;
import dev.appflow.workbench.timeline.LaunchGroup;
import dev.appflow.workbench.timeline.LaunchKind;
import java.util.ArrayList;
import java.util.List;

/** A timeline as a page. */
final class TimelinePage {
  private static final String STAGES =
      "A stage is named for the moment that ends it, and onCreate and resume end when the"
          + " activity's callback returns. In a cold launch, onCreate also holds the loading of the"
          + " app and Application.onCreate. Time between moments that the log lacks is not split.";

  private TimelinePage() {}

  static Page of(TimelineResult result, int rows) {
    TimelineFindings findings = new TimelineFindings(result);
    TimelineTables tables = new TimelineTables(result);
    TimelineCharts charts = new TimelineCharts(result);
    List<Section> sections =
        new ArrayList<>(
            List.of(
                section("Launch times", STAGES, charts.launches()),
                section(
                    "Over time",
                    "Memory is shown where the log has a sample of it, which is mostly at a kill."
                        + " Drag the bar under a chart to zoom.",
                    charts.memory()),
                section(
                    "Apps and launches",
                    "",
                    List.of(),
                    tables.apps(),
                    tables.slowestLaunches(rows)),
                section(
                    "Kills",
                    TimelineFindings.NEEDLESS_RULE + " " + TimelineFindings.EPISODE_RULES,
                    List.of(),
                    tables.causes(rows),
                    tables.loops(rows),
                    tables.storms(rows),
                    tables.soonestBack(rows, true))));
    sections.removeIf(section -> section.blocks().isEmpty());
    return new Page(
        findings.conclusion(),
        Page.Basis.MEASURED,
        "Launches and kills in " + SettingWords.withoutFolders(result.captures().account().name()),
        findings.findings(),
        figures(result.summary().launches(), result.summary().kills()),
        sections,
        notes(result));
  }

  private static Section section(String heading, String text, List<Chart> charts, Table... tables) {
    List<Page.Block> blocks = new ArrayList<>(charts);
    for (Table table : tables) {
      if (!table.rows().isEmpty()) {
        blocks.add(TimelineTables.trimmed(table));
      }
    }
    return new Section(heading, text, blocks);
  }

  private static List<Figure> figures(LaunchGroup launches, KillSummary kills) {
    List<Figure> figures = new ArrayList<>();
    Durations totals = launches.totals();
    figures.add(
        new Figure(
            "App launches",
            whole(launches.size()),
            format("%,d cold, %,d timed", launches.count(LaunchKind.COLD), totals.count())));
    if (totals.count() > 0) {
      figures.add(
          new Figure(
              "Median launch",
              duration(totals.percentileMs(50)),
              format("%.0f%% over 1 s", 100 * totals.slowRatio())));
    }
    KillCount total = kills.total();
    figures.add(
        new Figure(
            "Kills", whole(total.kills()), format("%,d for low memory", total.underPressure())));
    if (total.kills() > 0) {
      figures.add(
          new Figure(
              "Needless kills",
              whole(total.needless()),
              format("%,d undone by the user", total.needlessForUser())));
      figures.add(
          new Figure(
              "Kill storms",
              whole(kills.storms().size()),
              "and " + count(kills.loops().size(), "loop", "loops")));
    }
    return figures;
  }

  private static List<String> notes(TimelineResult result) {
    List<String> notes = new ArrayList<>();
    if (!result.timeline().launches().isEmpty()) {
      notes.add(
          "A launch is an app coming to the front; trampolines and screens within an app are not"
              + " counted. Its time is Android's own, to the first frame. Android logs that for a"
              + " hot launch only in sysui_multi_action and am start, so percentiles lean to the"
              + " slow side without them.");
    }
    if (!result.timeline().kills().isEmpty()) {
      notes.add(
          "Freed is the victim's RSS as its killer logged it. That includes shared pages, so less"
              + " comes free. Where a restart is not in the log but the next kill is, the time"
              + " to come back is at most what is shown.");
    }
    CaptureNotes.of(result.captures()).stream().map(Words::sentence).forEach(notes::add);
    return notes;
  }
}
