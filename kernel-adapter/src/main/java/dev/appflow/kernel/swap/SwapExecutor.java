package dev.appflow.kernel.swap;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.api.internal.OomScores;
import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.swap.SwapJobs.Job;
import dev.appflow.kernel.swap.SwapJobs.Kind;
import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.Decision;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Carries out {@code AdviseSwap} with {@code process_madvise}, on one thread of its own. It holds
 * each process's ranges: those that its runtime gives, and those learned from its hot launches.
 *
 * <pre>{@code
 * SwapExecutor swap = SwapExecutor.start(Path.of("/proc"), pageSizeBytes, processes::held);
 * event.setProcessSnapshot(swap.withHotBytes(processes.snapshot()));
 * engine.onEvent(event.build()).getDecisionsList().forEach(swap::execute);
 * }</pre>
 *
 * <p>It needs Linux 5.10 to page out and 5.15 to fetch, with CAP_SYS_NICE and ptrace-read access.
 * Where it may not open a process's pagemap, it learns nothing and does the rest. It leaves nothing
 * behind that would need undoing.
 *
 * <p>Thread-safe. Only {@link #awaitIdle} waits.
 */
public final class SwapExecutor implements AutoCloseable {
  private final Path proc;
  private final int pageSizeBytes;
  private final IntFunction<Optional<HeldProcess>> held;
  private final Tally<SwapCounter> tally = new Tally<>(SwapCounter.class);
  private final SwapJobs jobs = new SwapJobs();
  private final Map<Integer, GuidedProcess> byPid = new HashMap<>();
  private volatile @Nullable Throwable fault;

  private SwapExecutor(Path proc, int pageSizeBytes, IntFunction<Optional<HeldProcess>> held) {
    this.proc = proc;
    this.pageSizeBytes = pageSizeBytes;
    this.held = held;
  }

  /**
   * Starts an executor.
   *
   * @param held gives the process with a pid, as the same object for as long as it lives. It is
   *     called on the caller's thread; closing what it gives is left to the caller.
   */
  public static SwapExecutor start(
      Path proc, int pageSizeBytes, IntFunction<Optional<HeldProcess>> held) {
    SwapExecutor executor = new SwapExecutor(proc, pageSizeBytes, held);
    Thread worker = new Thread(executor::workUntilClosed, "appflow-swap");
    worker.setDaemon(true);
    // Android's default handler would end the process, and in system_server reboot the device.
    worker.setUncaughtExceptionHandler((thread, e) -> executor.giveUp(e));
    worker.start();
    return executor;
  }

  /**
   * Carries out an {@code AdviseSwap}. Advice about a return cancels the process's earlier work,
   * and other processes' page-outs wait for its first frame.
   *
   * @return false, having done nothing, for any other decision or a process that is not held
   */
  @CanIgnoreReturnValue
  public synchronized boolean execute(Decision decision) {
    AdviseSwap advice = decision.getAdviseSwap();
    GuidedProcess process = decision.hasAdviseSwap() ? guided(advice.getPid()) : null;
    if (process == null) {
      return false;
    }
    long bytes = advice.getBytes();
    switch (advice.getAdvice()) {
      case SWAP_ADVICE_PAGE_OUT_COLD ->
          add(process, Kind.BACKGROUND, () -> process.pageOut(bytes, /* hotToo= */ false));
      case SWAP_ADVICE_PAGE_OUT_ALL ->
          add(process, Kind.BACKGROUND, () -> process.pageOut(bytes, /* hotToo= */ true));
      case SWAP_ADVICE_REFRESH -> add(process, Kind.BACKGROUND, process::refresh);
      case SWAP_ADVICE_PREFETCH -> add(process, Kind.PREFETCH, process::prefetch);
      case SWAP_ADVICE_LEARN -> add(process, Kind.RETURN, process::learn);
      case SWAP_ADVICE_STOP -> {
        // Here, and not in the job, which could run after the next regions have been given.
        process.setRegions(Regions.NONE);
        add(process, Kind.RETURN, process::stop);
      }
      case SWAP_ADVICE_UNSPECIFIED -> {
        return false;
      }
    }
    return true;
  }

  /**
   * Takes a runtime's word for where its objects lie, in place of its last, until {@code
   * SWAP_ADVICE_STOP}. Call it before {@code swap.start_after_ms} is over.
   *
   * @param hot its launch and working-set regions
   * @param cold what should go to swap first
   * @throws IllegalArgumentException if the process is not held, or a list covers over 16 GiB
   */
  public synchronized void setRegions(int pid, List<AddressRange> hot, List<AddressRange> cold) {
    GuidedProcess process = guided(pid);
    if (process == null) {
      throw new IllegalArgumentException("process " + pid + " has not been given, or has ended");
    }
    process.setRegions(Regions.of(hot, cold, pageSizeBytes));
  }

  /**
   * Returns the snapshot with each {@code hot_bytes} that is known. Give it every snapshot: from
   * them it hears of pages that move between launches, and of processes to forget.
   */
  public synchronized ProcessSnapshot withHotBytes(ProcessSnapshot snapshot) {
    Map<Integer, GuidedProcess> before = new HashMap<>(byPid);
    byPid.clear();
    ProcessSnapshot.Builder described = snapshot.toBuilder();
    for (int i = 0; i < snapshot.getProcessesCount(); i++) {
      ProcessInfo info = snapshot.getProcesses(i);
      GuidedProcess process = before.get(info.getPid());
      if (process != null && process.held.isAlive()) {
        byPid.put(info.getPid(), process);
        if (OomScores.isIdle(info.getOomScoreAdj())
            && process.isWorthWatching(info.getSwapBytes())) {
          add(process, Kind.WATCH, process::watch);
        }
        long hotBytes = process.hotBytes();
        described.setProcesses(
            i, hotBytes == 0 ? info : info.toBuilder().setHotBytes(hotBytes).build());
      }
    }
    return described.build();
  }

  /** Waits until all work is over, and returns false if the time ran out first. */
  public boolean awaitIdle(long timeoutMs) throws InterruptedException {
    return jobs.awaitIdle(timeoutMs);
  }

  /** Returns whether one slice of work has taken this long, as on a lock or a dead disk. */
  public boolean isStuck(long forMs) {
    return jobs.isStuck(forMs);
  }

  /** Returns every counter. */
  public ImmutableMap<SwapCounter, Long> counters() {
    return tally.counters();
  }

  /** Returns what is worth logging, each once, such as a permission that is lacking. */
  public ImmutableList<String> findings() {
    return tally.findings();
  }

  /** Returns what stopped the executor, if anything has. The kernel then swaps on its own. */
  public Optional<Throwable> fault() {
    return Optional.ofNullable(fault);
  }

  /** Cancels all work. The thread ends after the slice that it is advising. */
  @Override
  public void close() {
    jobs.close();
  }

  private void add(GuidedProcess process, Kind kind, Steps.Start work) {
    jobs.add(new Job(process, kind, Steps.later(work)));
  }

  private @Nullable GuidedProcess guided(int pid) {
    HeldProcess process = held.apply(pid).orElse(null);
    if (process == null) {
      return null;
    }
    GuidedProcess known = byPid.get(pid);
    if (known == null || known.held != process) {
      known = new GuidedProcess(process, proc, pageSizeBytes, tally);
      byPid.put(pid, known);
    }
    return known;
  }

  private void workUntilClosed() {
    try {
      for (Job job = jobs.awaitNext(); job != null; job = jobs.awaitNext()) {
        if (!step(job)) {
          jobs.remove(job);
        }
      }
    } catch (InterruptedException e) {
      giveUp(e);
    }
  }

  private boolean step(Job job) {
    try {
      return job.process().held.isAlive() && job.steps().step();
    } catch (IOException e) {
      if (job.process().held.isAlive()) {
        tally.count(SwapCounter.REFUSALS);
        // Without the pid, the same refusal of every process is one finding.
        String cause = String.valueOf(e.getMessage());
        tally.note(
            "swap advice failed: "
                + cause.replaceAll("\\b" + job.process().held.pid() + "\\b", "PID"));
      }
      return false;
    }
  }

  private void giveUp(Throwable cause) {
    fault = cause;
    jobs.abandon();
  }
}
