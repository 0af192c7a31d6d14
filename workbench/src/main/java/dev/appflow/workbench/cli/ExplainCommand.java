package dev.appflow.workbench.cli;

import static java.util.Objects.requireNonNull;

import dev.appflow.workbench.explain.LogFile;
import dev.appflow.workbench.explain.Selection;
import dev.appflow.workbench.explain.Story;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "explain",
    description = "Replays a device's event log and shows each decision, with its reason.",
    footer = {
      "",
      "Times count from the device's boot. Every decision, shown or not, is checked against the"
          + " device's fingerprint of it. If one differs, as when the log is from another release,"
          + " the exit status is 1.",
      "",
      "To share a log, pull it with 'log --hash', which hashes the names of packages, processes"
          + " and files.",
      "",
      "Example:",
      "  " + LogFile.PULL,
      "  ./appflow explain appflow.log --app com.example.maps"
    })
final class ExplainCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "EVENT_LOG",
      description = "The log, which may be gzipped, or - for standard input.")
  private String file = "";

  @Option(
      names = "--app",
      paramLabel = "PACKAGE",
      description = "Show only what concerns this app; u10/PACKAGE for one user's copy.")
  private @Nullable String app;

  @Option(
      names = "--all",
      description = "Also show touches, headroom targets, whole rankings and every event.")
  private boolean all;

  @Mixin private FormatOption format = new FormatOption();

  @Override
  public Integer call() {
    Selection selection = new Selection(all, app == null ? null : app.strip());
    Story story = Story.of(LogFile.read(file), selection);
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    if (format.isJson()) {
      Terminal.printJson(out, ExplainJson.of(story, selection));
    } else {
      ExplainReport.print(story, selection, out);
    }
    return story.result().firstDifference().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
