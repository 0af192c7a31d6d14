package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.TextTable.whole;
import static dev.appflow.workbench.cli.Words.duration;
import static dev.appflow.workbench.cli.Words.format;
import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.report.Page;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.report.Table.Cell;
import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.timeline.KillRules;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The result of a replay, as a page. */
final class ReplayPage {
  private static final int APPS_NAMED = 3;
  private static final int FEW_LAUNCHES = 100;
  private static final double NOTABLY_WORSE = 1.1;

  private final Setting setting;
  private final Map<PolicyName, Metrics> results;
  private final ReplayDetail detail;
  private final RunSections sections;
  private final AppOutcomes outcomes;
  private final String baselineName;
  private final String candidateName;
  private final Metrics baseline;
  private final Metrics candidate;
  private final boolean compares;

  ReplayPage(Setting setting, Map<PolicyName, Metrics> results, ReplayDetail detail) {
    this.setting = setting;
    this.results = results;
    this.detail = detail;
    sections = new RunSections(detail.recordings(), setting.catalog());
    outcomes = sections.outcomes();
    baselineName = detail.baseline().toString();
    candidateName = detail.candidate().toString();
    baseline = requireNonNull(results.get(detail.baseline()));
    candidate = requireNonNull(results.get(detail.candidate()));
    compares = detail.baseline() != detail.candidate();
  }

  Table perApp() {
    return sections.perApp();
  }

  Page toPage() {
    return new Page(
        title(),
        Page.Basis.SIMULATED,
        count(baseline.get(Count.LAUNCHES), "launch", "launches")
            + " "
            + SettingWords.subject(setting),
        findings(),
        List.of(
            figure("Mean launch", ReplayPage::meanMs, Words::duration),
            figure("Within 1 s", ReplayPage::percentWithin1s, share -> format("%.1f%%", share)),
            figure("Cold launches", m -> (double) m.get(Count.COLD_LAUNCHES), n -> whole((long) n)),
            figure("Kills", m -> (double) m.kills(), n -> whole((long) n)),
            figure("Apps kept", ReplayPage::appsKept, apps -> format("%.1f", apps))),
        List.of(sections.launchTimes(), sections.memory(), sections.apps(), policies(), swap()),
        SettingWords.method(setting));
  }

  private String title() {
    if (!compares) {
      return format(
          "Under %s, the mean launch takes %s, with %s",
          candidateName, duration(meanMs(candidate)), count(candidate.kills(), "kill", "kills"));
    }
    return format(
        "Against %s, %s %s%s",
        detail.baseline() == PolicyName.STOCK ? "stock Android" : baselineName,
        detail.candidate() == PolicyName.APPFLOW ? "AppFlow" : candidateName,
        launchChange(),
        killChange());
  }

  private String launchChange() {
    double percent = percentChange(baseline, candidate);
    if (Double.isNaN(percent)) {
      return "has no launch time to compare";
    }
    return Math.abs(percent) < 0.5
        ? "leaves the mean launch as it is"
        : format(
            "%s the mean launch by %.0f%%",
            percent < 0 ? "shortens" : "lengthens", Math.abs(percent));
  }

  private String killChange() {
    long more = candidate.kills() - baseline.kills();
    if (more == 0) {
      return candidate.kills() == 0 ? "; neither kills an app" : " and kills as many apps";
    }
    String direction = more < 0 ? "fewer" : "more";
    return " and makes " + count(Math.abs(more), direction + " kill", direction + " kills");
  }

  private Page.Figure figure(
      String label, ToDoubleFunction<Metrics> value, DoubleFunction<String> words) {
    return new Page.Figure(
        label + ", " + candidateName,
        words.apply(value.applyAsDouble(candidate)),
        compares ? baselineName + ": " + words.apply(value.applyAsDouble(baseline)) : "");
  }

  private List<String> findings() {
    return Stream.of(
            checkOnModel(),
            shortHistory(),
            sizes(),
            slowest(),
            reopenedSoon(),
            costs(),
            worseOff(),
            failures(),
            killAhead())
        .filter(finding -> !finding.isEmpty())
        .toList();
  }

  private String checkOnModel() {
    Metrics stock = results.get(PolicyName.STOCK);
    return stock == null ? "" : setting.logged().map(logged -> logged.beside(stock)).orElse("");
  }

