package dev.appflow.workbench.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.base.Stopwatch;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries work from other threads to the agent's, and runs the agent's loop. */
public final class Inbox {
  /** Waiting work goes first, as it may be a launch, but holds back a sample only for this long. */
  private static final long MAX_OVERDUE_MS = 200;

  private final BlockingQueue<Consumer<Agent>> work = new LinkedBlockingQueue<>();
  private volatile boolean stopped;

  /** Ends the loop after the step that it is in. Any thread may call it, even before the loop. */
  public void stop() {
    stopped = true;
    post(unused -> {});
  }

  void post(Consumer<Agent> task) {
    work.add(task);
  }

  /** Runs until {@link #stop}, or for the duration if there is one. */
  void serve(Agent agent, @Nullable Duration duration) throws InterruptedException {
    Stopwatch running = Stopwatch.createStarted();
    long endMs = duration == null ? Long.MAX_VALUE : duration.toMillis();
    while (!stopped && running.elapsed(MILLISECONDS) < endMs) {
      long waitMs = Math.min(agent.untilDueMs(), endMs - running.elapsed(MILLISECONDS));
      Consumer<Agent> task = waitMs < -MAX_OVERDUE_MS ? null : work.poll(waitMs, MILLISECONDS);
      if (task == null) {
        agent.runDue();
        task = work.poll(); // So that neither can starve the other.
      }
      if (task != null && !stopped) {
        task.accept(agent);
      }
    }
  }
}
