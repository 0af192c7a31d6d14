package dev.appflow.workbench.launch;

import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.appflow.kernel.preload.PreloadExecutor;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.linux.Program;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.CancelPreload;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.Release;
import dev.appflow.proto.Touch;
import dev.appflow.reclaim.MemoryMonitor;
import dev.appflow.reclaim.MemoryState;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * One start of a program with its plan. It gives the executor the decisions that the engine would
 * on a device: preload, touch, stream, and give up when memory is short.
 */
public final class PlannedLaunch implements AutoCloseable {
  /**
   * What the preloading did.
   *
   * @param beforeNs how long the before-launch phase took to load
   * @param touches the passes that kept it warm
   * @param stoppedByPressure whether a phase was given up because memory was short
   */
  public record Result(
      long beforeNs,
      PreloadReport before,
      List<PreloadReport> touches,
      PreloadReport during,
      boolean stoppedByPressure) {}

  private final Bench bench;
  private final AppPlan plan;
  private final long sampleIntervalMs;
  private final MemoryMonitor monitor;
  private final List<PreloadReport> reports = new CopyOnWriteArrayList<>();
  private final PreloadExecutor executor;
  private long beforeNs;
  private boolean stoppedByPressure;

  public PlannedLaunch(Bench bench) {
    this.bench = bench;
    plan = bench.plan();
    sampleIntervalMs = bench.config().getReclaim().getSampleIntervalMs();
    monitor = new MemoryMonitor(bench.config());
    executor = PreloadExecutor.start(bench.access(), bench.gate(), reports::add);
  }

  /** Loads the before-launch phase, and then keeps it warm for this long. */
  public void prepare(Duration hold) throws IOException, InterruptedException {
    long startNs = System.nanoTime();
    executor.execute(preload(PRELOAD_PHASE_BEFORE_LAUNCH, plan.getBeforeLaunch()));
    do {
      stopIfMemoryIsShort();
    } while (!executor.awaitIdle(sampleIntervalMs));
    beforeNs = System.nanoTime() - startNs;

    long touchIntervalMs = bench.config().getPreload().getTouchIntervalMs();
    long heldSinceMs = nowMs();
    long touchedMs = heldSinceMs;
    while (nowMs() - heldSinceMs < hold.toMillis()) {
      Thread.sleep(sampleIntervalMs);
      stopIfMemoryIsShort();
      if (nowMs() - touchedMs >= touchIntervalMs) {
        touchedMs = nowMs();
        executor.execute(
            Decision.newBuilder().setTouch(Touch.newBuilder().addApps(plan.getApp())).build());
      }
    }
  }

  /** Starts the stream. Call it just before the program is started. */
  public void startStream() {
    release();
    executor.execute(preload(PRELOAD_PHASE_DURING_LAUNCH, plan.getDuringLaunch()));
  }

  /** Waits for the launch to end, and cancels what is left of the stream. */
  public Program.Ending awaitLaunch(Program program) throws IOException, InterruptedException {
    while (true) {
      Optional<Program.Ending> ending = program.awaitLaunch(MILLISECONDS.toNanos(sampleIntervalMs));
      if (ending.isPresent()) {
        cancelStream();
        return ending.get();
      }
      stopIfMemoryIsShort();
    }
  }

  /** Returns what was done, once the launch has ended. */
  public Result result() throws IOException, InterruptedException {
    executor.awaitIdle(Long.MAX_VALUE);
    Optional<Throwable> fault = executor.fault();
    if (fault.isPresent()) {
      throw new IOException("preloading failed: " + fault.get(), fault.get());
    }
    return new Result(
        beforeNs,
        firstReport(PRELOAD_PHASE_BEFORE_LAUNCH),
        reports.stream().filter(PreloadReport::isTouch).toList(),
        firstReport(PRELOAD_PHASE_DURING_LAUNCH),
        stoppedByPressure);
  }

  @Override
  public void close() {
    executor.close();
  }

  private void stopIfMemoryIsShort() throws IOException {
    MemoryState memory = monitor.read(nowMs(), bench.memory().sample());
    if (memory.stalling() || memory.roomBytes() < 0) {
      stoppedByPressure = true;
      release();
      cancelStream();
    }
  }

  private void release() {
    executor.execute(
        Decision.newBuilder()
            .setRelease(
                Release.newBuilder().setApp(plan.getApp()).setPhase(PRELOAD_PHASE_BEFORE_LAUNCH))
            .build());
  }

  private void cancelStream() {
    executor.execute(
        Decision.newBuilder()
            .setCancelPreload(CancelPreload.newBuilder().setApp(plan.getApp()))
            .build());
  }

  private Decision preload(PreloadPhase phase, RangeList ranges) {
    return Decision.newBuilder()
        .setPreload(
            Preload.newBuilder()
                .setApp(plan.getApp())
                .setPhase(phase)
                .setRanges(ranges)
                .setBlockBytes(plan.getBlockBytes()))
        .build();
  }

  private PreloadReport firstReport(PreloadPhase phase) {
    return reports.stream().filter(report -> report.phase() == phase).findFirst().orElseThrow();
  }

  private static long nowMs() {
    return NANOSECONDS.toMillis(System.nanoTime());
  }
}
