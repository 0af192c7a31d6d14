package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.appflow.workbench.input.Text;
import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's size, such as 100MB or 1.5GiB, as whole bytes from 0 to 1 TiB. */
final class SizeConverter implements ITypeConverter<Long> {
  private static final BigDecimal MAX_BYTES = BigDecimal.valueOf(1L << 40);

  @Override
  public Long convert(String text) {
    BigDecimal bytes =
        valueOf(Amount.sized(Text.clean(text).strip()), "a size like 100MB or 1.5GiB");
    if (bytes.compareTo(MAX_BYTES) > 0) {
      throw new TypeConversionException(quote(text) + " is over 1TiB");
    }
    return bytes.longValue();
  }

  /** Returns an amount that was typed as a flag's value, and that must not be negative. */
  static BigDecimal valueOf(Amount amount, String expected) {
    if (!amount.isNumber()) {
      throw new TypeConversionException(quote(amount.text()) + " is not " + expected);
    }
    if (amount.isAmbiguous() && amount.text().contains(",")) {
      throw new TypeConversionException(amount.readings() + "; write it without the comma");
    }
    BigDecimal value =
        requireNonNull(amount.value(requireNonNullElse(amount.onlyMark(), DecimalMark.POINT)));
    if (value.signum() < 0) {
      throw new TypeConversionException(quote(amount.text()) + " is negative");
    }
    return value;
  }
}
