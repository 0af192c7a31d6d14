package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import java.math.BigDecimal;
import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's time, such as 5, 2.5s or 300ms, of up to a day. */
final class SecondsConverter implements ITypeConverter<Duration> {
  private static final BigDecimal MAX_MS = BigDecimal.valueOf(Duration.ofDays(1).toMillis());

  @Override
  public Duration convert(String text) {
    String number = text.strip().replaceFirst(" ?m?s$", "");
    BigDecimal count = SizeConverter.valueOf(Amount.plain(number), "a time like 5, 2.5s or 300ms");
    BigDecimal ms = text.strip().endsWith("ms") ? count : count.movePointRight(3);
    if (ms.compareTo(MAX_MS) > 0) {
      throw new TypeConversionException(quote(text) + " is over a day");
    }
    return Duration.ofMillis(ms.longValue());
  }
}
