package dev.appflow.workbench.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.ExitCode;

/** Makes SIGTERM, SIGINT and SIGHUP an orderly end of the agent, with status 0. */
final class AgentSignals implements AutoCloseable {
  private static final Duration UNDO_PATIENCE = Duration.ofSeconds(30);
  private static final Duration READER_PATIENCE = Duration.ofSeconds(5);

  private final CountDownLatch undone = new CountDownLatch(1);
  private final CountDownLatch reported = new CountDownLatch(1);
  private final Thread hook;
  private volatile boolean succeeded;

  AgentSignals(Runnable stop) {
    hook = new Thread(() -> endInOrder(stop), "appflow-signal");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Says that the machine is as it was found, and only printing remains. */
  void undone() {
    undone.countDown();
  }

  void succeeded() {
    succeeded = true;
  }

  @Override
  public void close() {
    undone.countDown();
    reported.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ignored) {
      // The hook is running, and ends the process.
    }
  }

  private void endInOrder(Runnable stop) {
    stop.run();
    if (Uninterruptibles.awaitUninterruptibly(undone, UNDO_PATIENCE)
        && Uninterruptibles.awaitUninterruptibly(reported, READER_PATIENCE)
        && succeeded) {
      Runtime.getRuntime().halt(ExitCode.OK);
    }
  }
}
