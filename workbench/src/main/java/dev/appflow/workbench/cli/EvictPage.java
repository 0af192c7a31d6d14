package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.TextTable.whole;
import static dev.appflow.workbench.cli.Words.format;
import static dev.appflow.workbench.evict.EvictionPolicyName.BELADY;
import static dev.appflow.workbench.evict.EvictionPolicyName.DEFAULT;
import static dev.appflow.workbench.evict.EvictionPolicyName.LRU;
import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingInt;

import dev.appflow.workbench.evict.CacheRecorder;
import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.evict.Cohort;
import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.evict.Span;
import dev.appflow.workbench.evict.UserScore;
import dev.appflow.workbench.history.NumberedLaunches;
import dev.appflow.workbench.report.Page;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.report.Table.Cell;
import dev.appflow.workbench.report.XyChart;
import dev.appflow.workbench.sim.ColdPenalties;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.timeline.KillRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The eviction benchmark as a page: every capacity, then a closer look at the device's. */
final class EvictPage {
  /** With fewer, one launch moves a hit ratio by half a point. */
  private static final int FEW_SCORED_LAUNCHES = 200;

  private static final int TOO_FEW_SCORED_LAUNCHES = 10;

  private final Setting setting;
  private final EvictResult result;
  private final Cohort scored;
  private final Capacities capacities;
  private final Span all;
  private final EvictionPolicyName candidate;
  private final int capacity;
  private final RunSections sections;
  private final AppOutcomes outcomes;

  EvictPage(Setting setting, EvictResult result) {
    this.setting = setting;
    this.result = result;
    scored = result.scored();
    capacities = result.capacities();
    all = Span.all(capacities);
    candidate =
        result.policies().contains(DEFAULT)
            ? DEFAULT
            : result.policies().stream()
                .filter(policy -> policy != LRU && policy.isOnline())
                .max(comparingDouble(policy -> scored.hitRatio(policy, all)))
                .orElse(BELADY);
    int fitting = result.deviceCapacity();
    capacity =
        IntStream.range(0, capacities.count())
            .mapToObj(capacities::get)
            .min(comparingInt(apps -> Math.abs(apps - fitting)))
            .orElseThrow();
    sections = new RunSections(record(), setting.catalog());
    outcomes = sections.outcomes();
  }

  Table perApp() {
    return sections.perApp();
  }

  Page toPage() {
    String at = " at a capacity of " + capacity;
    return new Page(
        title(),
        Page.Basis.SIMULATED,
        count(result.history().launches(), "launch", "launches")
            + " "
            + SettingWords.subject(setting),
        findings(),
        List.of(
            hitRatio(
                "Hit ratio, " + candidate,
                candidate,
                (candidate == DEFAULT ? "AppFlow's order, " : "")
                    + "over capacities "
                    + capacities),
            hitRatio("Hit ratio, lru", LRU, "the order of stock Android"),
            hitRatio("Hit ratio, belady", BELADY, "the optimum, which knows the future"),
            new Page.Figure(
                "Launches scored", whole(scored.testLaunches()), "the last fifth of each history")),
        List.of(
            byCapacity(),
            new Page.Section(
                "Launch times" + at,
                "A hit is a hot launch and a miss a cold one, each as long as it takes on the device"
                    + " with memory to spare.",
                sections.launchTimes().blocks()),
            new Page.Section(
                "Memory over time" + at,
                "What the cached apps would need, in the scored part of the longest history. The"
                    + " cache counts apps, so nothing holds this to the device's RAM.",
                sections.memory().blocks()),
            new Page.Section("Apps" + at, sections.apps().text(), perApp())),
        SettingWords.method(setting));
  }

  private Map<String, List<Recording>> record() {
    CacheRecorder recorder =
        new CacheRecorder(
            capacity,
            result.benchmark().settings(),
            setting.catalog(),
            new ColdPenalties(setting.device(), setting.catalog().behaviour()));
    List<NumberedLaunches> users = scored.users().stream().map(UserScore::history).toList();
    Map<String, List<Recording>> runs = new LinkedHashMap<>();
    for (EvictionPolicyName policy : List.of(LRU, candidate)) {
      runs.put(policy.toString(), users.stream().map(u -> recorder.record(u, policy)).toList());
    }
    return runs;
  }

