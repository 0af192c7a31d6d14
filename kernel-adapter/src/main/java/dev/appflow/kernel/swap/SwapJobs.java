package dev.appflow.kernel.swap;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The work that waits, with whatever belongs to a launch ahead of the rest. Thread-safe. */
final class SwapJobs {
  /** Advice is given again later, so a backlog is not worth keeping. */
  private static final int MAX_WAITING = 256;

  /** In which queue a job waits, and what it makes needless. */
  enum Kind {
    /** Left out while the process has other background work, which would outdate it. */
    WATCH,
    BACKGROUND,

    /** Urgent; it ends the process's background work and any earlier prefetch. */
    PREFETCH,

    /** The same. */
    RETURN
  }

  record Job(GuidedProcess process, Kind kind, Steps steps) {}

  private final Deque<Job> urgent = new ArrayDeque<>();
  private final Deque<Job> background = new ArrayDeque<>();
  private boolean working;
  private boolean closed;

  synchronized void add(Job job) {
    boolean isUrgent = job.kind() == Kind.PREFETCH || job.kind() == Kind.RETURN;
    if (isUrgent) {
      background.removeIf(other -> other.process() == job.process());
      urgent.removeIf(other -> other.process() == job.process() && other.kind() == Kind.PREFETCH);
    } else if (job.kind() == Kind.WATCH && hasBackgroundWork(job.process())) {
      return;
    }
    Deque<Job> queue = isUrgent ? urgent : background;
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

  private boolean hasBackgroundWork(GuidedProcess process) {
    return background.stream().anyMatch(job -> job.process() == process);
  }

  private boolean isEmpty() {
    return urgent.isEmpty() && background.isEmpty();
  }
}
