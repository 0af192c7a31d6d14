package dev.appflow.workbench.capture;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.Row;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads offsets, sizes and times from cells that a spreadsheet may have had its way with. */
final class WholeNumbers {
  private static final Pattern GROUPED =
      Pattern.compile("([1-9]\\d{0,2}([,. '\u2019_])\\d{3}(?:\\2\\d{3}){0,5})(?:(?!\\2)[.,]0+)?");
  private static final Pattern PLAIN = Pattern.compile("\\+?(\\d+)(?:[.,]0+)?");
  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

  private WholeNumbers() {}

  static long read(Row row, Column column, long max) {
    String cell = row.require(column);
    Matcher number = GROUPED.matcher(cell);
    if (number.matches() || number.usePattern(PLAIN).matches()) {
      Long value = Longs.tryParse(DIGIT.retainFrom(number.group(1)));
      if (value != null && value <= max) {
        return value;
      }
    }
    throw row.error(
        "the %s %s is not a whole number from 0 to %s; write out all its digits"
            .formatted(column.name(), quote(cell), max));
  }
}
