package dev.appflow.workbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The share of launches that finish within a time, with a line at one second. */
public record LaunchTimeChart(String title, List<Curve> curves) implements Chart {
  private static final int MAX_STEPS = 400;

  /** A distribution, as pairs of a time in milliseconds and the percentage within it. */
  public record Curve(String name, int launches, List<List<Double>> steps) {
    /** Takes the times in any order. Thousands are thinned, but the step at 1 s is kept exact. */
    public static Curve of(String name, double... timesMs) {
      double[] sorted = timesMs.clone();
      Arrays.sort(sorted);
      int stride = Math.max(1, sorted.length / MAX_STEPS);
      List<List<Double>> steps = new ArrayList<>();
      for (int i = 0; i < sorted.length; i++) {
        boolean last = i == sorted.length - 1;
        if (last || i % stride == 0 || (sorted[i] <= 1000 && sorted[i + 1] > 1000)) {
          steps.add(List.of(tenths(sorted[i]), tenths(100.0 * (i + 1) / sorted.length)));
        }
      }
      return new Curve(name, sorted.length, steps);
    }

    private static double tenths(double value) {
      return Math.rint(value * 10) / 10;
    }
  }
}
