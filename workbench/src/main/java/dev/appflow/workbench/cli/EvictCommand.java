package dev.appflow.workbench.cli;

import static java.util.Objects.requireNonNull;

import dev.appflow.workbench.evict.Benchmark;
import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.evict.PolicySettings;
import dev.appflow.workbench.evict.UserScore;
import dev.appflow.workbench.evict.VictimLog;
import dev.appflow.workbench.history.History;
import dev.appflow.workbench.history.NumberedLaunches;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "evict",
    description = {
      "Compares eviction policies on a simulated cache of a fixed number of apps.",
      "Each user's whole history is replayed, and hits count on its last fifth. Users with under"
          + " 10 launches are left out of the means, unless no user has more."
    },
    footer = {
      "",
      "Example:",
      "  ./appflow evict launches.csv --capacity 5,10,15 --policy lru,lecar,belady"
    })
final class EvictCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Mixin private SimulationOptions inputs = new SimulationOptions();

  @Option(
      names = "--capacity",
      paramLabel = "APPS",
      description =
          "How many apps the cache holds: 8, 5..15 or 5,10,15. Default: ${DEFAULT-VALUE}.")
  private String capacities = "5..15";

  @Option(
      names = "--policy",
      split = ",",
      paramLabel = "NAME",
      description =
          "Any of ${COMPLETION-CANDIDATES}. Default: all, less those that need a model if there is no --model.")
  private @Nullable List<EvictionPolicyName> policies;

  @Option(
      names = "--victims",
      paramLabel = "OUT",
      description =
          "Writes a tab-separated line per eviction: policy, user, capacity, the launch's index"
              + " within its user from 0, and the victim.")
  private @Nullable String victimsFile;

  @Option(
      names = "--chart",
      paramLabel = "OUT.svg",
      description = "Draws the gap closed against capacity.")
  private @Nullable String chartFile;

  @Mixin private ReportOptions reportOptions = new ReportOptions();
  @Mixin private ModelOption modelOption = new ModelOption();
  @Mixin private ConfigOption configOption = new ConfigOption();
  @Mixin private ThreadsOption threadsOption = new ThreadsOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    PrintWriter out = command.commandLine().getOut();
    PrintWriter err = command.commandLine().getErr();
    if (!inputs.hasHistory()) {
      throw new ParameterException(command.commandLine(), "Missing required parameter: 'TRACE'");
    }
    int threads = threadsOption.count();
    Benchmark benchmark =
        new Benchmark(
            policies == null || policies.isEmpty()
                ? Arrays.stream(EvictionPolicyName.values())
                    .filter(policy -> modelOption.file() != null || !policy.needsModel())
                    .toList()
                : policies,
            Capacities.parse(capacities),
            new PolicySettings(inputs.seed(), configOption.read(), modelOption.read()));
    @Nullable String[] read = inputs.inputFiles(modelOption.file(), configOption.file());
    try (OutputFile victims = OutputFile.openIfGiven("--victims", victimsFile, read);
        OutputFile chart = OutputFile.openIfGiven("--chart", chartFile, read);
        ReportOptions.Outputs outputs = reportOptions.open(read)) {
      OutputFile.checkDistinct(victims, chart, outputs.report(), outputs.csv());
      Setting setting = inputs.load(err);
      VictimLog log = victims == null ? VictimLog.NONE : new VictimLines(victims::write);
      EvictResult result = replay(setting, benchmark, threads, log, err);
      if (reportOptions.isAsked()) {
        EvictPage page = new EvictPage(setting, result);
        outputs.write(page::toPage, page::perApp);
      }
      if (chart != null) {
        chart.write(new GapChart(result).toSvg());
        chart.commit();
      }
      if (victims != null) {
        victims.commit();
      }
      noteShortUsers(result, err);
      if (format.isJson()) {
        Terminal.printJson(out, new EvictJson(result).toJson());
      } else {
        new EvictTables(result, out).print(setting);
      }
    }
  }

  private EvictResult replay(
      Setting setting, Benchmark benchmark, int threads, VictimLog victims, PrintWriter err) {
    History history = requireNonNull(setting.workload().history());
    List<NumberedLaunches> users = history.users().stream().map(NumberedLaunches::new).toList();
    modelOption.noteFallbacks(benchmark.settings().model(), benchmark.policies(), users, err);
    try (ProgressBar progress = ProgressBar.start(err, benchmark.steps(users))) {
      List<UserScore> scores = benchmark.run(users, threads, victims, progress::step);
      return new EvictResult(history, benchmark, scores, setting.appsThatFit());
    }
  }

  private static void noteShortUsers(EvictResult result, PrintWriter err) {
    if (result.usersLeftOut() > 0) {
      Terminal.note(
          err,
          "left out of the means: "
              + result.usersLeftOut()
              + " of "
              + result.users().size()
              + " users, as it takes 10 launches to fill all three splits");
    } else if (result.shortUsers() > 0) {
      Terminal.note(
          err,
          "no user has the 10 launches that fill all three splits; scoring them anyway, on too few"
              + " launches to tell policies apart");
    }
  }
}
