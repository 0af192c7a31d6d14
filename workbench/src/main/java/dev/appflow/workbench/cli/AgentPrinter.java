package dev.appflow.workbench.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.PrintWriter;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Words and prints lines on a thread of its own, so that a slow reader holds up nothing else. */
final class AgentPrinter {
  private static final int MAX_WAITING = 2048;

  private final PrintWriter writer;
  private final Runnable onClosed;
  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  private final AtomicLong dropped = new AtomicLong();
  private final CountDownLatch finished = new CountDownLatch(1);

  private AgentPrinter(PrintWriter writer, Runnable onClosed) {
    this.writer = writer;
    this.onClosed = onClosed;
  }

  /** Starts one that runs {@code onClosed} whenever a line cannot be written. */
  static AgentPrinter start(PrintWriter writer, Runnable onClosed) {
    AgentPrinter printer = new AgentPrinter(writer, onClosed);
    Thread thread = new Thread(printer::printUntilFinished, "appflow-log");
    thread.setDaemon(true);
    thread.start();
    return printer;
  }

  /** Prints a line, or drops it if the reader is far behind. */
  void offer(Supplier<String> line) {
    if (tasks.size() < MAX_WAITING) {
      print(line);
    } else {
      dropped.incrementAndGet();
    }
  }

  void print(Supplier<String> line) {
    tasks.add(
        () -> {
          try {
            writer.println(Terminal.printable(line.get()));
          } catch (RuntimeException e) {
            // One line that cannot be worded must not leave the agent acting with no log.
            dropped.incrementAndGet();
          }
        });
  }

  long droppedLines() {
    return dropped.get();
  }

  /** Waits until every line has been written. */
  void finish() {
    tasks.add(finished::countDown);
    Uninterruptibles.awaitUninterruptibly(finished);
  }

  private void printUntilFinished() {
    try {
      while (finished.getCount() > 0) {
        Uninterruptibles.takeUninterruptibly(tasks).run();
        if (writer.checkError()) { // It flushes, too.
          onClosed.run();
        }
      }
    } finally {
      finished.countDown();
    }
  }
}
