package dev.appflow.workbench.agent;

import com.google.common.base.Ascii;
import com.google.common.base.Ticker;
import com.google.common.collect.ImmutableMap;
import com.google.common.io.Closer;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.preload.SkipReason;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.process.AppProcesses;
import dev.appflow.kernel.reclaim.BackEndChoice;
import dev.appflow.kernel.reclaim.KernelPaths;
import dev.appflow.kernel.reclaim.ReclaimCounter;
import dev.appflow.kernel.reclaim.ReclaimExecutor;
import dev.appflow.kernel.swap.SwapCounter;
import dev.appflow.kernel.swap.SwapExecutor;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.kernel.sys.KernelMemoryCalls;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.kernel.sys.PressureTrigger;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.linux.ProcScorer;
import dev.appflow.proto.Config;
import dev.appflow.proto.MemorySample;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.sim.Policy;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run of the agent: it joins the parts to this machine, and undoes all that they did. */
public final class Session implements Closeable {
  private final Settings settings;
  private final KernelFileAccess access;
  private final Inbox inbox;
  private final AgentLog log;
  private final Totals totals = new Totals();
  private final Closer opened = Closer.create();
  private final Set<String> failuresTold = new HashSet<>();
  private final Set<SkipReason> skipsTold = ConcurrentHashMap.newKeySet();
  private final AppProcesses processes;
  private final ProcSampler sampler;
  private @Nullable ReclaimExecutor reclaim;
  private @Nullable SwapExecutor swap;
  private @Nullable BackEndChoice probed;

  /** Told once the agent is ready for commands. */
  public interface Listener {
    void started(MemorySample memory);
  }

  /** Creates one that has not yet touched anything. */
  public Session(Settings settings, KernelFileAccess access, Inbox inbox, AgentLog log) {
    this.settings = settings;
    this.access = access;
    this.inbox = inbox;
    this.log = log;
    sampler = newSampler();
    int ownPid = (int) ProcessHandle.current().pid();
    processes =
        new AppProcesses(
            settings.proc(),
            pid -> PidfdProcess.hold(LinuxCalls.load(), pid),
            new ProcScorer(settings.proc()),
            ownPid,
            this::refused);
    opened.register(processes::close);
  }

  /**
   * Runs until the inbox is stopped, the commands end or the duration is over.
   *
   * @param given {@code process} commands, all of which must succeed
   * @param commands a file, "-", or null for none
   */
  public void run(
      List<Command> given,
      @Nullable String commands,
      @Nullable Duration duration,
      Listener listener)
      throws IOException, InterruptedException {
    MemorySample memory = firstSample();
    for (Command command : given) {
      give(command);
    }
    Config.Builder config = settings.config().toBuilder();
    config.getPlatformBuilder().setPageSizeBytes(access.pageSizeBytes());
    Rehearsal.run(settings, config.build(), sampler);
    Policy policy = settings.policy().createForDevice(config.build());
    Agent agent =
        new Agent(policy, sampler, processes, actuator(), log, totals, Ticker.systemTicker());
    settings.profiles().forEach(agent::addProfile);
    listener.started(memory);
    agent.runDue();
    if (commands != null) {
      AppNames names = new AppNames(settings.profiles());
      startThread("appflow-commands", new CommandReader(commands, names, inbox, log, totals));
    }
    inbox.serve(agent, duration);
  }

  /** Returns the back end that is or would be used; none if the policy leaves reclaim alone. */
  public Optional<BackEndChoice> backEnd() {
    return Optional.ofNullable(reclaim == null ? probed : reclaim.choice());
  }

  public Totals totals() {
    return totals;
  }

  public ImmutableMap<ReclaimCounter, Long> reclaimCounters() {
    return reclaim == null ? ImmutableMap.of() : reclaim.counters();
  }

  public ImmutableMap<SwapCounter, Long> swapCounters() {
    return swap == null ? ImmutableMap.of() : swap.counters();
  }

  @Override
  public void close() throws IOException {
    opened.close();
  }

  private MemorySample firstSample() {
    try {
      return sampler.sample();
    } catch (IOException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }

  private void give(Command command) {
    try {
      processes.give(command.app(), command.pid());
    } catch (IOException e) {
      throw new InputException(
          "--app: process " + command.pid() + " is refused: " + e.getMessage(), e);
    }
  }

  private Actuator actuator() throws IOException {
    KernelPaths paths = new KernelPaths(settings.proc(), settings.sys().resolve("fs/cgroup"));
    boolean reclaims = settings.policy().controlsReclaim();
    if (!settings.act()) {
      probed = reclaims ? BackEndChoice.probe(paths, settings.backEnd()) : null;
      return Actuator.NONE;
    }
    FileGate gate = new FileGate(access, settings.roots());
    if (reclaims) {
      // With a sampler of its own, so that a launch never waits for its thread.
      reclaim =
          ReclaimExecutor.builder(
                  new KernelMemoryCalls(LinuxCalls.load()), gate, newSampler(), settings.stateDir())
              .paths(paths)
              .backEnd(settings.backEnd())
              .processes(processes::held)
              .start();
    }
    if (settings.policy().guidesSwap(settings.config())) {
      swap = SwapExecutor.start(settings.proc(), access.pageSizeBytes(), processes::held);
    }
    KernelActuator actuator =
        new KernelActuator(processes, reclaim, swap, access, gate, this::passEnded, log);
    // Closed in reverse, so a fault while undoing is counted too.
    opened.register(() -> totals.add(Totals.Count.EXECUTOR_FAULTS, actuator.faults()));
    opened.register(actuator);
    if (reclaims) {
      watchPressure();
    }
    return actuator;
  }

  private void watchPressure() {
    try {
      PressureTrigger trigger =
          opened.register(
              PressureTrigger.open(LinuxCalls.load(), settings.proc().resolve("pressure/memory")));
      startThread(
          "appflow-pressure",
          () -> {
            try {
              trigger.watch(() -> inbox.post(Agent::memoryStalled));
            } catch (IOException e) {
              noTrigger(e);
            }
          });
    } catch (IOException e) {
      noTrigger(e);
    }
  }

  private void noTrigger(IOException cause) {
    log.warn("no PSI trigger, so a stall is seen only at the next sample: " + cause.getMessage());
  }

  private void passEnded(PreloadReport report) {
    totals.addPass(report);
    report.skippedFiles().forEach(this::skipped);
    if (!report.isTouch()) {
      inbox.post(agent -> agent.preloadEnded(report.outcome()));
    }
  }

  /** Names only the first file for each reason. */
  private void skipped(String path, SkipReason why) {
    if (skipsTold.add(why)) {
      String reason =
          why == SkipReason.OUTSIDE_ROOTS
              ? "outside --root"
              : Ascii.toLowerCase(why.name()).replace('_', ' ');
      log.warn(path + " is not preloaded: " + reason + "; other such files are only counted");
    }
  }

  private void refused(IOException cause) {
    String message = "a kill or a score was refused: " + cause.getMessage();
    if (failuresTold.add(message)) {
      log.warn(message);
    }
  }

  private ProcSampler newSampler() {
    return opened.register(
        new ProcSampler(settings.proc(), settings.sys(), access.pageSizeBytes()));
  }

  private static void startThread(String name, Runnable body) {
    Thread thread = new Thread(body, name);
    thread.setDaemon(true);
    thread.start();
  }
}
