package dev.appflow.workbench.cli;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.input.Skipped;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;

/** What was assumed and left out in reading captures. */
final class CaptureNotes {
  private CaptureNotes() {}

  static List<String> of(Captures captures) {
    return Stream.concat(
            captures.account().notes().stream(),
            captures.account().skippedLines().stream().map(Skipped::describe))
        .toList();
  }

  static void print(Captures captures, PrintWriter err) {
    of(captures).forEach(note -> Terminal.note(err, note));
  }
}
