package dev.appflow.kernel.preload;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The passes that are waiting or under way, the most urgent first. Thread-safe; no I/O is done
 * under its lock, so the thread that decides never waits for storage.
 */
final class PassQueue {
  private static final int CROWDED = 1024;

  private final Deque<Pass> passes = new ArrayDeque<>();
  private boolean closed;

  /** The newest stream goes first: it is for the launch that the user is waiting for. */
  synchronized void add(Pass pass) {
    if (closed) {
      return;
    }
    // Bounds the queue while storage hangs: cancelled passes then go unreported.
    if (passes.size() >= CROWDED) {
      passes.removeIf(Pass::isCancelled);
    }
    if (pass.isStream()) {
      passes.addFirst(pass);
    } else {
      passes.addLast(pass);
    }
    notifyAll();
  }

  synchronized boolean hasBeforeLaunchPass(AppId app) {
    return passes.stream().anyMatch(pass -> isOf(pass, app, false) && !pass.isCancelled());
  }

  synchronized void cancel(AppId app, boolean stream) {
    for (Pass pass : passes) {
      if (isOf(pass, app, stream)) {
        pass.cancel();
      }
    }
  }

  /** Waits for a pass, which stays queued until it is removed. Null once closed and empty. */
  synchronized @Nullable Pass awaitNext() throws InterruptedException {
    while (passes.isEmpty() && !closed) {
      wait();
    }
    for (Pass pass : passes) {
      if (pass.isCancelled()) {
        return pass;
      }
    }
    return passes.peekFirst();
  }

  synchronized void remove(Pass pass) {
    passes.remove(pass);
    notifyAll();
  }

  synchronized boolean awaitEmpty(long timeoutMs) throws InterruptedException {
    long leftNs = TimeUnit.MILLISECONDS.toNanos(timeoutMs);
    while (!passes.isEmpty() && leftNs > 0) {
      long startNs = System.nanoTime();
      TimeUnit.NANOSECONDS.timedWait(this, leftNs);
      leftNs -= System.nanoTime() - startNs;
    }
    return passes.isEmpty();
  }

  /** Cancels every pass, and takes no more. */
  synchronized void close() {
    closed = true;
    passes.forEach(Pass::cancel);
    notifyAll();
  }

  /** As {@link #close}, for when no reader is left to report the passes. */
  synchronized void abandon() {
    close();
    passes.clear();
  }

  private static boolean isOf(Pass pass, AppId app, boolean stream) {
    return pass.isStream() == stream && AppIds.ORDER.compare(pass.app(), app) == 0;
  }
}
