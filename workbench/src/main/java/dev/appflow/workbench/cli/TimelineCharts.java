package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Words.format;
import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingLong;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Log;
import dev.appflow.workbench.dump.logcat.MemorySample.Gauge;
import dev.appflow.workbench.report.BarChart;
import dev.appflow.workbench.report.Chart;
import dev.appflow.workbench.report.LaunchTimeChart;
import dev.appflow.workbench.report.LaunchTimeChart.Curve;
import dev.appflow.workbench.report.MemoryChart;
import dev.appflow.workbench.report.MemoryChart.Lane;
import dev.appflow.workbench.report.MemoryChart.Sample;
import dev.appflow.workbench.report.MemoryChart.Series;
import dev.appflow.workbench.report.MemoryChart.Span;
import dev.appflow.workbench.report.MemoryChart.Tone;
import dev.appflow.workbench.timeline.App;
import dev.appflow.workbench.timeline.AppSummary;
import dev.appflow.workbench.timeline.Episode;
import dev.appflow.workbench.timeline.KillRules;
import dev.appflow.workbench.timeline.Launch;
import dev.appflow.workbench.timeline.LaunchGroup;
import dev.appflow.workbench.timeline.LaunchKind;
import dev.appflow.workbench.timeline.Stage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The charts of a timeline. One that would be empty is left out. */
final class TimelineCharts {
  private static final int MAX_CURVES = 5;
  private static final int MAX_BARS = 20;

  private record Bar(String label, LaunchGroup launches) {}

  private final TimelineResult result;
  private final Log log;
  private final boolean hasDates;

  TimelineCharts(TimelineResult result) {
    this.result = result;
    log = result.captures().log();
    hasDates =
        result.timeline().launches().stream().anyMatch(launch -> isDate(launch.startMs()))
            || result.timeline().kills().stream().anyMatch(kill -> isDate(kill.timeMs()));
  }

  List<Chart> launches() {
    LaunchGroup all = result.summary().launches();
    if (all.totals().count() == 0) {
      return List.of();
    }
    List<Curve> byKind = new ArrayList<>();
    for (LaunchKind kind : LaunchKind.values()) {
      byKind.add(Curve.of(kind.label(), all.only(kind).totals().toArray()));
    }
    byKind.removeIf(curve -> curve.launches() == 0);
    List<Curve> byApp =
        result.summary().apps().stream()
            .filter(app -> app.launches().totals().count() > 0)
            .limit(MAX_CURVES)
            .map(app -> Curve.of(app.app().label(), app.launches().totals().toArray()))
            .toList();
    return List.of(
        new LaunchTimeChart("Time to the first frame, by kind", byKind),
        new LaunchTimeChart("Time to the first frame, by app", byApp),
        stages());
  }

  List<Chart> memory() {
    List<Series> device = deviceMemory();
    List<Series> processes = processMemory();
    List<Lane> lanes = lanes();
    List<Chart> charts = new ArrayList<>();
    if (!device.isEmpty() || !lanes.isEmpty()) {
      String title = device.isEmpty() ? "Launches and kills" : "The device's memory";
      charts.add(new MemoryChart(title, false, device, lanes));
    }
    if (!processes.isEmpty()) {
      charts.add(new MemoryChart("PSS of the largest processes", false, processes, List.of()));
    }
    return charts;
  }

  private BarChart stages() {
    List<Bar> all = new ArrayList<>();
    for (AppSummary app : result.summary().apps()) {
      for (LaunchKind kind : LaunchKind.values()) {
        LaunchGroup timed = app.launches().only(kind).timed();
        if (timed.size() > 0) {
          all.add(
              new Bar(format("%s, %,d %s", app.app().label(), timed.size(), kind.label()), timed));
        }
      }
    }
    all.sort(comparingDouble(bar -> -bar.launches.totals().meanMs()));
    List<Bar> bars = all.subList(0, Math.min(all.size(), MAX_BARS));
    List<BarChart.Part> parts = new ArrayList<>();
    for (Stage stage : Stage.values()) {
      parts.add(
          new BarChart.Part(
              TimelineTables.heading(stage),
              bars.stream().map(bar -> bar.launches.shareOfMeanMs(stage)).toList()));
    }
    // What the log lacks is mostly onCreate, so it goes before the first frame.
    parts.add(
        parts.size() - 1,
        new BarChart.Part(
            "Not split", bars.stream().map(bar -> bar.launches.unsplit().meanMs()).toList()));
    parts.removeIf(part -> part.values().stream().allMatch(ms -> ms == 0));
    return new BarChart(
        "Where the time goes: the mean launch" + (all.size() > MAX_BARS ? ", slowest apps" : ""),
        "ms",
        bars.stream().map(Bar::label).toList(),
        parts);
  }

