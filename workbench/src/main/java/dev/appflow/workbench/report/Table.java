package dev.appflow.workbench.report;

import static com.google.common.base.Preconditions.checkArgument;

import dev.appflow.workbench.input.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** A table that sorts by any column on a page, and saves as CSV. Units belong in the headings. */
public record Table(String title, List<String> headings, List<List<Cell>> rows)
    implements Page.Block {
  /** What a spreadsheet would take for the start of a formula. */
  private static final String FORMULA_STARTS = "=+-@\t\r";

  /**
   * One cell.
   *
   * @param number null for text, and for a figure that is unknown
   */
  public record Cell(String text, boolean isFigure, @Nullable BigDecimal number) {
    public static Cell text(String text) {
      return new Cell(text, false, null);
    }

    public static Cell whole(long number) {
      return decimal((double) number, 0);
    }

    /** Returns a rounded figure, or an unknown one for NaN. */
    public static Cell decimal(double number, int decimals) {
      if (!Double.isFinite(number)) {
        return new Cell("–", true, null);
      }
      BigDecimal rounded = BigDecimal.valueOf(number).setScale(decimals, RoundingMode.HALF_UP);
      return new Cell(String.format(Locale.ROOT, "%,." + decimals + "f", rounded), true, rounded);
    }
  }

  public Table {
    rows.forEach(row -> checkArgument(row.size() == headings.size(), "row is %s", row));
  }

  /** Returns RFC 4180 text, with the byte-order mark that makes spreadsheets read it as UTF-8. */
  public String toCsv() {
    StringBuilder csv = new StringBuilder("\ufeff");
    appendRow(csv, headings.stream().map(Cell::text).toList());
    rows.forEach(row -> appendRow(csv, row));
    return csv.toString();
  }

  private static void appendRow(StringBuilder csv, List<Cell> row) {
    csv.append(CSVFormat.RFC4180.format(row.stream().map(Table::field).toArray())).append("\r\n");
  }

  private static String field(Cell cell) {
    BigDecimal number = cell.number();
    if (cell.isFigure()) {
      return number == null ? "" : number.toPlainString();
    }
    String start = cell.text().replaceFirst("^ +", "");
    boolean active = !start.isEmpty() && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0;
    return (active ? "'" : "") + Text.printable(cell.text());
  }
}
