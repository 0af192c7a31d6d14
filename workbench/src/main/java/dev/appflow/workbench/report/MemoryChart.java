package dev.appflow.workbench.report;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Memory over time, above a lane for each kind of phase or event. Times are the device's wall
 * clock, read as if it were UTC. All such charts on a page zoom together.
 *
 * @param stacked whether the series are parts of a whole, and so have the same times
 * @param series may be empty, if only the lanes are known
 */
public record MemoryChart(String title, boolean stacked, List<Series> series, List<Lane> lanes)
    implements Chart {
  /** More than this in a series or lane would only make the page slow. */
  public static final int MAX_ITEMS = 4000;

  public record Sample(long timeMs, long bytes) {}

  /** Samples in time order. Past {@link #MAX_ITEMS}, evenly spaced ones are kept. */
  public record Series(String name, List<Sample> samples) {
    public Series {
      samples = thin(samples);
    }
  }

  /** A phase, or an instant if the two times are equal. The label shows under the pointer. */
  public record Span(long fromMs, long toMs, String label) {}

  /**
   * Spans in time order, thinned as samples are.
   *
   * @param count how many there were; it shows beside the name
   */
  public record Lane(String name, Tone tone, List<Span> spans, int count) {
    public Lane(String name, Tone tone, List<Span> spans) {
      this(name, tone, thin(spans), spans.size());
    }
  }

  /** How a lane is coloured. */
  public enum Tone {
    NEUTRAL,
    WARNING,
    BAD
  }

  private static <T> List<T> thin(List<T> items) {
    int kept = Math.min(items.size(), MAX_ITEMS);
    return IntStream.range(0, kept)
        .mapToObj(i -> items.get((int) (i * (items.size() - 1L) / Math.max(1, kept - 1))))
        .toList();
  }
}
