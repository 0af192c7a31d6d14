package dev.appflow.workbench.cli;

import static java.util.Objects.requireNonNull;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.timeline.Timeline;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "timeline",
    description = "Shows from a device's logs which launches were slow and which kills needless.",
    footer = {
      "",
      "Each launch is cold, warm or hot, and is split into the stages that the log shows. Most of"
          + " those are in the event buffer, so capture every buffer.",
      "",
      "Example:",
      "  adb logcat -b all -d > logcat.txt",
      "  ./appflow timeline logcat.txt --report timeline.html"
    })
final class TimelineCommand implements Runnable {
  private static final int TERMINAL_ROWS = 10;
  private static final int FILE_ROWS = 5000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "CAPTURE",
      arity = "1..*",
      description =
          "A bugreport, logcat, am start -W or dumpsys activity exit-info, all from one device; - for standard input.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--rows",
      paramLabel = "N",
      description =
          "The most rows in a list. Default: 10 on the terminal, 5000 in JSON and the report."
              + " Totals always cover everything.")
  private @Nullable Integer rows;

  @Mixin private FormatOption format = new FormatOption();
  @Mixin private ReportOptions report = new ReportOptions();

  @Override
  public void run() {
    if (rows != null && rows < 1) {
      throw new InputException("--rows is " + rows + "; give 1 or more");
    }
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    int fileRows = rows == null ? FILE_ROWS : rows;
    try (ReportOptions.Outputs outputs = report.open(files.toArray(String[]::new))) {
      TimelineResult result = read();
      CaptureNotes.print(result.captures(), spec.commandLine().getErr());
      outputs.write(
          () -> TimelinePage.of(result, fileRows), () -> new TimelineTables(result).apps());
      if (format.isJson()) {
        Terminal.printJson(out, new TimelineJson(result, fileRows).toJson());
      } else {
        new TimelineText(result, rows == null ? TERMINAL_ROWS : rows, out).print();
      }
    }
  }

  private TimelineResult read() {
    Captures captures = Captures.read(files, Kind.LOGCAT, Kind.AM_START);
    Timeline timeline = Timeline.of(captures);
    if (timeline.launches().isEmpty()
        && timeline.systemLaunches().isEmpty()
        && timeline.kills().isEmpty()) {
      throw captures.lacking("no launches and no kills", Kind.LOGCAT, Kind.AM_START);
    }
    return new TimelineResult(captures, timeline, timeline.summarise());
  }
}
