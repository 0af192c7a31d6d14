package dev.appflow.workbench.cli;

import dev.appflow.workbench.history.DateOrder;
import dev.appflow.workbench.history.History;
import dev.appflow.workbench.history.HistoryFiles;
import dev.appflow.workbench.history.NumberUnit;
import dev.appflow.workbench.history.ReadOptions;
import dev.appflow.workbench.input.Skipped;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that reads a launch history. */
final class HistoryOptions {
  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "day-first, month-first or year-first. Default: what the file's dates show.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "What a bare number counts: s, ms, us, ns, or a spreadsheet's days."
              + " Default: the unit that makes it a recent epoch time.")
  private @Nullable NumberUnit timeUnit;

  @Mixin private EncodingOption encoding = new EncodingOption();

  @Option(
      names = "--column",
      paramLabel = "ROLE=HEADING",
      description =
          "The column that holds the user, app, time, date or event; no heading means none."
              + " Repeatable.")
  private Map<String, String> headings = new LinkedHashMap<>();

  @Option(
      names = "--launch-event",
      paramLabel = "EVENT",
      description = "An event that is a launch. Default: Opened and the like. Repeatable.")
  private List<String> launchEvents = new ArrayList<>();

  @Option(
      names = "--ignore-app",
      paramLabel = "NAME",
      description = "Leaves an app out; * stands for any text. Repeatable.")
  private List<String> ignoredApps = new ArrayList<>();

  @Option(
      names = "--keep-app",
      paramLabel = "NAME",
      description = "Keeps a name that would be left out, such as a launcher. Repeatable.")
  private List<String> keptApps = new ArrayList<>();

  /** Reads a history, and says on {@code err} what was left out and what was assumed. */
  History read(String file, PrintWriter err) {
    HistoryFiles files = open(List.of(file));
    History history = files.history();
    CaptureNotes.print(files.captures(), err);
    notesOn(history).forEach(note -> Terminal.note(err, note));
    return history;
  }

  HistoryFiles open(List<String> files) {
    return new HistoryFiles(
        files,
        new ReadOptions(
            encoding.charset(),
            dateOrder,
            timeUnit,
            headings,
            launchEvents,
            ignoredApps,
            keptApps));
  }

  static List<String> notesOn(History history) {
    return Stream.concat(
            history.notes().stream(), history.skippedRows().stream().map(Skipped::describe))
        .toList();
  }
}
