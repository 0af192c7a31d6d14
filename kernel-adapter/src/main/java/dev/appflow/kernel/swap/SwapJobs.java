package dev.appflow.kernel.swap;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The work that waits, with whatever belongs to a launch ahead of the rest. Thread-safe. */
final class SwapJobs {
  /** Advice is given again later, so a backlog is not worth keeping. */
  private static final int MAX_WAITING = 256;

  /** Background work waits for a hot launch's first frame, but no longer than this. */
  private static final long MAX_HOLD_MS = 3000;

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
  private final Set<GuidedProcess> launching = new HashSet<>();
  private long heldUntilNs;
  private long progressNs;
  private boolean working;
  private boolean closed;

  synchronized void add(Job job) {
    boolean isUrgent = job.kind() == Kind.PREFETCH || job.kind() == Kind.RETURN;
    if (isUrgent) {
      holdFor(job);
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
    notifyAll();
    while (!closed && urgent.isEmpty() && (background.isEmpty() || heldNs() > 0)) {
      if (background.isEmpty()) {
        wait();
      } else {
        NANOSECONDS.timedWait(this, heldNs());
      }
    }
    working = !closed;
    progressNs = System.nanoTime();
    notifyAll();
    return urgent.isEmpty() ? background.peekFirst() : urgent.peekFirst();
  }

  /** Returns whether one step has been under way for this long. */
  synchronized boolean isStuck(long forMs) {
    return working && System.nanoTime() - progressNs >= MILLISECONDS.toNanos(forMs);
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

  private void holdFor(Job job) {
    if (heldNs() <= 0) {
      launching.clear();
    }
    if (job.kind() == Kind.PREFETCH) {
      launching.add(job.process());
      heldUntilNs = System.nanoTime() + MILLISECONDS.toNanos(MAX_HOLD_MS);
    } else {
      launching.remove(job.process());
    }
  }

  private long heldNs() {
    return launching.isEmpty() ? 0 : heldUntilNs - System.nanoTime();
  }

  private boolean hasBackgroundWork(GuidedProcess process) {
    return background.stream().anyMatch(job -> job.process() == process);
  }

  private boolean isEmpty() {
    return urgent.isEmpty() && background.isEmpty();
  }
}
