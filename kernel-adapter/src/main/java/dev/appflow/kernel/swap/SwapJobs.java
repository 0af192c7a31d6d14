package dev.appflow.kernel.swap;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.SwapAdvice;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The work that waits, with whatever belongs to a launch ahead of the rest. Thread-safe. */
final class SwapJobs {
  /** Advice is given again later, so a backlog is not worth keeping. */
  private static final int MAX_WAITING = 256;

  /** One piece of advice. */
  static final class Job {
    final GuidedProcess process;
    private final AdviseSwap advice;
    private GuidedProcess.@Nullable Steps steps;

    Job(GuidedProcess process, AdviseSwap advice) {
      this.process = process;
      this.advice = advice;
    }

    /** Does a slice of the work, and returns whether there is more. */
    boolean step() throws IOException {
      if (steps == null) {
        steps =
            switch (advice.getAdvice()) {
              case SWAP_ADVICE_PAGE_OUT_COLD -> process.pageOut(advice.getBytes(), false);
              case SWAP_ADVICE_PAGE_OUT_ALL -> process.pageOut(advice.getBytes(), true);
              case SWAP_ADVICE_REFRESH -> process.refresh();
              case SWAP_ADVICE_PREFETCH -> process.prefetch();
              case SWAP_ADVICE_LEARN -> process.learn();
              case SWAP_ADVICE_STOP -> process.stop();
              case SWAP_ADVICE_UNSPECIFIED -> GuidedProcess.DONE;
            };
      }
      return steps.step();
    }

    private boolean is(SwapAdvice kind) {
      return advice.getAdvice() == kind;
    }

    private boolean isOfReturn() {
      return is(SwapAdvice.SWAP_ADVICE_PREFETCH)
          || is(SwapAdvice.SWAP_ADVICE_LEARN)
          || is(SwapAdvice.SWAP_ADVICE_STOP);
    }
  }

  private final Deque<Job> urgent = new ArrayDeque<>();
  private final Deque<Job> background = new ArrayDeque<>();
  private boolean working;
  private boolean closed;

  synchronized void add(Job job) {
    if (job.isOfReturn()) {
      background.removeIf(other -> other.process == job.process);
      urgent.removeIf(
          other -> other.process == job.process && other.is(SwapAdvice.SWAP_ADVICE_PREFETCH));
    }
    Deque<Job> queue = job.isOfReturn() ? urgent : background;
    if (!closed && queue.size() < MAX_WAITING) {
      queue.addLast(job);
      notifyAll();
    }
  }

  /** Returns the job to take a step of, which stays queued; or null once closed. */
  synchronized @Nullable Job awaitNext() throws InterruptedException {
    working = false;
    while (!closed && isEmpty()) {
      notifyAll();
      wait();
    }
    working = !closed;
    notifyAll();
    return urgent.isEmpty() ? background.peekFirst() : urgent.peekFirst();
  }

  synchronized void remove(Job job) {
    urgent.remove(job);
    background.remove(job);
  }

  synchronized boolean awaitIdle(long timeoutMs) throws InterruptedException {
    long endNs = System.nanoTime() + MILLISECONDS.toNanos(timeoutMs);
    while (working || !isEmpty()) {
      long leftNs = endNs - System.nanoTime();
      if (leftNs <= 0) {
        return false;
      }
      NANOSECONDS.timedWait(this, leftNs);
    }
    return true;
  }

  synchronized void close() {
    closed = true;
    urgent.clear();
    background.clear();
    notifyAll();
  }

  /** For a thread that will not come back to {@link #awaitNext}. */
  synchronized void abandon() {
    working = false;
    close();
  }

  private boolean isEmpty() {
    return urgent.isEmpty() && background.isEmpty();
  }
}
