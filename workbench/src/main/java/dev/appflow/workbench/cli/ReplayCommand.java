package dev.appflow.workbench.cli;

import com.google.gson.JsonObject;
import dev.appflow.proto.Config;
import dev.appflow.workbench.bound.BoundSolver;
import dev.appflow.workbench.bound.RelaunchBound;
import dev.appflow.workbench.input.InputException;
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
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description =
        "Replays app launches on a simulated device, under each policy. Without a TRACE, it plays a generated workload.",
    footer = {
      "",
      "Example:",
      "  ./appflow replay launches.csv --device 4gb --policy stock,appflow",
      "  ./appflow replay --policy lru-swap,page-out-all,guided-swap",
      "  ./appflow replay bugreport.zip --report replay.html"
    })
final class ReplayCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Mixin private SimulationOptions inputs = new SimulationOptions();

  @Option(
      names = "--policy",
      split = ",",
      paramLabel = "NAME",
      description =
          "Any of ${COMPLETION-CANDIDATES}. Default: stock to appflow, but for appflow-net-freed.")
  private @Nullable List<PolicyName> policies;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "A built-in workload, in place of TRACE: ${COMPLETION-CANDIDATES}.")
  private @Nullable Scenario scenario;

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
  @Mixin private ReportOptions reportOptions = new ReportOptions();
  @Mixin private ThreadsOption threadsOption = new ThreadsOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    PrintWriter err = command.commandLine().getErr();
    if (inputs.hasHistory() && scenario != null) {
      throw new InputException("give either a TRACE or --scenario, not both");
    }
    if (warmUp < 0 || (warmUp > 0 && !inputs.hasHistory())) {
      throw new InputException("--warm-up is " + warmUp + "; give 0 or more, and a TRACE");
    }
    int threads = threadsOption.count();
    BoundSolver solver = bound ? BoundSolver.load() : null;
    Config config = configOption.readWithoutPlatform(err);
    try (ReportOptions.Outputs outputs =
        reportOptions.open(inputs.inputFiles(configOption.file()))) {
      Setting setting = inputs.load(Objects.requireNonNullElse(scenario, Scenario.DAILY), err);
      Replay replay = new Replay(setting.device(), setting.catalog(), config);
      List<Script> scripts = afterWarmUp(setting.workload());
      Map<PolicyName, Metrics> results = play(replay, scripts, threads, err);
      if (results.keySet().stream().anyMatch(policy -> policy.guidesSwap(config))) {
        setting.swapCaveat().ifPresent(caveat -> Terminal.note(err, caveat));
      }
      if (reportOptions.isAsked()) {
        ReplayPage page =
            new ReplayPage(
                setting, results, ReplayDetail.of(setting, replay, scripts, results, threads, err));
        outputs.write(page::toPage, page::perApp);
      }
      print(
          new ReplayReport(setting, results, config),
          solver == null
              ? null
              : new BoundReport(
                  RelaunchBound.of(replay.device(), replay.catalog(), scripts, solver), results));
    }
  }

  private Map<PolicyName, Metrics> play(
      Replay replay, List<Script> scripts, int threads, PrintWriter err) {
    List<PolicyName> chosen =
        policies == null || policies.isEmpty()
            ? PolicyName.usual()
            : policies.stream().distinct().toList();
    long steps = scripts.stream().mapToLong(s -> s.history().size()).sum();
    try (ProgressBar progress = ProgressBar.start(err, steps * chosen.size())) {
      return replay.run(scripts, chosen, threads, progress::step);
    }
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

  private List<Script> afterWarmUp(Workload workload) {
    if (workload.scripts().stream().allMatch(script -> script.history().size() <= warmUp)) {
      throw new InputException(
          workload.name() + ": --warm-up leaves no launch to measure; lower it");
    }
    return workload.scripts().stream().map(script -> script.afterWarmUp(warmUp)).toList();
  }
}
