package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.workbench.classes.ClassCosts;
import dev.appflow.workbench.classes.ClassNames;
import dev.appflow.workbench.classes.StartupLoads;
import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Row;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.TableReader;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.TypeConversionException;

/** The table that {@code classes --costs} reads. */
final class ClassesCostFile {
  private static final long MAX_ROWS = 2_000_000;
  private static final long MAX_BYTES = 1L << 30;

  // Each heading has its unit: a bare "size" would also match "size (kB)".
  private static final Column CLASS = Column.required("class", "class", "class name", "name");
  private static final Column BYTES = Column.optional("bytes", "bytes", "size bytes");
  private static final Column LOAD = Column.optional("load_us", "load us", "load time us");

  private ClassesCostFile() {}

  static ClassCosts read(String file, Consumer<String> notes) {
    Map<String, Long> bytes = new HashMap<>();
    Map<String, Double> loadMicros = new HashMap<>();
    TableReader.Layout layout = new TableReader.Layout(List.of(CLASS, BYTES, LOAD), MAX_ROWS, "");
    try (TableReader table = TableReader.open(file, null, layout)) {
      for (Row row; (row = table.next()) != null; ) {
        StartupLoads.CLASSES.check(table.rows(), table.name());
        String name = className(row);
        if (bytes.containsKey(name) || loadMicros.containsKey(name)) {
          throw row.error(quote(name) + " has a row already; remove one");
        }
        if (!row.get(BYTES).isEmpty()) {
          bytes.put(name, bytes(row, table));
        }
        if (!row.get(LOAD).isEmpty()) {
          Amount load = Amount.plain(row.get(LOAD));
          loadMicros.put(name, number(load, ClassCosts.MAX_LOAD_MICROS, row, table).doubleValue());
        }
      }
      if (bytes.isEmpty() && loadMicros.isEmpty()) {
        throw new InputException(
            table.name() + ": has no figures; give the columns class, bytes and load_us");
      }
      noteLeftOut(table, note -> notes.accept(table.name() + ": " + note));
    }
    return new ClassCosts(bytes, loadMicros);
  }

  private static void noteLeftOut(TableReader table, Consumer<String> notes) {
    table.log().notes().forEach(notes);
    table.log().skipped().stream()
        .filter(skipped -> !skipped.reason().equals(SkipReason.BLANK))
        .forEach(skipped -> notes.accept(skipped.describe()));
    table
        .header()
        .otherHeadings()
        .forEach(name -> notes.accept("left out the column " + quote(name)));
  }

  private static String className(Row row) {
    String text = row.require(CLASS);
    return ClassNames.parse(text)
        .orElseThrow(
            () -> row.error(quote(text) + " is not a class; write it like android.os.Looper"));
  }

  private static long bytes(Row row, TableReader table) {
    BigDecimal bytes = number(Amount.sized(row.get(BYTES)), MAX_BYTES, row, table);
    if (bytes.signum() == 0 || bytes.stripTrailingZeros().scale() > 0) {
      throw row.error(
          quote(row.get(BYTES)) + " is not a whole number of bytes above 0; correct it");
    }
    return bytes.longValue();
  }

  private static BigDecimal number(Amount amount, long max, Row row, TableReader table) {
    // Where cells are split by semicolons, a point may mark thousands.
    if (amount.isAmbiguous() && table.delimiter() == ';') {
      throw row.error(amount.readings() + "; write it with no mark, or other than three decimals");
    }
    try {
      BigDecimal value = SizeConverter.valueOf(amount, "a number");
      if (value.compareTo(BigDecimal.valueOf(max)) > 0) {
        throw row.error(
            quote(amount.text()) + " is over " + TextTable.whole(max) + "; check its unit");
      }
      return value;
    } catch (TypeConversionException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
  }
}
