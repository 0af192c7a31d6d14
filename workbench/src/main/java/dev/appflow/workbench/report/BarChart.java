package dev.appflow.workbench.report;

import java.util.List;

/** A horizontal bar for each row, made of stacked parts. The first row is at the top. */
public record BarChart(String title, String unit, List<String> rows, List<Part> parts)
    implements Chart {
  /** A finite value for each row. */
  public record Part(String name, List<Double> values) {}
}
