package dev.appflow.workbench.cli;

import dev.appflow.kill.relaunch.TrainedModel;
import dev.appflow.workbench.history.History;
import dev.appflow.workbench.history.NumberedLaunches;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.learned.ModelFiles;
import dev.appflow.workbench.learned.ModelTrainer;
import dev.appflow.workbench.learned.ModelTrainer.UnavailableException;
import dev.appflow.workbench.learned.TrainingSet;
import java.io.PrintWriter;
import java.util.ServiceLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description = "Trains a relaunch-distance model on a launch history.",
    footer = {
      "",
      "Each user's first 70%% of launches train the model and the next 10%% decide when to stop."
          + " The rest are left for testing. The first run downloads PyTorch, over 100 MB.",
      "",
      "Example:",
      "  ./appflow train launches.csv -o launches.model"
    })
final class TrainCommand implements Runnable {
  /** At about 140 KB each, these fill most of the largest model file. */
  private static final int MAX_LSTMS = 400;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Parameters(
      paramLabel = "TRACE",
      description =
          "A launch history: a table with a time and an app per row, or - for standard input.")
  private String trace = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "MODEL",
      description = "The file to write.")
  private String outputFile = "";

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description = "The most passes over the history. Default: ${DEFAULT-VALUE}.")
  private int epochs = 50;

  @Option(
      names = "--no-lstm",
      description = "Leaves out the per-user LSTMs, a baseline that a device does not use.")
  private boolean noLstm;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws the first weights and the batches. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Mixin private ThreadsOption threads = new ThreadsOption();
  @Mixin private FormatOption format = new FormatOption();
  @Mixin private HistoryOptions historyOptions = new HistoryOptions();

  @Override
  public void run() {
    PrintWriter err = command.commandLine().getErr();
    ModelTrainer.Options options = options();
    try (OutputFile output = OutputFile.open("-o", outputFile, trace)) {
      OutputFile.present(outputFile, "a model", ModelFiles::readUsable);
      train(trainingSet(err), options, output, err);
    }
  }

  private void train(
      TrainingSet data, ModelTrainer.Options options, OutputFile output, PrintWriter err) {
    long startNanos = System.nanoTime();
    ModelTrainer.Result result = trainer().train(data, options, line -> Terminal.note(err, line));
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    byte[] bytes = TrainedModel.encode(result.model());
    output.write(bytes);
    output.commit();

    TrainReport report = new TrainReport(outputFile, bytes.length, data, result, seed, seconds);
    if (format.isJson()) {
      Terminal.printJson(command.commandLine().getOut(), report.toJson());
    } else {
      report.print(command.commandLine().getOut());
    }
  }

  private ModelTrainer.Options options() {
    if (epochs < 1) {
      throw new InputException("--epochs is " + epochs + "; give 1 or more");
    }
    int cores = Runtime.getRuntime().availableProcessors();
    return new ModelTrainer.Options(seed, epochs, Math.min(threads.count(), cores), !noLstm);
  }

  private TrainingSet trainingSet(PrintWriter err) {
    History history = historyOptions.read(trace, err);
    TrainingSet data = TrainingSet.of(history, trace);
    int users = data.users().size();
    if (!noLstm && users > MAX_LSTMS) {
      throw new InputException(
          "%s: %s users, and a model holds LSTMs for %s; give --no-lstm"
              .formatted(trace, users, MAX_LSTMS));
    }
    if (users < history.users().size()) {
      Terminal.note(
          err,
          "users left out for having fewer than %s launches: %s"
              .formatted(NumberedLaunches.MIN_TO_SPLIT, history.users().size() - users));
    }
    if (data.vocabulary().size() == TrainedModel.MAX_APPS) {
      Terminal.note(err, "only the " + TrainedModel.MAX_APPS + " most launched apps are learned");
    }
    return data;
  }

  private static ModelTrainer trainer() {
    return ServiceLoader.load(ModelTrainer.class)
        .findFirst()
        .orElseThrow(
            () -> new UnavailableException("this build has no trainer; run ./appflow train"));
  }
}
