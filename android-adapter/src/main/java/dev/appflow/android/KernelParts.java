package dev.appflow.android;

import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.preload.PreloadExecutor;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.proc.MemorySource;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.reclaim.ReclaimExecutor;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.kernel.sys.KernelMemoryCalls;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.kernel.sys.PressureTrigger;
import dev.appflow.kernel.sys.SystemCalls;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.LaunchProfile;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a session that need system calls. One that the device refuses is left out. */
final class KernelParts {
  private final Environment env;
  private @Nullable PreloadExecutor preload;
  private @Nullable ReclaimExecutor reclaim;
  private @Nullable GuidedSwap swap;
  private @Nullable ProfileLearner learner;
  private @Nullable PressureTrigger trigger;

  /** The reclaim executor pages out one process at a time. */
  private @Nullable HeldProcess pagedOut;

  KernelParts(Environment env) {
    this.env = env;
  }

  /** Puts back a swappiness that outlived a crash of system_server, whatever the flags now say. */
  static void recover(Environment env) {
    SystemCalls calls = env.calls();
    try {
      if (calls != null) {
        ReclaimExecutor.recover(
                new KernelMemoryCalls(calls), env.paths().kernel(), env.paths().runDir())
            .forEach(env.health()::note);
      }
    } catch (IOException e) {
      env.health().note("swappiness could not be put back", e);
    }
  }

  /** Starts what the settings ask for, and returns their config less what is not to be had. */
  Config start(
      Settings settings,
      MemorySource memory,
      Consumer<PreloadReport> reports,
      Supplier<List<LaunchProfile>> profiles) {
    Config config = settings.config();
    boolean preloads = config.getPreload().getEnabled();
    boolean reclaims = config.getReclaim().getEnabled();
    SystemCalls calls = env.calls();
    if (calls == null) {
      return with(config, /* preloads= */ false, /* reclaims= */ false, /* swaps= */ false);
    }
    watchPressure(calls);
    FileAccess access = new KernelFileAccess(calls);
    FileGate gate = new FileGate(access, env.paths().codeRoots());
    // A recording only looks, so shadow mode learns too.
    learner = new ProfileLearner(env, access, gate, profiles);
    if (settings.shadow()) {
      return config;
    }
    if (preloads) {
      preload = PreloadExecutor.start(access, gate, reports);
    }
    if (config.getSwap().getEnabled()) {
      swap = GuidedSwap.start(env, calls).orElse(null);
    }
    return with(config, preloads, reclaims && startReclaim(calls, gate, memory), swap != null);
  }

  Optional<ProfileLearner> learner() {
    return Optional.ofNullable(learner);
  }

  Optional<ReclaimExecutor> reclaim() {
    return Optional.ofNullable(reclaim);
  }

  Optional<GuidedSwap> swap() {
    return Optional.ofNullable(swap);
  }

  void execute(Decision decision) {
    if (decision.hasAdviseSwap()) {
      swap().ifPresent(guided -> guided.executor.execute(decision));
      return;
    }
    boolean taken = reclaim != null && reclaim.execute(decision);
    if (!taken && preload != null) {
      preload.execute(decision);
    }
  }

  /** Passes on what the executors have found, and throws if one has stopped. */
  void check() {
    if (reclaim != null) {
      reclaim.findings().forEach(env.health()::note);
      reclaim.fault().ifPresent(cause -> stopped("reclaim", cause));
    }
    if (preload != null) {
      preload.fault().ifPresent(cause -> stopped("preloading", cause));
    }
    swap().flatMap(GuidedSwap::check).ifPresent(cause -> stopped("guided swap", cause));
  }

  /** Returns the steps that undo everything. Each is to be tried even if an earlier one fails. */
  List<AutoCloseable> closingSteps() {
    return Stream.<@Nullable AutoCloseable>of(swap, preload, reclaim, this::letGo, learner, trigger)
        .filter(Objects::nonNull)
        .toList();
  }

  private boolean startReclaim(SystemCalls calls, FileGate gate, MemorySource memory) {
    DevicePaths paths = env.paths();
    try {
      reclaim =
          ReclaimExecutor.builder(new KernelMemoryCalls(calls), gate, memory, paths.runDir())
              .paths(paths.kernel())
              .processes(pid -> hold(calls, pid))
              .start();
      return true;
    } catch (IOException e) {
      env.health().note("reclaim is left to the kernel", e);
      return false;
    }
  }

  private void watchPressure(SystemCalls calls) {
    String loss = "pressure is seen only at the next sample";
    try {
      PressureTrigger opened =
          PressureTrigger.open(calls, env.paths().proc().resolve("pressure/memory"));
      trigger = opened;
      Runnable watch =
          () -> {
            try {
              opened.watch(() -> env.post().accept(Session::sample));
            } catch (IOException e) {
              env.health().note(loss, e);
            }
          };
      Threads.start("appflow-psi", watch, cause -> env.health().note(loss, cause));
    } catch (IOException e) {
      env.health().note(loss, e);
    }
  }

  private synchronized Optional<HeldProcess> hold(SystemCalls calls, int pid) {
    try {
      letGo();
      pagedOut = PidfdProcess.hold(calls, pid);
      return Optional.of(pagedOut);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private synchronized void letGo() throws IOException {
    if (pagedOut != null) {
      pagedOut.close();
      pagedOut = null;
    }
  }

  private static void stopped(String part, Throwable cause) {
    throw new IllegalStateException(part + " has stopped: " + cause, cause);
  }

  private static Config with(Config config, boolean preloads, boolean reclaims, boolean swaps) {
    return config.toBuilder()
        .setPreload(config.getPreload().toBuilder().setEnabled(preloads))
        .setReclaim(config.getReclaim().toBuilder().setEnabled(reclaims))
        .setSwap(config.getSwap().toBuilder().setEnabled(swaps))
        .build();
  }
}
