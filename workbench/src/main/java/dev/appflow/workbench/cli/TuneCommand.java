package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;

import dev.appflow.proto.Config;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.tune.EngineKnobs;
import dev.appflow.workbench.tune.Space;
import dev.appflow.workbench.tune.Split;
import dev.appflow.workbench.tune.StockKnobs;
import dev.appflow.workbench.tune.Tuner;
import dev.appflow.workbench.tune.Tuning;
import java.io.PrintWriter;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "tune",
    description = "Searches settings on part of a history, and checks them on the rest.",
    footer = {
      "",
      "Example:",
      "  ./appflow tune bugreport.zip -o config.pb --report tune.html",
      "  ./appflow tune launches.csv --device 4gb --policy stock"
    })
final class TuneCommand implements Runnable {
  private static final int MAX_TRIALS = 10_000;

  enum Subject {
    APPFLOW,
    STOCK
  }

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Mixin private SimulationOptions inputs = new SimulationOptions();

  @Option(
      names = "--policy",
      paramLabel = "appflow|stock",
      description =
          "Tune the engine's config, or stock's swap size and minfree levels. Default: appflow.")
  private Subject subject = Subject.APPFLOW;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Writes the config: binary for a name in .pb, as a device loads it, and else text. For"
              + " stock, a file for --device.")
  private @Nullable String outputFile;

  @Option(
      names = "--min-apps",
      paramLabel = "N",
      description =
          "Choose the fastest trial that keeps this many apps on average; 0 for the fastest of all."
              + " Default: as many as the start keeps, less 1%%.")
  private @Nullable Double minApps;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "The most settings to try. Default: ${DEFAULT-VALUE}.")
  private int trials = 64;

  @Option(
      names = "--hold-out",
      paramLabel = "PERCENT",
      description =
          "The last part of each user's launches, kept for the check. Default: ${DEFAULT-VALUE}.")
  private int heldOutPercent = 30;

  @Option(
      names = "--search-launches",
      paramLabel = "N",
      description = "The most launches that one trial plays. Default: ${DEFAULT-VALUE}.")
  private int maxSearched = 2000;

  @Option(names = "--force", description = "Give the tuned settings even if they did not hold up.")
  private boolean forced;

  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private ReportOptions reportOptions = new ReportOptions();
  @Mixin private ThreadsOption threadsOption = new ThreadsOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    checkFlags();
    PrintWriter err = command.commandLine().getErr();
    int threads = threadsOption.count();
    Config start = configOption.read();
    if (start.hasPlatform()) {
      Terminal.note(err, configOption.file() + ": platform is not simulated; --device gives it");
    }
    @Nullable String[] read = inputs.inputFiles(configOption.file());
    try (ReportOptions.Outputs reports = reportOptions.open(read);
        OutputFile file = outputFile == null ? null : openOutput(outputFile, read)) {
      OutputFile.checkDistinct(file, reports.report(), reports.csv());
      Setting setting = inputs.load(err);
      if (start.getSwap().getEnabled()) {
        setting.swapCaveat().ifPresent(caveat -> Terminal.note(err, caveat));
      }
      TuneOutput output = new TuneOutput(tune(setting, start, threads, err), forced);
      if (file != null && outputFile != null) {
        file.write(output.encode(outputFile));
        file.commit();
      }
      TuneWords words = new TuneWords(output, configOption.file() != null);
      TunePage page = new TunePage(setting, output, words);
      reports.write(page::toPage, page::perApp);
      PrintWriter out = command.commandLine().getOut();
      if (format.isJson()) {
        Terminal.printJson(out, TuneJson.of(setting, output));
      } else {
        new TuneTables(output, words).print(out, setting, outputFile);
      }
    }
  }

  private void checkFlags() {
    require(
        inputs.hasHistory(),
        "tune needs a launch history; give a bugreport, a table, or the output of"
            + " 'adb shell dumpsys usagestats'");
    require(
        trials >= Tuner.MIN_TRIALS && trials <= MAX_TRIALS,
        "--trials is " + trials + "; give " + Tuner.MIN_TRIALS + " to " + MAX_TRIALS);
    require(
        heldOutPercent >= 10 && heldOutPercent <= 90,
        "--hold-out is " + heldOutPercent + "; give a percentage from 10 to 90");
    require(
        maxSearched >= Split.MIN_LAUNCHES,
        "--search-launches is " + maxSearched + "; give " + Split.MIN_LAUNCHES + " or more");
    require(
        minApps == null || (minApps >= 0 && minApps <= 10_000),
        "--min-apps is " + minApps + "; give 0 to 10000");
    if (subject == Subject.STOCK) {
      require(configOption.file() == null, "stock has no --config; its start is the --device");
      require(
          outputFile == null || !ConfigFiles.hasBinaryName(outputFile),
          "-o " + outputFile + ": for stock it is a text file for --device; use another ending");
    }
  }

  private OutputFile openOutput(String file, @Nullable String[] read) {
    if (subject == Subject.STOCK) {
      OutputFile.present(file, "a device file", Devices::load);
    } else {
      OutputFile.present(file, "a config", ConfigFiles::read);
    }
    return OutputFile.open("-o", file, read);
  }

  private Tuning tune(Setting setting, Config start, int threads, PrintWriter err) {
    Split split =
        Split.of(setting.workload().scripts(), heldOutPercent, maxSearched, setting.seed());
    require(
        Math.min(split.searchedLaunches(), split.heldOutLaunches()) >= Split.MIN_LAUNCHES,
        Words.format(
            "%s: too short to tune on: %s, %d to search and %d to check, and each part needs %d;"
                + " give a longer history",
            setting.workload().name(),
            count(split.launches(), "launch", "launches"),
            split.searchedLaunches(),
            split.heldOutLaunches(),
            Split.MIN_LAUNCHES));
    Space space =
        subject == Subject.STOCK
            ? StockKnobs.space(setting.device())
            : EngineKnobs.space(setting.device(), start);
    OptionalDouble wanted = minApps == null ? OptionalDouble.empty() : OptionalDouble.of(minApps);
    try (ProgressBar progress = ProgressBar.start(err, Tuner.mostLaunches(space, split, trials))) {
      return new Tuner(space, setting.catalog(), threads, progress::step)
          .tune(split, trials, wanted, setting.seed());
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(otherwise);
    }
  }
}
