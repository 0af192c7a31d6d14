package dev.appflow.kernel.reclaim;

import dev.appflow.proto.Decision;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Hands decisions to the executor's thread. Its monitor is never held across a system call. */
final class Inbox {
  private Requests requests = new Requests();
  private boolean working = true;
  private boolean closed;
  private boolean ended;

  synchronized boolean add(Decision decision, long nowMs) {
    boolean taken = (closed ? new Requests() : requests).add(decision, nowMs);
    if (taken) {
      notifyAll();
    }
    return taken;
  }

  /**
   * Returns what has come, after waiting for it no longer than this; or null once closed. {@link
   * Long#MAX_VALUE} sets no timer.
   */
  @SuppressWarnings("WaitNotInLoop") // Waking early costs one step that finds nothing due.
  synchronized @Nullable Requests take(long timeoutMs) throws InterruptedException {
    if (timeoutMs > 0 && !closed && !requests.needAction()) {
      working = false;
      notifyAll();
      wait(timeoutMs == Long.MAX_VALUE ? 0 : timeoutMs);
      working = true;
    }
    Requests taken = requests;
    requests = new Requests();
    return closed ? null : taken;
  }

  synchronized boolean awaitIdle(long timeoutMs) throws InterruptedException {
    long startNs = System.nanoTime();
    while (!ended && (working || closed || requests.needAction())) {
      long leftNs = TimeUnit.MILLISECONDS.toNanos(timeoutMs) - (System.nanoTime() - startNs);
      if (leftNs <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, leftNs);
    }
    return true;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** Says that the thread has done its last work. */
  synchronized void end() {
    ended = true;
    close();
  }
}
