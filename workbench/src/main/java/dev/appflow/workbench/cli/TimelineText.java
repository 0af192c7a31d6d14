package dev.appflow.workbench.cli;

import com.google.common.base.Ascii;
import dev.appflow.workbench.report.Table;
import java.io.PrintWriter;
import java.util.List;

/** A timeline for the terminal: the conclusion, then the worst rows of each table. */
final class TimelineText {
  /** WebView's processes have names of a hundred characters. */
  private static final int MAX_CELL_LENGTH = 64;

  private final TimelineResult result;
  private final int rows;
  private final PrintWriter out;

  TimelineText(TimelineResult result, int rows, PrintWriter out) {
    this.result = result;
    this.rows = rows;
    this.out = out;
  }

  void print() {
    TimelineFindings findings = new TimelineFindings(result);
    Terminal.line(out, "%s", findings.conclusion());
    out.println();
    findings.findings().forEach(finding -> Terminal.line(out, "- %s", finding));

    TimelineTables tables = new TimelineTables(result);
    print(tables.launchedApps(rows));
    print(tables.slowestLaunches(rows));
    print(tables.causes(rows));
    print(tables.loops(rows));
    print(tables.storms(rows));
    print(tables.soonestBack(rows, false));

    out.println();
    out.println("Measured by the device. A dash is a figure that the log does not show.");
    if (!result.timeline().kills().isEmpty()) {
      out.println(TimelineFindings.NEEDLESS_RULE);
      out.println(TimelineFindings.EPISODE_RULES);
    }
  }

  private void print(Table whole) {
    if (whole.rows().isEmpty()) {
      return;
    }
    Table table = TimelineTables.trimmed(whole);
    int textColumns = (int) table.rows().get(0).stream().filter(cell -> !cell.isFigure()).count();
    TextTable text = new TextTable(textColumns);
    text.add(table.headings());
    for (List<Table.Cell> row : table.rows()) {
      text.add(
          row.stream().map(cell -> Ascii.truncate(cell.text(), MAX_CELL_LENGTH, "...")).toList());
    }
    out.println();
    out.println(table.title());
    text.print(out);
  }
}
