package dev.appflow.android;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A bounded queue with one reader. Writers never wait for room, and can wake it without a lock. */
final class Inbox<T> {
  private final BlockingQueue<T> queue;
  private final AtomicBoolean woken = new AtomicBoolean();
  private volatile @Nullable Thread reader;

  Inbox(int capacity) {
    queue = new ArrayBlockingQueue<>(capacity);
  }

  /** Returns false if it is full. */
  boolean offer(T message) {
    boolean taken = queue.offer(message);
    wake();
    return taken;
  }

  @Nullable T poll() {
    return queue.poll();
  }

  /** Neither waits nor allocates. */
  void wake() {
    woken.set(true);
    LockSupport.unpark(reader);
  }

  /** Sleeps until there is news, or for this long. Time in suspend does not count. */
  void await(long timeoutMs) {
    reader = Thread.currentThread();
    // The flag is needed: any lock that the reader has waited for may have used up the permit.
    if (!woken.getAndSet(false) && timeoutMs > 0) {
      LockSupport.parkNanos(this, TimeUnit.MILLISECONDS.toNanos(timeoutMs));
    }
  }
}
