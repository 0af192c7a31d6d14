package dev.appflow.workbench.cli;

import com.google.errorprone.annotations.FormatMethod;
import dev.appflow.workbench.model.Units;
import java.util.Locale;

/** Figures as the sentences of a report spell them. */
final class Words {
  private Words() {}

  @FormatMethod
  static String format(String format, Object... args) {
    return String.format(Locale.ROOT, format, args);
  }

  /** Returns "640 ms", "24 s", "12 min" or "3.5 h"; a dash for NaN. */
  static String duration(double ms) {
    if (Double.isNaN(ms)) {
      return "–";
    } else if (ms < 10_000) {
      return format("%,.0f ms", ms);
    } else if (ms < 120_000) {
      return format("%.0f s", ms / 1000);
    }
    return ms < 7_200_000 ? format("%.0f min", ms / 60_000) : format("%,.1f h", ms / 3_600_000);
  }

  static String mib(double bytes) {
    return format("%,.0f MiB", bytes / Units.MIB);
  }

  /** Returns a sentence for a note that was written to follow "appflow: ". */
  static String sentence(String note) {
    // A note may start with a file's name or a flag, whose case must stay.
    boolean startsWithWord = note.matches("(?s)[a-z]+ .*");
    return (startsWithWord ? Character.toUpperCase(note.charAt(0)) + note.substring(1) : note)
        + (note.endsWith(".") ? "" : ".");
  }
}
