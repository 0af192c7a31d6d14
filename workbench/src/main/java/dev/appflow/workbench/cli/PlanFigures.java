package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Words.format;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Writes the sizes and times of a plan's reports. */
final class PlanFigures {
  private PlanFigures() {}

  /** In powers of ten, as budgets are given. */
  static String size(long bytes) {
    if (bytes < 1000) {
      return bytes + " B";
    }
    return bytes < 999_950 ? format("%.1f kB", bytes / 1e3) : format("%,.1f MB", bytes / 1e6);
  }

  /** For sizes whose last byte decides something. */
  static String exactSize(long bytes) {
    return TextTable.count(bytes, "byte", "bytes");
  }

  static String cutoff(long bytes) {
    if (bytes == 0) {
      return "none";
    }
    return bytes < 1 << 20 ? (bytes >> 10) + " KiB" : (bytes >> 20) + " MiB";
  }

  /** A gain is never rounded to nothing. */
  static String time(double us) {
    if (us > 0 && us < 1) {
      return "under 0.001 ms";
    }
    return format(us > 0 && us < 1000 ? "%.3f ms" : "%,.1f ms", us / 1000);
  }

  /** For times whose last microsecond decides something. */
  static String exactTime(long us) {
    return Amount.spell(BigDecimal.valueOf(us, 3)) + " ms";
  }

  /** For JSON: to the nanosecond, since a mean may be a fraction of a microsecond. */
  static BigDecimal millis(double us) {
    BigDecimal ms = BigDecimal.valueOf(us).movePointLeft(3).setScale(6, RoundingMode.HALF_UP);
    return new BigDecimal(Amount.spell(ms));
  }
}