  private List<Series> deviceMemory() {
    List<Series> series = new ArrayList<>();
    for (Gauge gauge : Gauge.values()) {
      List<Sample> samples =
          log.memory().stream()
              .filter(sample -> sample.gauge() == gauge && isOnAxis(sample.timeMs()))
              .map(sample -> new Sample(sample.timeMs(), sample.bytes()))
              .toList();
      if (!samples.isEmpty()) {
        series.add(new Series(gauge.label(), samples));
      }
    }
    return series;
  }

  private List<Series> processMemory() {
    Map<String, List<Sample>> largest = new LinkedHashMap<>();
    log.peakPssBytes().entrySet().stream()
        .sorted(comparingLong(entry -> -entry.getValue()))
        .limit(MAX_CURVES)
        .forEach(entry -> largest.put(entry.getKey(), new ArrayList<>()));
    log.forEachPssSample(
        pss -> {
          List<Sample> samples = largest.get(pss.process());
          if (samples != null
              && isOnAxis(pss.timeMs())
              && (samples.isEmpty() || pss.timeMs() > samples.get(samples.size() - 1).timeMs())) {
            samples.add(new Sample(pss.timeMs(), pss.bytes()));
          }
        });
    largest.values().removeIf(List::isEmpty);
    return largest.entrySet().stream().map(e -> new Series(e.getKey(), e.getValue())).toList();
  }

  private List<Lane> lanes() {
    List<Lane> lanes = new ArrayList<>();
    lanes.add(
        lane("Boots", Tone.NEUTRAL, log.bootTimesMs(), this::isOnAxis, t -> new Span(t, t, "")));
    lanes.add(launchLane("Cold launches", Tone.NEUTRAL, l -> l.kind() == LaunchKind.COLD));
    lanes.add(launchLane("Other launches", Tone.NEUTRAL, l -> l.kind() != LaunchKind.COLD));
    lanes.add(launchLane("Launches over 1 s", Tone.WARNING, Launch::isSlow));
    lanes.add(killLane("ActivityManager kills", Tone.WARNING, k -> !KillRules.isUnderPressure(k)));
    lanes.add(killLane("Low-memory kills", Tone.BAD, KillRules::isUnderPressure));
    lanes.add(killLane("Needless kills", Tone.BAD, KillRules::isNeedless));
    lanes.add(episodeLane("Storms", result.summary().kills().storms()));
    lanes.add(episodeLane("Loops", result.summary().kills().loops()));
    lanes.removeIf(lane -> lane.count() == 0);
    return lanes;
  }

  private Lane launchLane(String name, Tone tone, Predicate<Launch> wanted) {
    return lane(
        name,
        tone,
        result.timeline().launches(),
        wanted.and(launch -> isOnAxis(launch.startMs().orElse(-1))),
        launch -> {
          long fromMs = launch.startMs().orElseThrow();
          String app = new App(launch.user(), launch.packageName()).label();
          return new Span(
              fromMs, fromMs + launch.totalMs().orElse(0), app + ", " + launch.kind().label());
        });
  }

  private Lane killLane(String name, Tone tone, Predicate<Kill> wanted) {
    return lane(
        name,
        tone,
        result.timeline().kills(),
        wanted.and(kill -> isOnAxis(kill.timeMs().orElse(-1))),
        kill -> {
          long timeMs = kill.timeMs().orElseThrow();
          String why = kill.reason().isEmpty() ? "" : ": " + kill.reason();
          return new Span(
              timeMs, timeMs, TimelineTables.victim(kill) + ", by " + kill.killer().label() + why);
        });
  }

  private Lane episodeLane(String name, List<Episode> episodes) {
    return lane(
        name,
        Tone.BAD,
        episodes,
        episode -> isOnAxis(episode.fromMs()),
        e ->
            new Span(e.fromMs(), e.toMs(), format("%,d kills %s", e.kills(), e.process()).strip()));
  }

  /** A lane keeps a few thousand spans of what may be millions, so only those are made. */
  private static <T> Lane lane(
      String name, Tone tone, List<T> items, Predicate<T> wanted, Function<T, Span> span) {
    int[] indexes =
        IntStream.range(0, items.size()).filter(i -> wanted.test(items.get(i))).toArray();
    return new Lane(
        name, tone, Lists.transform(Ints.asList(indexes), i -> span.apply(items.get(i))));
  }

  /** Times since the boot cannot share an axis with dates. */
  private boolean isOnAxis(long timeMs) {
    return timeMs >= 0 && (!hasDates || timeMs >= Log.MAX_UPTIME_MS);
  }

  private static boolean isDate(OptionalLong timeMs) {
    return timeMs.orElse(0) >= Log.MAX_UPTIME_MS;
  }
}
