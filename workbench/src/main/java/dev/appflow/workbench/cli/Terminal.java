package dev.appflow.workbench.cli;

import com.google.errorprone.annotations.FormatMethod;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import dev.appflow.workbench.input.Text;
import java.io.PrintWriter;
import java.util.Locale;

/** Writes text that may hold users' names, so that it stays text. */
final class Terminal {
  private Terminal() {}

  static String printable(String text) {
    return Text.printable(text);
  }

  /** Writes one line of a result. */
  @FormatMethod
  static void line(PrintWriter out, String format, Object... args) {
    out.println(printable(String.format(Locale.ROOT, format, args)));
  }

  /** Writes one line of progress, warning or error. */
  static void note(PrintWriter err, String message) {
    err.println("appflow: " + printable(message));
    err.flush();
  }

  /** Whether a person is watching. The launcher says, as Java cannot ask about standard error. */
  static boolean isInteractive() {
    return Boolean.getBoolean("appflow.terminal");
  }

  static void printJson(PrintWriter out, JsonElement json) {
    String text =
        new GsonBuilder()
            .setPrettyPrinting()
            .disableHtmlEscaping()
            .serializeNulls()
            .create()
            .toJson(json);
    // Such characters occur only in strings, where the spelled-out form is a JSON escape.
    text.lines().map(Terminal::printable).forEach(out::println);
  }
}