  private String shortHistory() {
    return setting.workload().history() != null && baseline.get(Count.LAUNCHES) < FEW_LAUNCHES
        ? "So few launches say little: AppFlow learns an app over its first cold launches, and memory"
            + " takes time to fill. 'adb shell dumpsys usagestats' gives a day's."
        : "";
  }

  private String costs() {
    String costs =
        Stream.of(
                cost("direct reclaims", m -> (double) m.directReclaims(), n -> whole((long) n)),
                cost(
                    "data read for a launch",
                    m -> m.perLaunch(Count.READ_BYTES).orElse(0),
                    Words::mib),
                cost(
                    "a large cold launch",
                    m -> m.largeColdLaunchMs().orElse(Double.NaN),
                    Words::duration))
            .flatMap(Optional::stream)
            .collect(joining("; "));
    return costs.isEmpty() ? "" : "Worse under " + candidateName + ": " + costs + ".";
  }

  private Optional<String> cost(
      String what, ToDoubleFunction<Metrics> value, DoubleFunction<String> words) {
    double before = value.applyAsDouble(baseline);
    double after = value.applyAsDouble(candidate);
    return after > before * NOTABLY_WORSE
        ? Optional.of(what + ", " + words.apply(after) + " against " + words.apply(before))
        : Optional.empty();
  }

  private String slowest() {
    List<String> slow =
        outcomes.apps().stream()
            .filter(app -> outcomes.of(baselineName, app).overOneSecond > 0)
            .sorted(comparingDouble(app -> (double) -outcomes.of(baselineName, app).overOneSecond))
            .toList();
    if (slow.isEmpty()) {
      return "No launch takes over 1 s under " + baselineName + ".";
    }
    return format(
        "Most often over 1 s under %s: %s.",
        baselineName,
        slow.stream().limit(APPS_NAMED).map(this::slowLaunchesOf).collect(joining(", ")));
  }

  private String slowLaunchesOf(String app) {
    return format(
        "%s (%s%s%s)",
        app,
        setting.catalog().spec(app).assumed() && !SettingWords.assumesAll(setting)
            ? "size assumed; "
            : "",
        count(outcomes.of(baselineName, app).overOneSecond, "time", "times"),
        compares
            ? "; "
                + whole(outcomes.of(candidateName, app).overOneSecond)
                + " under "
                + candidateName
            : "");
  }

  private String reopenedSoon() {
    if (baseline.kills() + candidate.kills() == 0) {
      return "";
    }
    return format(
        "Kills of an app that was opened again within %s: %,d of %,d under %s%s.",
        duration((double) KillRules.USER_RETURN_MS),
        outcomes.reopenedSoon(baselineName),
        baseline.kills(),
        baselineName,
        compares && candidate.kills() > 0
            ? format(
                ", and %,d of %,d under %s",
                outcomes.reopenedSoon(candidateName), candidate.kills(), candidateName)
            : "");
  }

  private String worseOff() {
    ToDoubleFunction<String> lossMs =
        app -> outcomes.of(candidateName, app).meanMs() - outcomes.of(baselineName, app).meanMs();
    List<String> worse =
        outcomes.apps().stream()
            .filter(app -> lossMs.applyAsDouble(app) > outcomes.of(baselineName, app).meanMs() / 20)
            .sorted(comparingDouble(lossMs).reversed())
            .toList();
    return worse.isEmpty()
        ? ""
        : format(
            "%s over 5%% slower under %s. The largest loss is that of %s: %s a launch.",
            count(worse.size(), "app is", "apps are"),
            candidateName,
            worse.get(0),
            duration(lossMs.applyAsDouble(worse.get(0))));
  }

  private String failures() {
    String failed =
        results.entrySet().stream()
            .filter(result -> result.getValue().get(Count.FAILED_LAUNCHES) > 0)
            .map(r -> whole(r.getValue().get(Count.FAILED_LAUNCHES)) + " under " + r.getKey())
            .collect(joining(", "));
    return failed.isEmpty()
        ? ""
        : "Launches in which the app itself was killed, and which the times leave out: "
            + failed
            + ".";
  }

