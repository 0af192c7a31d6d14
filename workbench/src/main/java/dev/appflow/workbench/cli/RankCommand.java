package dev.appflow.workbench.cli;

import static java.util.Objects.requireNonNull;

import dev.appflow.proto.Config;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.rank.Ranking;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rank",
    description = "Shows a captured device's kill order beside stock's, with each app's reason.",
    footer = {
      "",
      "It needs 'dumpsys activity processes' for the scores or 'dumpsys meminfo' for the sizes, and"
          + " is best with both and 'dumpsys usagestats'. A bugreport has all three. The result"
          + " says what was assumed.",
      "",
      "Example:",
      "  tools/capture-device.sh device.txt.gz",
      "  ./appflow rank device.txt.gz"
    })
final class RankCommand implements Runnable {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "CAPTURE",
      arity = "1..*",
      description =
          "A bugreport, or dumps of one device; zipped or gzipped, or - for standard input.")
  private List<String> files = List.of();

  @Mixin private ConfigOption config = new ConfigOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Config settings = config.read();
    Captures captures = Captures.read(files, Kind.PROCESSES, Kind.MEMINFO, Kind.BUGREPORT);
    Ranking ranking = Ranking.of(captures, settings);
    CaptureNotes.print(captures, err);
    if (!settings.getKill().getEnabled()) {
      Terminal.note(
          err, config.file() + ": kill.enabled is off, so a device would keep stock's order");
    }
    if (format.isJson()) {
      Terminal.printJson(out, RankJson.of(ranking));
    } else {
      RankReport.print(ranking, out);
    }
  }
}
