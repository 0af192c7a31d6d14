package dev.appflow.workbench.dump.logcat;

import static java.util.Comparator.comparingLong;

import dev.appflow.workbench.dump.logcat.Event.Origin;
import dev.appflow.workbench.dump.logcat.MemorySample.Gauge;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongBiFunction;

/** Keeps evenly spaced samples of each gauge, however many come. */
final class MemorySamples {
  private static final int MAX_KEPT = 8192;

  private record Raw(Origin origin, long timeMs, long bytes) {}

  private static final class Series {
    final List<Raw> kept = new ArrayList<>();
    long seen;
    long stride = 1;
  }

  private final Map<Gauge, Series> byGauge = new EnumMap<>(Gauge.class);

  void add(Gauge gauge, Origin origin, long timeMs, long bytes) {
    Series series = byGauge.computeIfAbsent(gauge, unused -> new Series());
    if (series.seen++ % series.stride != 0) {
      return;
    }
    series.kept.add(new Raw(origin, timeMs, bytes));
    if (series.kept.size() == MAX_KEPT) {
      for (int i = 0; i < MAX_KEPT / 2; i++) {
        series.kept.set(i, series.kept.get(2 * i));
      }
      series.kept.subList(MAX_KEPT / 2, MAX_KEPT).clear();
      series.stride *= 2;
    }
  }

  /** Returns the samples in time order, given what puts their times on the wall clock. */
  List<MemorySample> finish(ToLongBiFunction<Origin, Long> wallMs) {
    List<MemorySample> samples = new ArrayList<>();
    byGauge.forEach(
        (gauge, series) -> {
          for (Raw raw : series.kept) {
            samples.add(
                new MemorySample(wallMs.applyAsLong(raw.origin, raw.timeMs), gauge, raw.bytes));
          }
        });
    return samples.stream().distinct().sorted(comparingLong(MemorySample::timeMs)).toList();
  }
}
