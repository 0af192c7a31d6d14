package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.learned.ModelTrainer.UnavailableException;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.replay.Scenario;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The entry point. Exits with 0 on success, 2 for bad usage or input, and 1 otherwise. */
@Command(
    name = "appflow",
    description = "Runs AppFlow's memory policies on a laptop.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Main.Version.class,
    footer = {"", "Example:", "  ./appflow replay --device 6gb"},
    subcommands = {
      ReplayCommand.class,
      EvictCommand.class,
      InspectCommand.class,
      RankCommand.class,
      TimelineCommand.class,
      TuneCommand.class,
      ClassesCommand.class,
      HeapCommand.class,
      TrainCommand.class,
      SolveCommand.class,
      RecordCommand.class,
      CalibrateCommand.class,
      PlanCommand.class,
      LaunchCommand.class,
      AgentCommand.class,
      ExplainCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(run(writerFor(FileDescriptor.out), writerFor(FileDescriptor.err), args));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commandLine =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .registerConverter(PolicyName.class, oneOf(PolicyName.values()))
            .registerConverter(Scenario.class, oneOf(Scenario.values()))
            .registerConverter(EvictionPolicyName.class, oneOf(EvictionPolicyName.values()))
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(
                (e, unused) -> {
                  String command = e.getCommandLine().getCommandSpec().qualifiedName();
                  Terminal.note(
                      err,
                      String.valueOf(e.getMessage())
                              .replaceFirst("is not an? (long|int)$", "is not a whole number")
                          + "; see '"
                          + command
                          + " --help'");
                  return ExitCode.USAGE;
                })
            .setExecutionExceptionHandler(
                (e, unusedCommand, unusedArgs) -> {
                  boolean badInput = e instanceof InputException;
                  if (!badInput
                      && !(e instanceof UncheckedIOException
                          || e instanceof UnavailableException)) {
                    throw e;
                  }
                  Terminal.note(err, String.valueOf(e.getMessage()));
                  return badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
                });
    int status;
    try {
      status = commandLine.execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (OutOfMemoryError e) {
      Terminal.note(err, "out of memory; allow more, as in JAVA_OPTS=-Xmx4g ./appflow ...");
      return ExitCode.SOFTWARE;
    }
    if (out.checkError()) {
      Terminal.note(err, "could not write the result to standard output");
      return ExitCode.SOFTWARE;
    }
    return status;
  }

  /** Matches by the names that --help shows; picocli's own error would list the constants too. */
  private static <T> ITypeConverter<T> oneOf(T[] values) {
    return text ->
        Arrays.stream(values)
            .filter(value -> String.valueOf(value).equalsIgnoreCase(text.strip()))
            .findFirst()
            .orElseThrow(
                () ->
                    new TypeConversionException(
                        "'" + text + "' is not one of " + Arrays.toString(values)));
  }

  // Not System.out, which would hide a failed write from checkError.
  private static PrintWriter writerFor(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, UTF_8);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"appflow " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
