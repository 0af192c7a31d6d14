package dev.appflow.linux;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.base.Throwables;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.proto.AppId;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Learns which file ranges an unchanged program reads or faults in as it starts, children included.
 * It needs no privilege.
 */
public final class ProgramRecorder {
  private static final long MIN_SCAN_INTERVAL_NS = MILLISECONDS.toNanos(2);

  /** Traced threads wait during a scan, so scans get at most a fifth of the time. */
  private static final int REST_PER_SCAN = 4;

  private ProgramRecorder() {}

  /**
   * Runs the program once. If it has not exited when its launch ends, it is terminated. Output that
   * the spec does not take goes to standard error. Each file that it maps is first evicted from the
   * page cache.
   *
   * @throws IOException if the program cannot be started or traced
   */
  public static TracedLaunch record(AppId app, Program.Spec spec)
      throws IOException, InterruptedException {
    return trace(
        app,
        spec,
        new StoredFiles(new KernelFileAccess(LinuxCalls.load()), /* evictsMapped= */ true));
  }

  /** As {@link #record}, but evicts nothing. A fault in a cached file may then count for more. */
  public static TracedLaunch recordAsCached(AppId app, Program.Spec spec)
      throws IOException, InterruptedException {
    return trace(
        app,
        spec,
        new StoredFiles(new KernelFileAccess(LinuxCalls.load()), /* evictsMapped= */ false));
  }

  private static TracedLaunch trace(AppId app, Program.Spec spec, StoredFiles files)
      throws IOException, InterruptedException {
    LaunchObserver observer = new LaunchObserver(Architecture.current(), files);
    try (Program program = Program.start(Holder.around(spec))) {
      int pid = Holder.awaitStop(program);
      FutureTask<Boolean> tracing =
          new FutureTask<>(
              () -> {
                new Tracer(observer).follow(pid);
                return true;
              });
      Thread tracer = new Thread(tracing, "appflow-tracer");
      tracer.setDaemon(true);
      tracer.start();

      Optional<Program.Ending> ending = Optional.empty();
      while (ending.isEmpty()) {
        if (tracing.isDone()) {
          await(tracing);
        }
        long startNs = System.nanoTime();
        observer.scanAll();
        long restNs = (System.nanoTime() - startNs) * REST_PER_SCAN;
        ending = program.awaitLaunch(Math.max(MIN_SCAN_INTERVAL_NS, restNs));
      }
      if (ending.get().exited()) {
        await(tracing);
      }
      return observer.finish(app, ending.get());
    }
  }

  private static void await(FutureTask<?> tracing) throws IOException, InterruptedException {
    try {
      tracing.get();
    } catch (ExecutionException e) {
      Throwable cause = Optional.ofNullable(e.getCause()).orElse(e);
      Throwables.throwIfInstanceOf(cause, IOException.class);
      throw new IllegalStateException(cause);
    }
  }
}
