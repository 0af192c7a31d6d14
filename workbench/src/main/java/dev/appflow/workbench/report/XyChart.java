package dev.appflow.workbench.report;

import java.util.List;

/** Lines or points on two numeric axes. */
public record XyChart(String title, String xLabel, String yLabel, List<Series> series)
    implements Chart {
  /** Finite coordinates, and what shows under the pointer. */
  public record Point(double x, double y, String label) {}

  public record Series(String name, Style style, List<Point> points) {}

  /** How a series is drawn. */
  public enum Style {
    LINE,
    POINTS,

    /** Large points, each with its series' name beside it. */
    MARKED
  }
}
