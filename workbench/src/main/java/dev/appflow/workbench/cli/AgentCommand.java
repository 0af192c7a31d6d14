package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import dev.appflow.kernel.reclaim.BackEnd;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.workbench.agent.AppNames;
import dev.appflow.workbench.agent.Command;
import dev.appflow.workbench.agent.Inbox;
import dev.appflow.workbench.agent.Session;
import dev.appflow.workbench.agent.Settings;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.launch.PlanFiles;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.preload.Profiles;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@CommandLine.Command(
    name = "agent",
    description = "Runs a policy on this Linux machine: samples memory, decides, and acts if told.",
    footer = {
      "",
      "Commands, one a line: 'launch APP', 'process APP PID', 'ready APP', 'regions PID hot=START-END cold=START-END ...'."
          + " The agent ends with its"
          + " commands, after --duration, or on a signal, and undoes its changes. It kills only"
          + " processes that it was given, and only while their oom_score_adj is 900 to 999.",
      "",
      "Example:",
      "  echo 'launch gcc' | ./appflow agent --profile gcc.profile --commands -"
    })
final class AgentCommand implements Runnable {
  private enum BackEndFlag {
    AUTO,
    MODULE,
    STOCK
  }

  private static final ImmutableSet<PolicyName> MACHINE_SETTINGS =
      ImmutableSet.of(PolicyName.NO_SWAP, PolicyName.LRU_SWAP, PolicyName.PAGE_OUT_ALL);

  @Spec private @Nullable CommandSpec spec;

  @Option(names = "--act", description = "Carry the decisions out. Default: only log them.")
  private boolean act;

  @Option(
      names = "--policy",
      paramLabel = "NAME",
      description = "As for replay, such as stock or guided-swap. Default: appflow.")
  private PolicyName policy = PolicyName.APPFLOW;

  @Option(
      names = "--back-end",
      paramLabel = "auto|module|stock",
      description = "How reclaim is steered. Default: the module if it is loaded.")
  private BackEndFlag backEnd = BackEndFlag.AUTO;

  @Option(names = "--profile", paramLabel = "FILE", description = "From record -o; repeatable.")
  private List<String> profileFiles = new ArrayList<>();

  @Option(names = "--app", paramLabel = "NAME=PID", description = "Gives a process; repeatable.")
  private List<String> apps = new ArrayList<>();

  @Option(
      names = "--commands",
      paramLabel = "FILE",
      description = "A file or named pipe, or - for standard input.")
  private @Nullable String commands;

  @Option(
      names = "--duration",
      paramLabel = "SECONDS",
      converter = SecondsConverter.class,
      description = "End after this long.")
  private @Nullable Duration duration;

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description =
          "Where --act keeps its lock and the settings to restore. Default: /run/appflow.")
  private Path stateDir = Path.of("/run/appflow");

  @Option(names = "--proc", paramLabel = "DIR", description = "Use this in place of /proc.")
  private Path proc = Path.of("/proc");

  @Mixin private RootOption roots = new RootOption();
  @Mixin private ConfigOption config = new ConfigOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    if (MACHINE_SETTINGS.contains(policy)) {
      throw new InputException(
          "--policy "
              + policy
              + " is a way to set up a device, which only replay models; use stock");
    }
    checkPaths();
    ProgramOptions.attempt(
        () -> {
          KernelFileAccess access = new KernelFileAccess(LinuxCalls.load());
          serve(settings(access), access);
          return true;
        });
  }

  private void serve(Settings settings, KernelFileAccess access)
      throws IOException, InterruptedException {
    List<Command> given = givenProcesses(new AppNames(settings.profiles()));
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    Inbox inbox = new Inbox();
    try (AgentSignals signals = new AgentSignals(inbox::stop)) {
      try (AgentReport report =
          new AgentReport(settings, format.isJson(), out, err(), inbox::stop)) {
        Session session = new Session(settings, access, inbox, report);
        try (session) {
          session.run(given, commands, duration, memory -> report.start(session, memory));
        } finally {
          signals.undone();
        }
        report.summary(session);
      }
      if (!out.checkError()) {
        signals.succeeded();
      }
    }
  }

  private Settings settings(KernelFileAccess access) {
    Profiles read = Profiles.read(profileFiles, note -> Terminal.note(err(), note));
    List<LaunchProfile> profiles = IntStream.range(0, read.size()).mapToObj(read::get).toList();
    List<String> paths =
        profiles.stream()
            .flatMap(it -> it.getFilesList().stream())
            .map(ProfiledFile::getPath)
            .toList();
    BackEnd forced =
        switch (backEnd) {
          case AUTO -> null;
          case MODULE -> BackEnd.MODULE;
          case STOCK -> BackEnd.STOCK;
        };
    return new Settings(
        act,
        policy,
        forced,
        config.read(),
        profiles,
        roots.orElse(() -> PlanFiles.directoriesOf(paths, access)),
        proc,
        stateDir);
  }

  private List<Command> givenProcesses(AppNames names) {
    List<Command> given = new ArrayList<>();
    for (String app : apps) {
      try {
        given.add(Command.ofFlag(app, names));
      } catch (InputException e) {
        throw new InputException("--app " + quote(app) + ": " + e.getMessage(), e);
      }
    }
    return given;
  }

  private void checkPaths() {
    if (!Files.exists(proc.resolve("meminfo"))) {
      throw new InputException("--proc " + proc + ": has no meminfo; give a folder like /proc");
    }
    // A pid would name one process to a signal, and another in this folder.
    Path self = proc.resolve("self");
    Path own = proc.resolve(Long.toString(ProcessHandle.current().pid()));
    if (act && Files.isSymbolicLink(self) && !isSameFile(self, own)) {
      throw new InputException(proc + " is of another pid namespace, so --act cannot use it");
    }
    if (commands != null && !commands.equals("-")) {
      File file = new File(commands);
      if (!file.canRead() || file.isDirectory()) {
        throw new InputException("--commands " + commands + ": is not a file that can be read");
      }
    }
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  private PrintWriter err() {
    return requireNonNull(spec).commandLine().getErr();
  }
}
