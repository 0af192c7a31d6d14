package dev.appflow.workbench.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Rows in aligned columns: text to the left, then figures to the right. */
public final class TextTable {
  private final int textColumns;
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(int textColumns) {
    this.textColumns = textColumns;
  }

  public void add(List<String> cells) {
    rows.add(cells.stream().map(Terminal::printable).toList());
  }

  public <T> void add(String label, List<T> columns, Function<T, String> cell) {
    add(Stream.concat(Stream.of(label), columns.stream().map(cell)).toList());
  }

  /** Returns a whole number as a cell shows it. */
  static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Returns a number with its noun, as in "1 file" or "1,200 files". */
  static String count(long number, String one, String many) {
    return whole(number) + " " + (number == 1 ? one : many);
  }

  public void print(PrintWriter out) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.append(i < textColumns ? row.get(i) + padding : padding + row.get(i)).append("  ");
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