  private String killAhead() {
    Metrics without = detail.withoutKillAhead();
    return without == null || without.equals(candidate)
        ? ""
        : format(
            "These figures include killing at the tap, which a device must opt into. Without it, the"
                + " mean launch is %s, with %s.",
            duration(meanMs(without)), count(without.kills(), "kill", "kills"));
  }

  private String sizes() {
    String sizes = SettingWords.device(setting) + SettingWords.sizes(setting);
    if (detail.otherDraws().isEmpty()) {
      return sizes;
    }
    DoubleSummaryStatistics launch = new DoubleSummaryStatistics();
    DoubleSummaryStatistics kills = new DoubleSummaryStatistics();
    Stream.concat(Stream.of(results), detail.otherDraws().stream())
        .forEach(
            draw -> {
              Metrics from = requireNonNull(draw.get(detail.baseline()));
              Metrics to = requireNonNull(draw.get(detail.candidate()));
              launch.accept(percentChange(from, to));
              kills.accept((double) (to.kills() - from.kills()));
            });
    if (launch.getMax() - launch.getMin() < 1 && kills.getMax() == kills.getMin()) {
      return sizes + " Other draws of them give the same result.";
    }
    return Double.isNaN(launch.getSum())
        ? sizes
        : format(
            "%s Over %d draws of them, the mean launch changes by %+.0f%% to %+.0f%%, and kills by"
                + " %+,.0f to %+,.0f.",
            sizes,
            launch.getCount(),
            launch.getMin(),
            launch.getMax(),
            kills.getMin(),
            kills.getMax());
  }

  private Page.Section policies() {
    List<List<Cell>> rows = new ArrayList<>();
    results.forEach(
        (policy, m) ->
            rows.add(
                List.of(
                    Cell.text(policy.toString()),
                    Cell.text(policy.description()),
                    Cell.decimal(meanMs(m), 0),
                    Cell.decimal(m.largeColdLaunchMs().orElse(Double.NaN), 0),
                    Cell.decimal(percentWithin1s(m), 1),
                    Cell.whole(m.get(Count.COLD_LAUNCHES)),
                    Cell.whole(m.kills()),
                    Cell.whole(m.directReclaims()),
                    Cell.decimal(mibPerLaunch(m, Count.READ_BYTES), 0))));
    return new Page.Section(
        "Policies",
        "",
        new Table(
            "Every policy that was run",
            List.of(
                "Policy",
                "What it is",
                "Mean ms",
                "Large cold launch, ms",
                "Within 1 s, %",
                "Cold launches",
                "Kills",
                "Direct reclaims",
                "MiB read per launch"),
            rows));
  }

  private Page.Section swap() {
    List<List<Cell>> rows = new ArrayList<>();
    results.forEach(
        (policy, m) ->
            rows.add(
                List.of(
                    Cell.text(policy.toString()),
                    Cell.decimal(m.hotLaunchPercentileMs(50).orElse(Double.NaN), 0),
                    Cell.decimal(m.hotLaunchPercentileMs(90).orElse(Double.NaN), 0),
                    Cell.decimal(appsKept(m), 1),
                    Cell.decimal(mibPerLaunch(m, Count.SWAPPED_OUT_BYTES), 1),
                    Cell.decimal(mibPerLaunch(m, Count.FLASH_WRITTEN_BYTES), 1))));
    return new Page.Section(
        "Hot launches and swap",
        "",
        new Table(
            "Hot launches and swap by policy",
            List.of(
                "Policy",
                "Hot median, ms",
                "Hot 90th percentile, ms",
                "Apps kept",
                "MiB swapped out per launch",
                "MiB to flash per launch"),
            rows));
  }

  private static double mibPerLaunch(Metrics metrics, Count bytes) {
    return metrics.perLaunch(bytes).orElse(Double.NaN) / Units.MIB;
  }

  private static double percentChange(Metrics from, Metrics to) {
    return 100 * (meanMs(to) / meanMs(from) - 1);
  }

  private static double meanMs(Metrics metrics) {
    return metrics.meanLaunchMs().orElse(Double.NaN);
  }

  private static double percentWithin1s(Metrics metrics) {
    return 100 * metrics.perLaunch(Count.LAUNCHES_WITHIN_1S).orElse(Double.NaN);
  }

  private static double appsKept(Metrics metrics) {
    return metrics.perLaunch(Count.RUNNING_APPS).orElse(Double.NaN);
  }
}
