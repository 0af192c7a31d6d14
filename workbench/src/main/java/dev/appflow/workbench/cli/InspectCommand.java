package dev.appflow.workbench.cli;

import com.google.gson.JsonArray;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.input.InputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Says what each capture holds, what was skipped, and which commands can use it.",
    footer = {"", "Example:", "  adb bugreport device.zip", "  ./appflow inspect device.zip"})
final class InspectCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "A bugreport, or the output of dumpsys, logcat or am start -W, or a /proc file; plain or"
              + " packed; - is standard input.")
  private List<String> files = new ArrayList<>();

  @Mixin private FormatOption format = new FormatOption();

  /** One file that is no capture does not hide what the others hold. */
  @Override
  public Integer call() {
    List<InspectReport> reports = new ArrayList<>();
    for (String file : files) {
      try {
        reports.add(new InspectReport(read(file)));
      } catch (InputException e) {
        Terminal.note(command.commandLine().getErr(), String.valueOf(e.getMessage()));
      }
    }
    if (!reports.isEmpty()) {
      print(reports, command.commandLine().getOut());
    }
    return reports.size() == files.size() ? ExitCode.OK : ExitCode.USAGE;
  }

  private static Captures read(String file) {
    Captures captures = Captures.read(List.of(file));
    if (captures.facts().isEmpty()) {
      throw captures.lacking("nothing usable", Kind.BUGREPORT);
    }
    return captures;
  }

  private void print(List<InspectReport> reports, PrintWriter out) {
    if (format.isJson()) {
      JsonArray all = new JsonArray();
      reports.forEach(report -> all.add(report.toJson()));
      Terminal.printJson(out, files.size() == 1 ? all.get(0) : all);
      return;
    }
    for (int i = 0; i < reports.size(); i++) {
      if (i > 0) {
        out.println();
      }
      reports.get(i).print(out);
    }
  }
}
