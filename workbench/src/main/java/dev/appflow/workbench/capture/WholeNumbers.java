package dev.appflow.workbench.capture;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.base.CharMatcher;
import dev.appflow.kernel.profile.Recording;
import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.Row;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads offsets, sizes and times from cells that a spreadsheet may have had its way with. */
final class WholeNumbers {
  private static final Pattern GROUPED =
      Pattern.compile("([1-9]\\d{0,2}([,. '\u2019_])\\d{3}(?:\\2\\d{3}){0,5})(?:(?!\\2)[.,]0+)?");
  private static final Pattern PLAIN =
      Pattern.compile("\\+?\\d{1,30}(?:[.,]\\d{1,30})?(?:[eE]\\+?\\d{1,2})?");
  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

  private WholeNumbers() {}

  /** Reads an offset or a size, of which 1.7E+08 has lost digits that matter. */
  static long bytes(Row row, Column column) {
    return read(row, column, Recording.MAX_OFFSET_BYTES, /* mayBeRounded= */ false);
  }

  /** Reads a time that serves only to put rows in order. */
  static long time(Row row, Column column) {
    return read(row, column, Long.MAX_VALUE, /* mayBeRounded= */ true);
  }

  private static long read(Row row, Column column, long max, boolean mayBeRounded) {
    String cell = row.require(column);
    BigDecimal value = parse(cell);
    if (value == null
        || value.stripTrailingZeros().scale() > 0
        || (value.scale() < 0 && !mayBeRounded)
        || value.compareTo(BigDecimal.valueOf(max)) > 0) {
      throw row.error(
          "the %s %s is not a whole number from 0 to %s; write out all its digits"
              .formatted(column.name(), quote(cell), max));
    }
    return value.longValueExact();
  }

  private static @Nullable BigDecimal parse(String cell) {
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      return new BigDecimal(DIGIT.retainFrom(grouped.group(1)));
    }
    return PLAIN.matcher(cell).matches() ? new BigDecimal(cell.replace(',', '.')) : null;
  }
}
