package dev.appflow.kernel.preload;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads planned file ranges into the page cache, on one low-priority thread of its own.
 *
 * <pre>{@code
 * FileGate gate = new FileGate(access, List.of("/data/app", "/system"));
 * PreloadExecutor executor = PreloadExecutor.start(access, gate, reports::add);
 * for (Decision decision : engine.onEvent(event).getDecisionsList()) {
 *   executor.execute(decision);
 * }
 * }</pre>
 *
 * <p>It has at most one block of bytes under way, and looks at its queue between blocks. So a
 * stream overtakes other work, and a cancellation takes effect, within one block. It keeps no
 * timer: the engine says when to touch and when to stop.
 *
 * <p>Thread-safe. Only {@link #awaitIdle} waits for storage.
 */
public final class PreloadExecutor implements AutoCloseable {
  private final FileAccess access;
  private final FileGate gate;
  private final Consumer<PreloadReport> listener;
  private final int pageSizeBytes;
  private final PassQueue queue = new PassQueue();
  private final Map<AppId, Preload> keptWarm = new TreeMap<>(AppIds.ORDER);
  private volatile @Nullable Throwable fault;

  private PreloadExecutor(FileAccess access, FileGate gate, Consumer<PreloadReport> listener) {
    this.access = access;
    this.gate = gate;
    this.listener = listener;
    pageSizeBytes = access.pageSizeBytes();
  }

  /**
   * Starts an executor.
   *
   * @param listener told of each preload and touch once it has finished or been cancelled, on the
   *     executor's thread
   */
  public static PreloadExecutor start(
      FileAccess access, FileGate gate, Consumer<PreloadReport> listener) {
    PreloadExecutor executor = new PreloadExecutor(access, gate, listener);
    Thread reader = new Thread(executor::readUntilClosed, "appflow-preload");
    reader.setDaemon(true);
    // Android's default handler would end the process, and in system_server reboot the device.
    reader.setUncaughtExceptionHandler((thread, e) -> executor.giveUp(e));
    reader.start();
    return executor;
  }

  /**
   * Carries out a {@code Preload}, {@code CancelPreload}, {@code Touch} or before-launch {@code
   * Release}. A preload replaces the app's last one of its phase.
   *
   * @return false, having done nothing, for any other decision
   */
  @CanIgnoreReturnValue
  public synchronized boolean execute(Decision decision) {
    if (decision.hasPreload()) {
      preload(decision.getPreload());
    } else if (decision.hasCancelPreload()) {
      queue.cancel(decision.getCancelPreload().getApp(), /* stream= */ true);
    } else if (decision.hasTouch()) {
      decision.getTouch().getAppsList().forEach(this::touch);
    } else if (decision.getRelease().getPhase() == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH) {
      keptWarm.remove(decision.getRelease().getApp());
      queue.cancel(decision.getRelease().getApp(), /* stream= */ false);
    } else {
      return false;
    }
    return true;
  }

  /** Waits until all work is over and reported, and returns false if the time ran out first. */
  public boolean awaitIdle(long timeoutMs) throws InterruptedException {
    return queue.awaitEmpty(timeoutMs);
  }

  /**
   * Returns what stopped the executor, if anything has: an unchecked exception from its {@link
   * FileAccess} or listener, or a priority that could not be lowered. It then reads nothing more,
   * and apps load their own pages as they do without it.
   */
  public Optional<Throwable> fault() {
    return Optional.ofNullable(fault);
  }

  /** Cancels all work. The thread ends after the block that it is reading. */
  @Override
  public void close() {
    queue.close();
  }

  private void preload(Preload preload) {
    Pass pass = new Pass(preload, /* touch= */ false, pageSizeBytes);
    queue.cancel(preload.getApp(), pass.isStream());
    if (!pass.isStream()) {
      keptWarm.put(preload.getApp(), preload);
    }
    queue.add(pass);
  }

  private void touch(AppId app) {
    Preload preload = keptWarm.get(app);
    // On slow storage the last pass may still be under way.
    if (preload != null && !queue.hasBeforeLaunchPass(app)) {
      queue.add(new Pass(preload, /* touch= */ true, pageSizeBytes));
    }
  }

  private void readUntilClosed() {
    OpenFiles files = new OpenFiles(access);
    try {
      access.lowerThreadPriority();
      for (Pass pass = queue.awaitNext(); pass != null; pass = queue.awaitNext()) {
        if (pass.isOver()) {
          // An open file would keep a deleted package's blocks, and its volume mounted.
          files.closeAll();
          listener.accept(pass.report());
          queue.remove(pass);
        } else {
          pass.step(files, gate);
        }
      }
    } catch (IOException | InterruptedException e) {
      giveUp(e);
    } finally {
      files.closeAll();
    }
  }

  private void giveUp(Throwable cause) {
    fault = cause;
    queue.abandon();
  }
}
