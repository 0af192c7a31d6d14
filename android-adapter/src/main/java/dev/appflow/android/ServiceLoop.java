package dev.appflow.android;

import static com.google.common.base.Preconditions.checkNotNull;

import dev.appflow.engine.EventJournal;
import dev.appflow.kernel.sys.SystemCalls;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The service's thread, and the ways to reach it. Callbacks are queued, and are lost if the queue
 * fills. Changes of flags and users must not be; they are rare, and are kept apart.
 */
final class ServiceLoop {
  static final int QUEUE_CAPACITY = 512;
  private static final int MAX_REQUESTS = 8;
  private static final int LOG_BYTES = 1 << 20;

  /** Work for the service's thread whose caller waits for the answer. */
  interface Request<T> {
    T run(Supervisor supervisor, Environment env) throws Exception;
  }

  interface Order {
    void run(Supervisor supervisor) throws Exception;
  }

  final Health health;
  final ScoreBoard board;
  private final Device device;
  private final Inbox<Consumer<Supervisor>> inbox = new Inbox<>(QUEUE_CAPACITY);
  private final BlockingQueue<Runnable> requests = new ArrayBlockingQueue<>(MAX_REQUESTS);
  private final Queue<Consumer<Supervisor>> userChanges = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean flagsChanged = new AtomicBoolean();
  private final AtomicReference<@Nullable Throwable> outsideFault = new AtomicReference<>();
  private volatile @Nullable Thread thread;
  private volatile boolean closed;

  // Set as the thread starts, and read by no other.
  private @Nullable Environment env;
  private @Nullable Supervisor supervisor;

  ServiceLoop(Device device) {
    this.device = device;
    health = new Health(device);
    board = new ScoreBoard(device::uptimeMs, inbox::wake, health);
  }

  void start(DevicePaths paths, Supplier<@Nullable SystemCalls> calls) {
    thread =
        Threads.start(
            "appflow",
            () -> run(paths, calls.get()),
            cause -> {
              board.withdraw();
              health.note("the service's thread has ended", cause);
            });
  }

  void post(Consumer<Supervisor> callback) {
    health.count(Counter.CALLBACKS);
    if (!inbox.offer(callback)) {
      health.count(Counter.DROPPED_CALLBACKS);
      board.withdraw();
      if (outsideFault.get() == null) {
        fail(new IllegalStateException("the queue was full, and callbacks were lost"));
      }
    }
  }

  /** Reports a fault on another thread. */
  void fail(Throwable cause) {
    board.withdraw();
    outsideFault.compareAndSet(null, cause);
    inbox.wake();
  }

  void userChanged(Consumer<Supervisor> change) {
    userChanges.add(change);
    inbox.wake();
  }

  void flagsChanged() {
    flagsChanged.set(true);
    inbox.wake();
  }

  /**
   * Runs a request once all that came before it has been dealt with.
   *
   * @throws TimeoutException if it is not done in time. It may still be run later
   */
  <T> T ask(long timeoutMs, Request<T> request) throws ExecutionException, TimeoutException {
    FutureTask<T> task =
        new FutureTask<>(() -> request.run(checkNotNull(supervisor), checkNotNull(env)));
    Thread running = thread;
    if (running == null || !running.isAlive() || !requests.offer(task)) {
      throw new TimeoutException();
    }
    inbox.wake();
    try {
      return task.get(timeoutMs, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new TimeoutException();
    }
  }

  /** As {@link #ask}, for work with no answer. */
  void tell(long timeoutMs, Order order) throws ExecutionException, TimeoutException {
    ask(
        timeoutMs,
        (current, unused) -> {
          order.run(current);
          return true;
        });
  }

  /** Returns where the thread is, for when it does not answer. */
  StackTraceElement[] stackTrace() {
    Thread running = thread;
    return running == null ? new StackTraceElement[0] : running.getStackTrace();
  }

  /** Returns the device to stock behaviour, saves, and waits for the thread to end. */
  void close() throws InterruptedException {
    closed = true;
    inbox.wake();
    Thread running = thread;
    if (running != null) {
      running.join();
    }
  }

  private void run(DevicePaths paths, @Nullable SystemCalls calls) {
    Consumer<Consumer<Session>> toSession = work -> post(current -> current.ifRunning(work));
    env =
        new Environment(
            device, paths, calls, board, health, new EventJournal(LOG_BYTES), toSession);
    Supervisor created = new Supervisor(env);
    supervisor = created;
    while (!closed) {
      try {
        step(created);
      } catch (Throwable fault) {
        created.fault(fault);
      }
    }
    created.close();
  }

  private void step(Supervisor current) throws Throwable {
    // Taken first, so that it is run only after all that was posted before it.
    Runnable request = requests.peek();
    takeInChanges(current);
    long dueMs = current.runTimers();
    Consumer<Supervisor> callback = inbox.poll();
    if (callback != null) {
      callback.accept(current);
    } else if (request != null) {
      requests.remove().run();
    } else {
      long nowMs = device.elapsedMs();
      inbox.await(Math.max(dueMs, nowMs) - nowMs);
    }
  }

  private void takeInChanges(Supervisor current) throws Throwable {
    Throwable fault = board.takeFault();
    fault = fault != null ? fault : outsideFault.getAndSet(null);
    if (fault != null) {
      throw fault;
    }
    if (flagsChanged.getAndSet(false)) {
      current.reset("flags changed");
    }
    while (!userChanges.isEmpty()) {
      userChanges.remove().accept(current);
    }
  }
}
