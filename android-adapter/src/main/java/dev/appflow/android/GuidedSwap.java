package dev.appflow.android;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.swap.SwapCounter;
import dev.appflow.kernel.swap.SwapExecutor;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.util.Optional;

/** Runs the swap executor, and has Android's own compaction stand down while that does its job. */
final class GuidedSwap implements AutoCloseable {
  private static final long STUCK_MS = 10_000;

  final HeldProcesses processes;
  final SwapExecutor executor;
  private final Environment env;
  private boolean missedProcess;

  private GuidedSwap(Environment env, SystemCalls calls) {
    this.env = env;
    processes = new HeldProcesses(env.device(), calls);
    executor = SwapExecutor.start(env.paths().proc(), calls.pageSizeBytes(), this::hold);
  }

  /** Starts it, or returns empty on a kernel without {@code process_madvise}. */
  static Optional<GuidedSwap> start(Environment env, SystemCalls calls) {
    try (HeldProcess self =
        PidfdProcess.hold(calls, Integer.parseInt(calls.readLink("/proc/self")))) {
      // Nothing is mapped there, so this only shows that the call exists.
      self.advise(PageAdvice.PAGE_OUT, 0, calls.pageSizeBytes());
    } catch (IOException e) {
      env.health().note("compaction is left to Android", e);
      return Optional.empty();
    }
    return Optional.of(new GuidedSwap(env, calls));
  }

  /** Returns false while it is stuck, and once a process has been out of its reach. */
  boolean replacesCompaction() {
    return !missedProcess
        && !executor.isStuck(STUCK_MS)
        && executor.counters().getOrDefault(SwapCounter.REFUSALS, 0L) == 0;
  }

  /** Passes on what the executor has found, and returns what stopped it, if anything has. */
  Optional<Throwable> check() {
    executor.findings().forEach(env.health()::note);
    env.board().setGuidesSwap(replacesCompaction());
    return executor.fault();
  }

  @Override
  public void close() {
    env.board().setGuidesSwap(false);
    executor.close();
    processes.close();
  }

  private Optional<HeldProcess> hold(int pid) {
    try {
      return processes.hold(pid);
    } catch (IOException e) {
      missedProcess = true;
      env.health().note("a process gets no swap advice", e);
      return Optional.empty();
    }
  }
}
