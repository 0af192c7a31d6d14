package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSet;
import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.HeapLimit;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.Row;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.TableReader;
import dev.appflow.workbench.input.Text;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table that {@code solve} reads.
 *
 * @param groups the options of each group, both in the order of the file
 * @param mark the decimal mark that the user gave or the file showed, if any
 */
record KnapsackFile(
    String name, List<List<KnapsackFile.Item>> groups, @Nullable DecimalMark mark, ReadLog log) {
  private static final long MAX_ROWS = 1_000_000;
  private static final HeapLimit OPTIONS = HeapLimit.inSmallHeap(100_000, "options");
  private static final Column GROUP = Column.required("group", "group", "group name", "group id");
  private static final Column OPTION =
      Column.required("option", "option", "option name", "option id", "choice", "item");
  private static final Column WEIGHT =
      Column.required("weight", "weight", "weight bytes", "size", "size bytes", "bytes");
  private static final Column COST = Column.required("cost", "cost", "cost ms");
  private static final SkipReason TOTAL = new SkipReason("total", "total");
  private static final ImmutableSet<String> TOTAL_WORDS =
      ImmutableSet.of("total", "totals", "subtotal", "grandtotal", "sum");

  record Item(String group, String name, BigDecimal weight, BigDecimal cost, long line) {}

  /** A number whose value waits for the rest of the file to show the decimal mark. */
  private record Cell(Amount amount, Row row) {}

  private record Entry(String group, String option, Cell weight, Cell cost) {}

  static KnapsackFile read(String file, @Nullable Charset encoding, @Nullable DecimalMark given) {
    TableReader.Layout layout =
        new TableReader.Layout(List.of(GROUP, OPTION, WEIGHT, COST), MAX_ROWS, "");
    try (TableReader table = TableReader.open(file, encoding, layout)) {
      noteRivalColumns(table, layout.columns());
      List<Entry> entries = new ArrayList<>();
      for (Row row; (row = table.next()) != null; ) {
        if (isTotal(row)) {
          table.log().skip(TOTAL, row.line(), row.get(GROUP) + row.get(OPTION));
        } else {
          entries.add(entry(row));
          OPTIONS.check(entries.size(), table.name());
        }
      }
      if (entries.isEmpty()) {
        throw new InputException(table.name() + ": has no options; add rows under the header");
      }
      table.log().noteLookalikes("groups", entries.stream().map(Entry::group).distinct().toList());
      DecimalMark mark = given == null ? detectMark(entries, table) : given;
      return new KnapsackFile(
          table.name(),
          group(entries, requireNonNullElse(mark, DecimalMark.POINT)),
          mark,
          table.log());
    }
  }

  private static void noteRivalColumns(TableReader table, List<Column> columns) {
    ReadLog log = table.log();
    for (Column column : columns) {
      List<String> headings = table.header().headingsOf(column);
      if (headings.size() > 1) {
        log.note(
            "the %s is read from %s, not %s"
                .formatted(column.name(), quote(headings.get(0)), quote(headings.get(1))));
      }
    }
  }

  /** A spreadsheet's sum has a word where an option has two names. */
  private static boolean isTotal(Row row) {
    return (row.get(GROUP).isEmpty() || row.get(OPTION).isEmpty())
        && TOTAL_WORDS.contains(Text.key(row.get(GROUP) + row.get(OPTION)));
  }

  private static Entry entry(Row row) {
    return new Entry(
        row.require(GROUP),
        row.require(OPTION),
        cell(Amount.sized(row.require(WEIGHT)), "weight", "2048, 1.5 or 100MB", row),
        cell(Amount.plain(row.require(COST)), "cost", "120 or -0.25", row));
  }

  private static Cell cell(Amount amount, String column, String examples, Row row) {
    if (!amount.isNumber()) {
      throw row.error(
          "the %s %s is not a number; write it like %s"
              .formatted(column, quote(amount.text()), examples));
    }
    return new Cell(amount, row);
  }

  private static @Nullable DecimalMark detectMark(List<Entry> entries, TableReader table) {
    List<Cell> cells = entries.stream().flatMap(e -> Stream.of(e.weight, e.cost)).toList();
    Cell witness = null;
    for (Cell cell : cells) {
      DecimalMark mark = cell.amount.onlyMark();
      if (mark != null && witness == null) {
        witness = cell;
      } else if (mark != null && witness != null && mark != witness.amount.onlyMark()) {
        throw cell.row.error(
            "%s has another decimal mark than %s on line %s; write all numbers one way"
                .formatted(
                    quote(cell.amount.text()), quote(witness.amount.text()), witness.row.line()));
      }
    }
    if (witness != null) {
      return witness.amount.onlyMark();
    }
    List<Cell> ambiguous = cells.stream().filter(cell -> cell.amount.isAmbiguous()).toList();
    if (ambiguous.isEmpty()) {
      return null;
    }
    Cell first = ambiguous.get(0);
    // Where the comma is the decimal mark, spreadsheets split cells with semicolons.
    if (table.delimiter() == ','
        && ambiguous.stream().noneMatch(c -> c.amount.text().contains(","))) {
      table
          .log()
          .note(
              "the point in %s is read as a decimal point; if it marks thousands, give"
                      .formatted(quote(first.amount.text()))
                  + " --decimal-mark comma");
      return DecimalMark.POINT;
    }
    throw first.row.error(
        first.amount.readings()
            + ", and no other number settles it; give --decimal-mark point or --decimal-mark comma");
  }

  private static List<List<Item>> group(List<Entry> entries, DecimalMark mark) {
    Map<String, List<Item>> groups = new LinkedHashMap<>();
    Map<List<String>, Long> firstLines = new HashMap<>();
    for (Entry entry : entries) {
      Row row = entry.weight.row;
      Long firstLine = firstLines.putIfAbsent(List.of(entry.group, entry.option), row.line());
      if (firstLine != null) {
        throw row.error(
            "group %s already has the option %s, on line %s; rename or remove one"
                .formatted(quote(entry.group), quote(entry.option), firstLine));
      }
      BigDecimal weight = value(entry.weight, mark);
      if (weight.signum() < 0) {
        throw row.error(
            "the weight " + quote(entry.weight.amount.text()) + " is negative; make it 0 or more");
      }
      groups
          .computeIfAbsent(entry.group, unused -> new ArrayList<>())
          .add(new Item(entry.group, entry.option, weight, value(entry.cost, mark), row.line()));
    }
    return List.copyOf(groups.values());
  }

  private static BigDecimal value(Cell cell, DecimalMark mark) {
    BigDecimal value = cell.amount.value(mark);
    if (value == null) {
      throw cell.row.error(
          quote(cell.amount.text()) + " does not fit --decimal-mark; correct one or the other");
    }
    return value;
  }
}
