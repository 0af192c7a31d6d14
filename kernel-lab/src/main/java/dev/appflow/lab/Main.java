package dev.appflow.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the script {@code compare} calls between its guests. Each step takes the same folder. */
@Command(name = "lab")
public final class Main {
  @Option(names = "--suite", required = true)
  private Suite suite = Suite.COLD;

  private Main() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, unused) -> {
                  if (!(e instanceof InputException)) {
                    throw e;
                  }
                  command.getErr().println("compare: " + e.getMessage());
                  return ExitCode.USAGE;
                })
            .execute(args));
  }

  @Command
  void stage(
      @Parameters Path root,
      @Option(names = "--seed", required = true) long seed,
      @Option(names = "--launches", required = true) int launches,
      @Option(names = "--history") @Nullable String history)
      throws IOException {
    Layout layout = new Layout(root);
    if (history == null) {
      Workload.writeGenerated(layout, suite, seed, launches);
    } else {
      Workload.writeRecorded(layout, suite, history, launches);
    }
    new Lab(layout, suite).stage();
  }

  @Command
  void calibrate(@Parameters Path root) throws IOException {
    new Lab(new Layout(root), suite).calibrate();
  }

  @Command
  void configure(@Parameters Path root, @Option(names = "--config") @Nullable String config)
      throws IOException {
    new Lab(new Layout(root), suite).configure(config);
  }

  @Command
  void report(@Parameters Path root) throws IOException {
    Report report = new Lab(new Layout(root), suite).report();
    String json =
        new GsonBuilder().setPrettyPrinting().serializeNulls().create().toJson(report.toJson());
    Files.writeString(root.resolve("report.json"), json + "\n");
    report.print(new PrintWriter(System.out, true, UTF_8));
  }
}
