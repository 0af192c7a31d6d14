package dev.appflow.kernel.reclaim;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.proc.MemorySource;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.proto.Decision;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries out reclaim modes, free targets and protections, on one thread of its own.
 *
 * <pre>{@code
 * ReclaimExecutor executor = ReclaimExecutor.builder(calls, gate, sampler, stateDir).start();
 * for (Decision decision : engine.onEvent(event).getDecisionsList()) {
 *   executor.execute(decision);
 * }
 * }</pre>
 *
 * <p>It works in short steps and looks for new decisions between them. While nothing is leased it
 * sleeps, with no timer. To learn which back end it would use without starting one, see {@link
 * BackEndChoice#probe}.
 *
 * <p>Thread-safe. Only starting, {@link #awaitIdle} and {@link #close} wait for the kernel.
 */
public final class ReclaimExecutor implements AutoCloseable {
  private static final long CLOSE_TIMEOUT_MS = 5000;

  private final ReclaimLoop loop;
  private final Closeable claim;
  private final Tally<ReclaimCounter> tally;
  private final LongSupplier clockMs;
  private final Inbox inbox = new Inbox();
  private volatile @Nullable Throwable fault;

  private ReclaimExecutor(
      ReclaimLoop loop, Closeable claim, Tally<ReclaimCounter> tally, LongSupplier clockMs) {
    this.loop = loop;
    this.claim = claim;
    this.tally = tally;
    this.clockMs = clockMs;
  }

  /**
   * Begins to set one up.
   *
   * @param gate says which files may be protected
   * @param memory sampled on the executor's thread
   * @param stateDir holds the lock and the journal, and is created if need be. Give every executor
   *     of a machine the same one
   */
  public static Builder builder(
      MemoryCalls calls, FileGate gate, MemorySource memory, Path stateDir) {
    return new Builder(calls, gate, memory, stateDir);
  }

  /**
   * Undoes what a crashed executor left behind, for a caller that may start none. Call it before
   * any other executor of the machine starts.
   *
   * @return what was found, in words
   */
  public static ImmutableList<String> recover(MemoryCalls calls, KernelPaths paths, Path stateDir)
      throws IOException {
    Tally<ReclaimCounter> tally = new Tally<>(ReclaimCounter.class);
    new Swappiness(paths, stateDir, calls, tally).recover();
    return tally.findings();
  }

  /**
   * Carries out a {@code SetReclaimMode}, {@code Protect} or during-launch {@code Release}. A
   * protection replaces the app's last one. Leases count from now, and last ten minutes at most.
   *
   * @return false for any other decision. That includes a {@code KillRanking}, which is noted, to
   *     know whose memory to page out, but is for someone else to carry out
   */
  @CanIgnoreReturnValue
  public boolean execute(Decision decision) {
    return inbox.add(decision, clockMs.getAsLong());
  }

  /** Waits until all is done that can be done now, and returns false if the time ran out first. */
  public boolean awaitIdle(long timeoutMs) throws InterruptedException {
    return inbox.awaitIdle(timeoutMs);
  }

  /** Returns the back end in use. It becomes the stock one if the module is unloaded. */
  public BackEndChoice choice() {
    return loop.choice();
  }

  /** Returns every counter, in the order of their declaration. */
  public ImmutableMap<ReclaimCounter, Long> counters() {
    return tally.counters();
  }

  /** Returns what is worth logging, such as a recovery from a crash: each thing once, in order. */
  public ImmutableList<String> findings() {
    return tally.findings();
  }

  /**
   * Returns what stopped the executor, if anything has. It has then undone all that it could and
   * does nothing more, so the kernel reclaims as it does without it.
   */
  public Optional<Throwable> fault() {
    return Optional.ofNullable(fault);
  }

  /**
   * Undoes everything, and waits for that. If the thread is stuck in the kernel for seconds, it
   * restores swappiness itself and leaves the rest to the thread.
   */
  @Override
  public void close() {
    inbox.close();
    try {
      if (inbox.awaitIdle(CLOSE_TIMEOUT_MS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    attempt(loop::restoreSwappiness);
  }

  private void workUntilClosed() {
    attempt(this::work);
    inbox.close();
    try {
      loop.undoSteps().forEach(this::attempt);
    } finally {
      attempt(claim);
      inbox.end();
    }
  }

  private void work() throws IOException {
    try {
      for (Requests requests = inbox.take(Long.MAX_VALUE); requests != null; ) {
        long dueMs = loop.step(requests);
        long nowMs = clockMs.getAsLong();
        requests = inbox.take(dueMs == Long.MAX_VALUE ? dueMs : Math.max(dueMs, nowMs) - nowMs);
      }
    } catch (InterruptedException e) {
      report(e);
    }
  }

  private void attempt(Closeable action) {
    try {
      action.close();
    } catch (IOException | RuntimeException | Error e) {
      report(e);
    }
  }

  private synchronized void report(Throwable cause) {
    if (fault == null) {
      fault = cause;
    }
  }

  /** The settings of an executor. Not thread-safe. */
  public static final class Builder {
    final MemoryCalls calls;
    final FileGate gate;
    final MemorySource memory;
    final Path stateDir;
    KernelPaths paths = KernelPaths.USUAL;
    @Nullable BackEnd forced;
    IntFunction<Optional<HeldProcess>> processes = pid -> Optional.empty();
    LongSupplier clockMs = () -> System.nanoTime() / 1_000_000;
    long maxLockedBytes = Long.MAX_VALUE;

    private Builder(MemoryCalls calls, FileGate gate, MemorySource memory, Path stateDir) {
      this.calls = calls;
      this.gate = gate;
      this.memory = memory;
      this.stateDir = stateDir;
    }

    /** Moves /proc and the cgroup2 mount. */
    @CanIgnoreReturnValue
    public Builder paths(KernelPaths paths) {
      this.paths = paths;
      return this;
    }

    /** Forces a back end. Null, the default, takes the best that the kernel offers. */
    @CanIgnoreReturnValue
    public Builder backEnd(@Nullable BackEnd forced) {
      this.forced = forced;
      return this;
    }

    /**
     * Gives the look-up of the processes that may be paged out, by pid; by default there are none.
     * It is called on the executor's thread, and what it returns stays the caller's to close.
     */
    @CanIgnoreReturnValue
    public Builder processes(IntFunction<Optional<HeldProcess>> processes) {
      this.processes = processes;
      return this;
    }

    /** Replaces the monotonic clock, in milliseconds. It is read from several threads. */
    @CanIgnoreReturnValue
    public Builder clock(LongSupplier clockMs) {
      this.clockMs = clockMs;
      return this;
    }

    /** Lowers the stock back end's cap on locked memory, which is a quarter of RAM. */
    @CanIgnoreReturnValue
    public Builder maxLockedBytes(long bytes) {
      checkArgument(bytes >= 0, "maxLockedBytes is %s, and must not be negative", bytes);
      maxLockedBytes = bytes;
      return this;
    }

    /**
     * Chooses the back end, undoes what a crashed run left, and starts the thread.
     *
     * @throws IOException if another executor is running, the state folder cannot be written, or
     *     the module was forced and cannot be used
     */
    public ReclaimExecutor start() throws IOException {
      Closeable claim = claimStateDir();
      boolean started = false;
      try {
        Tally<ReclaimCounter> tally = new Tally<>(ReclaimCounter.class);
        ReclaimExecutor executor =
            new ReclaimExecutor(new ReclaimLoop(this, tally), claim, tally, clockMs);
        Thread worker = new Thread(executor::workUntilClosed, "appflow-reclaim");
        worker.setDaemon(true);
        // Android's default handler would end the process, and in system_server reboot the device.
        worker.setUncaughtExceptionHandler((thread, e) -> executor.report(e));
        worker.start();
        started = true;
        return executor;
      } finally {
        if (!started) {
          claim.close();
        }
      }
    }

    private Closeable claimStateDir() throws IOException {
      Path lock = stateDir.resolve("reclaim.lock");
      try {
        if (!Files.isDirectory(stateDir)) {
          Files.createDirectories(stateDir);
        }
        new FileOutputStream(lock.toFile(), /* append= */ true).close();
      } catch (IOException e) {
        throw new IOException("the state folder " + stateDir + " cannot be written", e);
      }
      return calls
          .claim(lock)
          .orElseThrow(() -> new IOException("another executor is running: it holds " + lock));
    }
  }
}