  private String title() {
    double points = 100 * scored.marginOverLru(candidate, all);
    if (scored.testLaunches() < TOO_FEW_SCORED_LAUNCHES) {
      return "This history is too short to compare kill orders";
    } else if (scored.gapClosed(candidate, all).isEmpty()) {
      return "LRU is already optimal on this history, at these capacities";
    } else if (candidate == BELADY) {
      return format("LRU's hit ratio is %.1f points short of the optimum", points);
    }
    String name = candidate == DEFAULT ? "AppFlow's kill order" : "The " + candidate + " order";
    if (Math.abs(points) < 0.05) {
      return name + " keeps the returning app as often as LRU does";
    }
    return points < 0
        ? format("%s is %.1f points of hit ratio behind LRU", name, -points)
        : format(
            "%s closes %.0f%% of the gap from LRU to the optimum",
            name, 100 * scored.gapClosed(candidate, all).getAsDouble());
  }

  private List<String> findings() {
    List<String> findings = new ArrayList<>();
    if (scored.testLaunches() < FEW_SCORED_LAUNCHES) {
      findings.add(
          format(
              "So short a history hardly tells policies apart: one launch is %.1f points of hit ratio.",
              100.0 / scored.testLaunches()));
    }
    scored
        .marginInterval(candidate, all)
        .ifPresent(
            ends ->
                findings.add(
                    format(
                        "The margin over LRU is %+.1f to %+.1f points (95%% interval over users); %d"
                            + " of %d users are below LRU.",
                        100 * ends.low(),
                        100 * ends.high(),
                        scored.usersBelowLru(candidate, all),
                        scored.users().size())));
    findings.add(
        format(
            "The device holds about %d of these apps. %s",
            result.deviceCapacity(), SettingWords.sizes(setting)));
    findings.add(
        format(
            "Evictions of an app that was opened again within %s, at a capacity of %d: %,d under lru,"
                + " and %,d under %s.",
            Words.duration((double) KillRules.USER_RETURN_MS),
            capacity,
            outcomes.reopenedSoon(LRU.toString()),
            outcomes.reopenedSoon(candidate.toString()),
            candidate));
    result
        .modelProblem()
        .ifPresent(
            why -> findings.add("Policies that need a model fell back to recency: " + why + "."));
    return findings;
  }

  private Page.Figure hitRatio(String label, EvictionPolicyName policy, String detail) {
    return new Page.Figure(label, format("%.1f%%", 100 * scored.hitRatio(policy, all)), detail);
  }

  private Page.Section byCapacity() {
    List<String> headings = new ArrayList<>(List.of("Policy"));
    IntStream.range(0, capacities.count()).forEach(i -> headings.add(whole(capacities.get(i))));
    headings.addAll(List.of("Mean", "Gap closed, %"));
    List<XyChart.Series> lines = new ArrayList<>();
    List<List<Cell>> rows = new ArrayList<>();
    for (EvictionPolicyName policy : result.policies()) {
      List<XyChart.Point> points = new ArrayList<>();
      List<Cell> row = new ArrayList<>(List.of(Cell.text(policy.toString())));
      for (int i = 0; i < capacities.count(); i++) {
        double percent = 100 * scored.hitRatio(policy, Span.at(i));
        points.add(new XyChart.Point(capacities.get(i), percent, ""));
        row.add(Cell.decimal(percent, 1));
      }
      row.add(Cell.decimal(100 * scored.hitRatio(policy, all), 1));
      row.add(Cell.decimal(100 * scored.gapClosed(policy, all).orElse(Double.NaN), 1));
      lines.add(new XyChart.Series(policy.toString(), XyChart.Style.LINE, points));
      rows.add(row);
    }
    return new Page.Section(
        "Hit ratio",
        "The share of launches that find their app still cached, when a fixed number of apps fit.",
        new XyChart("By capacity", "Apps that fit", "Hit ratio, %", lines),
        new Table("Hit ratio in %, by capacity", headings, rows));
  }
}
