package dev.appflow.workbench.report;

/** A chart. Each kind goes to the page as JSON, field by field, and {@code report.js} draws it. */
public sealed interface Chart extends Page.Block
    permits LaunchTimeChart, MemoryChart, XyChart, BarChart {
  String title();
}
