package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.appflow.api.AppIds;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.linux.Program;
import dev.appflow.linux.TracedLaunch;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.launch.Bench;
import dev.appflow.workbench.launch.Comparison;
import dev.appflow.workbench.launch.PlanFiles;
import dev.appflow.workbench.launch.PlannedLaunch;
import dev.appflow.workbench.launch.Trials;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "launch",
    description = "Starts a Linux program with its preload plan, or measures what the plan gains.",
    customSynopsis = "appflow launch PLAN [--compare] [OPTIONS] -- COMMAND...",
    footer = {
      "",
      "Alone, it runs the program once and reports on standard error; with --format json the two"
          + " change places. --compare drops the plan's files, and no others, from the page cache,"
          + " and starts the program about four times --runs. After each launch it ends all of the program's processes.",
      "",
      "Example:",
      "  ./appflow record -o gcc.profile -- gcc -c hello.c",
      "  ./appflow plan gcc.profile -o gcc.plan",
      "  ./appflow launch gcc.plan --compare -- gcc -c hello.c"
    })
final class LaunchCommand implements Runnable {
  private static final int DEFAULT_RUNS = 9;
  private static final int MAX_RUNS = 1000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(index = "0", paramLabel = "PLAN", description = "A file from plan -o.")
  private String planFile = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "COMMAND",
      parameterConsumer = ProgramOptions.RestOfLine.class,
      description = "The program and its arguments, after --.")
  private List<String> command = new ArrayList<>();

  @Option(names = "--compare", description = "Time cold, planned and warm starts in alternation.")
  private boolean compare;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "With --compare, the starts of each kind. Default: " + DEFAULT_RUNS + ".")
  private @Nullable Integer runs;

  @Option(
      names = "--app",
      paramLabel = "NAME",
      description = "Which app of the plan. Default: the only one, or the program's name.")
  private @Nullable String app;

  @Mixin private RootOption roots = new RootOption();

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      converter = SecondsConverter.class,
      description = "Keep the before-launch pages warm this long before starting the program.")
  private @Nullable Duration wait;

  @Mixin private ProgramOptions program = new ProgramOptions();
  @Mixin private ConfigOption config = new ConfigOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    checkFlags();
    AppPlan plan = choose(PreloadFiles.readPlan(planFile).getAppsList());
    ProgramOptions.attempt(
        () -> {
          KernelFileAccess access = new KernelFileAccess(LinuxCalls.load());
          FileGate gate =
              new FileGate(access, roots.orElse(() -> PlanFiles.directoriesOf(plan, access)));
          try (var memory =
              new ProcSampler(Path.of("/proc"), Path.of("/sys"), access.pageSizeBytes())) {
            var bench = new Bench(plan, config.read(), access, gate, memory);
            if (compare) {
              compare(bench);
            } else {
              launch(bench);
            }
          }
          return true;
        });
  }

  private void launch(Bench bench) throws IOException, InterruptedException {
    PrintWriter programsOut = format.isJson() ? err() : out();
    boolean relayed = format.isJson() || program.watchesOutput();
    Program.Spec started =
        program.spec(command, true, relayed ? ProgramOptions.relayTo(programsOut) : null);
    try (PlannedLaunch planned = new PlannedLaunch(bench)) {
      planned.prepare(requireNonNullElse(wait, Duration.ZERO));
      long startNs = System.nanoTime();
      planned.startStream();
      try (Program running = Program.start(started)) {
        Program.Ending ending = planned.awaitLaunch(running);
        if (program.watchesOutput() && ending.cause() != Program.Cause.MATCHED) {
          Terminal.note(err(), "no line matched --until, so the time is not that of a launch");
        }
        report(bench.plan(), ending.cause(), (ending.nanoTime() - startNs) / 1e6, planned.result());
        program.checkStatus(command, running.awaitExit());
      }
    }
  }

  private void report(
      AppPlan plan, Program.Cause cause, double launchMs, PlannedLaunch.Result result) {
    PreloadAccount account = new PreloadAccount(result, null);
    account.warnings().forEach(warning -> Terminal.note(err(), warning));
    if (format.isJson()) {
      var json = account.json(plan);
      json.addProperty("planned_ms", JsonValues.rounded(launchMs));
      json.addProperty("ended_by", cause.name().toLowerCase(Locale.ROOT));
      Terminal.printJson(out(), json);
    } else {
      Terminal.line(err(), "The launch took %,.1f ms (measured).", launchMs);
      account.print(err());
      err().println("Telling used bytes from wasted ones takes a traced start: see --compare.");
    }
  }

  private void compare(Bench bench) throws IOException, InterruptedException {
    int rounds = requireNonNullElse(runs, DEFAULT_RUNS);
    if (!PlanFiles.anyUsable(bench)) {
      throw new InputException(
          planFile
              + ": none of its files is there, unchanged and under the roots; record again, or check --root");
    }
    OutputTail tail = new OutputTail();
    Program.Spec quiet = program.spec(command, false, tail::add).endingLeftovers();
    Trials trials;
    Comparison comparison;
    try (ProgressBar progress = ProgressBar.start(err(), Trials.launchCount(rounds))) {
      Trials.Check check =
          ending -> {
            checkTimed(ending, tail.take());
            progress.step();
          };
      trials = new Trials(bench, quiet, check);
      comparison = new Comparison(trials.run(rounds));
    }
    var account =
        new PreloadAccount(
            requireNonNull(comparison.typicalPlanned().preload()), readByLaunch(trials));
    ComparisonReport report = new ComparisonReport(bench.plan(), comparison, account);
    report.warnings().forEach(warning -> Terminal.note(err(), warning));
    if (format.isJson()) {
      Terminal.printJson(out(), report.json());
    } else {
      report.print(out());
    }
  }

  private void checkTimed(Program.Ending ending, String lastOutput) throws IOException {
    try {
      program.check(command, ending);
      if (ending.cause() == Program.Cause.TIMED_OUT) {
        throw new IOException(
            ProgramOptions.nameOf(command)
                + " reached --timeout, so its launch has no time; give --until if it never exits");
      }
    } catch (IOException e) {
      lastOutput.lines().map(Terminal::printable).forEach(err()::println);
      throw e;
    }
  }

  /** One more start, traced and not timed, tells which of the loaded bytes a launch uses. */
  private @Nullable LaunchProfile readByLaunch(Trials trials) throws InterruptedException {
    try {
      TracedLaunch recorded = trials.trace();
      program.check(command, recorded.ending());
      return recorded.profile();
    } catch (IOException e) {
      Terminal.note(err(), "used and wasted bytes are not counted: " + e.getMessage());
      return null;
    }
  }

  private void checkFlags() {
    if (runs != null && (!compare || runs < 1 || runs > MAX_RUNS)) {
      throw new InputException("--runs goes with --compare, and is from 1 to " + MAX_RUNS);
    }
    if (wait != null && compare) {
      throw new InputException("--wait does not go with --compare; leave one out");
    }
  }

  private AppPlan choose(List<AppPlan> apps) {
    if (app == null && apps.size() == 1) {
      return apps.get(0);
    }
    String name = app == null ? ProgramOptions.nameOf(command) : app;
    List<AppPlan> named =
        apps.stream()
            .filter(
                plan ->
                    name.equals(plan.getApp().getPackageName())
                        || name.equals(AppIds.describe(plan.getApp())))
            .toList();
    if (named.size() != 1) {
      throw new InputException(
          "%s: has %s app named %s; give --app with one of %s"
              .formatted(
                  planFile,
                  named.isEmpty() ? "no" : "more than one",
                  quote(name),
                  apps.stream().map(plan -> AppIds.describe(plan.getApp())).toList()));
    }
    return named.get(0);
  }

  private PrintWriter out() {
    return requireNonNull(spec).commandLine().getOut();
  }

  private PrintWriter err() {
    return requireNonNull(spec).commandLine().getErr();
  }
}
