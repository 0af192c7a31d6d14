package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Words.duration;
import static dev.appflow.workbench.cli.Words.mib;
import static java.util.Comparator.comparingInt;

import dev.appflow.proto.DeathCause;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.report.LaunchTimeChart;
import dev.appflow.workbench.report.MemoryChart;
import dev.appflow.workbench.report.MemoryChart.Lane;
import dev.appflow.workbench.report.MemoryChart.Series;
import dev.appflow.workbench.report.MemoryChart.Span;
import dev.appflow.workbench.report.MemoryChart.Tone;
import dev.appflow.workbench.report.Page;
import dev.appflow.workbench.report.Table;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.sim.Recording.Kill;
import dev.appflow.workbench.sim.Recording.Launch;
import dev.appflow.workbench.sim.Recording.MemoryUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The parts of a report that compare simulated runs of the same launches. */
final class RunSections {
  private final Map<String, List<Recording>> runs;
  private final Catalog catalog;
  private final AppOutcomes outcomes;

  /** Takes each run's recordings by its name, the baseline first. */
  RunSections(Map<String, List<Recording>> runs, Catalog catalog) {
    this.runs = runs;
    this.catalog = catalog;
    outcomes = new AppOutcomes(runs);
  }

  AppOutcomes outcomes() {
    return outcomes;
  }

  Page.Section launchTimes() {
    return new Page.Section(
        "Launch times",
        "The share of launches done within each time: higher and further left is better. A policy"
            + " that kills less has fewer cold launches, so those are not the same launches in each"
            + " curve.",
        launchTimes("All launches", unused -> true),
        launchTimes("Cold launches", Launch::cold));
  }

  Page.Section memory() {
    List<Page.Block> charts = new ArrayList<>();
    runs.forEach((name, recordings) -> charts.add(memory(name, withMemory(recordings))));
    List<Recording> first = runs.values().iterator().next();
    return new Page.Section(
        "Memory over time",
        (first.size() == 1 ? "" : "The longest history, that of " + withMemory(first).user() + ". ")
            + "RAM around each launch, above the reclaim phases and kills. Drag the ends of a slider"
            + " to zoom, and point at a mark to see the app.",
        charts);
  }

  Page.Section apps() {
    return new Page.Section(
        "Apps", "The longest total wait first. Click a heading to sort.", perApp());
  }

  Table perApp() {
    return outcomes.toTable(catalog);
  }

  private LaunchTimeChart launchTimes(String title, Predicate<Launch> counted) {
    List<LaunchTimeChart.Curve> curves = new ArrayList<>();
    runs.forEach(
        (name, recordings) ->
            curves.add(
                LaunchTimeChart.Curve.of(
                    name,
                    recordings.stream()
                        .flatMap(recording -> recording.launches().stream())
                        .filter(launch -> !launch.failed() && counted.test(launch))
                        .mapToDouble(launch -> launch.durationUs() / 1000.0)
                        .toArray())));
    return new LaunchTimeChart(title, curves);
  }

  private static Recording withMemory(List<Recording> recordings) {
    return Collections.max(recordings, comparingInt(recording -> recording.memory().size()));
  }

  private static MemoryChart memory(String name, Recording run) {
    List<Lane> lanes =
        List.of(
            new Lane("Reboots", Tone.NEUTRAL, reboots(run)),
            new Lane("Launches over 1 s", Tone.NEUTRAL, slowLaunches(run)),
            phases("File-only reclaim", run, ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST),
            phases("Rebalancing", run, ReclaimMode.RECLAIM_MODE_REBALANCING),
            kills("Killed by lmkd", run, DeathCause.DEATH_CAUSE_LOW_MEMORY),
            kills("Killed at the limit", run, DeathCause.DEATH_CAUSE_PROCESS_LIMIT),
            kills("Killed by the policy", run, DeathCause.DEATH_CAUSE_POLICY));
    return new MemoryChart(
        name,
        /* stacked= */ true,
        Stream.of(
                series("System", run, MemoryUse::systemBytes),
                series("Apps", run, MemoryUse::appBytes),
                series("zram", run, MemoryUse::zramBytes),
                series("File cache", run, MemoryUse::fileBytes),
                series("Free", run, MemoryUse::freeBytes))
            .filter(series -> series.samples().stream().anyMatch(sample -> sample.bytes() > 0))
            .toList(),
        lanes.stream().filter(lane -> lane.count() > 0).toList());
  }

  private static Series series(String name, Recording run, ToLongFunction<MemoryUse> bytes) {
    return new Series(
        name,
        run.memory().stream()
            .map(use -> new MemoryChart.Sample(use.timeMs(), bytes.applyAsLong(use)))
            .toList());
  }

  private static List<Span> reboots(Recording run) {
    return run.bootTimesMs().stream().map(ms -> new Span(ms, ms, "Reboot")).toList();
  }

  private static List<Span> slowLaunches(Recording run) {
    return run.launches().stream()
        .filter(Launch::isSlow)
        .map(
            launch ->
                new Span(
                    launch.timeMs(),
                    launch.timeMs() + launch.durationUs() / 1000,
                    launch.app() + (launch.cold() ? ", cold" : ", hot")))
        .toList();
  }

  private static Lane phases(String name, Recording run, ReclaimMode mode) {
    return new Lane(
        name,
        Tone.WARNING,
        run.phases().stream()
            .filter(phase -> phase.mode() == mode)
            .map(phase -> new Span(phase.fromMs(), phase.toMs(), name))
            .toList());
  }

  private static Lane kills(String name, Recording run, DeathCause cause) {
    return new Lane(
        name,
        Tone.BAD,
        run.kills().stream()
            .filter(kill -> kill.cause() == cause)
            .map(kill -> new Span(kill.timeMs(), kill.timeMs(), describe(kill)))
            .toList());
  }

  private static String describe(Kill kill) {
    return "%s, %s; %s"
        .formatted(
            kill.app(),
            mib((double) kill.bytes()),
            kill.reopenedAfterMs().isEmpty()
                ? "not opened again"
                : "opened again after " + duration((double) kill.reopenedAfterMs().getAsLong()));
  }
}
