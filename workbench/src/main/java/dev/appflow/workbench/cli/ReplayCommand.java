package dev.appflow.workbench.cli;

import com.google.gson.JsonObject;
import dev.appflow.workbench.bound.BoundSolver;
import dev.appflow.workbench.bound.RelaunchBound;
import dev.appflow.workbench.history.History;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.replay.Replay;
import dev.appflow.workbench.replay.Scenario;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Script;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = "Replays app launches on a simulated device, under each policy.",
    footer = {
      "",
      "Example:",
      "  ./appflow replay launches.csv --device 4gb --policy stock,appflow"
    })
final class ReplayCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "TRACE",
      description =
          "A launch history: a table with a time and an app per row, or - for standard input."
              + " Default: a generated workload.")
  private @Nullable String trace;

  @Mixin private DeviceOption device = new DeviceOption();

  @Option(
      names = "--policy",
      split = ",",
      paramLabel = "NAME",
      description = "Any of ${COMPLETION-CANDIDATES}. Default: all but appflow-net-freed.")
  private @Nullable List<PolicyName> policies;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "A built-in workload, in place of TRACE: ${COMPLETION-CANDIDATES}.")
  private @Nullable Scenario scenario;

  @Option(names = "--apps", paramLabel = "FILE", description = "Your own app sizes.")
  private @Nullable String appsFile;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Draws the sizes of unknown apps, and the generated workload. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description =
          "Play each user's first N launches of TRACE, but leave them out of the figures.")
  private int warmUp;

  @Option(
      names = "--bound",
      description =
          "Also compare cold relaunches with a lower bound for any policy. The first use downloads"
              + " OR-Tools.")
  private boolean bound;

  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private ThreadsOption threadsOption = new ThreadsOption();
  @Mixin private FormatOption format = new FormatOption();
  @Mixin private HistoryOptions historyOptions = new HistoryOptions();

  @Override
  public void run() {
    PrintWriter err = command.commandLine().getErr();
    if (trace != null && scenario != null) {
      throw new InputException("give either a TRACE or --scenario, not both");
    }
    if (warmUp < 0 || (warmUp > 0 && trace == null)) {
      throw new InputException("--warm-up is " + warmUp + "; give 0 or more, and a TRACE");
    }
    int threads = threadsOption.count();
    BoundSolver solver = bound ? BoundSolver.load() : null;
    Catalog catalog = appsFile == null ? Catalog.builtIn(seed) : Catalog.withFile(appsFile, seed);
    Replay replay = new Replay(device.load(), catalog, configOption.readWithoutPlatform(err));
    Workload workload = workload(err);
    List<String> unused = catalog.unusedEntries(workload.apps());
    if (!unused.isEmpty()) {
      Terminal.note(err, appsFile + ": no launch is of " + String.join(", ", unused));
    }
    List<PolicyName> chosen =
        policies == null || policies.isEmpty()
            ? PolicyName.usual()
            : policies.stream().distinct().toList();

    long steps = workload.scripts().stream().mapToLong(s -> s.history().size()).sum();
    Map<PolicyName, Metrics> results;
    try (ProgressBar progress = ProgressBar.start(err, steps * chosen.size())) {
      results = replay.run(workload.scripts(), chosen, threads, progress::step);
    }
    ReplayReport report = new ReplayReport(workload, device.name(), seed, catalog, results);
    BoundReport boundReport =
        solver == null
            ? null
            : new BoundReport(
                RelaunchBound.of(replay.device(), catalog, workload.scripts(), solver), results);
    print(report, boundReport);
  }

  private void print(ReplayReport report, @Nullable BoundReport boundReport) {
    PrintWriter out = command.commandLine().getOut();
    if (format.isJson()) {
      JsonObject json = report.toJson();
      if (boundReport != null) {
        boundReport.addTo(json);
      }
      Terminal.printJson(out, json);
    } else {
      report.print(out);
      if (boundReport != null) {
        out.println();
        boundReport.print(out);
      }
    }
  }

  private Workload workload(PrintWriter err) {
    if (trace != null) {
      History history = historyOptions.read(trace, err);
      if (history.users().stream().allMatch(user -> user.size() <= warmUp)) {
        throw new InputException(trace + ": --warm-up leaves no launch to measure; lower it");
      }
      List<Script> scripts =
          history.users().stream().map(user -> Script.of(user).afterWarmUp(warmUp)).toList();
      return new Workload(trace, scripts, history);
    }
    Scenario builtIn = Objects.requireNonNullElse(scenario, Scenario.DAILY);
    Terminal.note(err, "this is a built-in, generated workload: " + builtIn.description());
    Terminal.note(err, "to replay your own history: ./appflow replay FILE (see docs/histories.md)");
    return new Workload("the generated workload '" + builtIn + "'", builtIn.scripts(seed), null);
  }
}
