package dev.appflow.workbench.cli;

import dev.appflow.linux.Program;
import dev.appflow.linux.ProgramRecorder;
import dev.appflow.linux.TracedLaunch;
import dev.appflow.proto.AppId;
import dev.appflow.workbench.capture.LeftOut;
import dev.appflow.workbench.capture.RecordedLaunch;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.SkipReason;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code record} that trace a program on this machine. */
final class LiveOptions {
  private static final int MAX_RUNS = 1000;
  private static final SkipReason TRANSIENT =
      new SkipReason("transient", "files that the launch wrote or deleted");

  @Parameters(
      paramLabel = "COMMAND",
      parameterConsumer = ProgramOptions.RestOfLine.class,
      description = "A Linux program and its arguments, after --.")
  private List<String> command = new ArrayList<>();

  @Option(names = "--runs", paramLabel = "N", description = "Launches of COMMAND. Default: 1.")
  private @Nullable Integer runs;

  @Mixin private ProgramOptions program = new ProgramOptions();

  boolean hasCommand() {
    return !command.isEmpty();
  }

  boolean isGiven() {
    return hasCommand() || runs != null || program.isGiven();
  }

  String programName() {
    return ProgramOptions.nameOf(command);
  }

  /** The program's output goes to standard error, which keeps standard output for the report. */
  List<RecordedLaunch> record(AppId app, PrintWriter err) {
    int count = Objects.requireNonNullElse(runs, 1);
    if (count < 1 || count > MAX_RUNS) {
      throw new InputException("--runs is " + count + "; give 1 to " + MAX_RUNS);
    }
    Program.Spec spec =
        program.spec(command, true, program.watchesOutput() ? ProgramOptions.relayTo(err) : null);
    List<RecordedLaunch> launches = new ArrayList<>();
    while (launches.size() < count) {
      TracedLaunch traced = ProgramOptions.attempt(() -> trace(app, spec));
      String source = "run " + (launches.size() + 1);
      launches.add(
          new RecordedLaunch(source, "live", traced.profile(), leftOut(traced), notes(traced)));
    }
    return launches;
  }

  private TracedLaunch trace(AppId app, Program.Spec spec)
      throws IOException, InterruptedException {
    TracedLaunch traced = ProgramRecorder.record(app, spec);
    program.check(command, traced.ending());
    if (traced.profile().getRangesCount() == 0) {
      throw new IOException(programName() + " was not seen to read anything from storage");
    }
    return traced;
  }

  private static List<LeftOut> leftOut(TracedLaunch traced) {
    return traced.transientBytes().isEmpty()
        ? List.of()
        : List.of(new LeftOut(TRANSIENT, traced.transientBytes()));
  }

  private static List<String> notes(TracedLaunch traced) {
    List<String> notes = new ArrayList<>();
    if (traced.partlyHiddenProcesses() > 0) {
      notes.add(
          "some reads were not seen in %d of %d processes, which are 32-bit or forbid inspection"
              .formatted(traced.partlyHiddenProcesses(), traced.processes()));
    }
    if (traced.lingeringProcesses() > 0) {
      notes.add("the program left processes running: " + traced.lingeringProcesses());
    }
    if (traced.misnamedFiles() > 0) {
      notes.add("files whose names are not UTF-8 are left out: " + traced.misnamedFiles());
    }
    return notes;
  }
}
