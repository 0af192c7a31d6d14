package dev.appflow.workbench.agent;

import dev.appflow.workbench.agent.Totals.Count;
import dev.appflow.workbench.input.InputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Semaphore;

/** Reads commands on a thread of its own, and stops the agent once the last has been obeyed. */
final class CommandReader implements Runnable {
  private static final int MAX_WAITING = 256;

  private final String file;
  private final AppNames names;
  private final Inbox inbox;
  private final AgentLog log;
  private final Totals totals;
  private final Semaphore room = new Semaphore(MAX_WAITING);

  /** Takes "-" for standard input. */
  CommandReader(String file, AppNames names, Inbox inbox, AgentLog log, Totals totals) {
    this.file = file;
    this.names = names;
    this.inbox = inbox;
    this.log = log;
    this.totals = totals;
  }

  @Override
  public void run() {
    // Opened here, since a named pipe waits for its writer.
    try (InputStream bytes = file.equals("-") ? System.in : new FileInputStream(file)) {
      CommandLines lines = new CommandLines(bytes);
      long number = 0;
      for (String line = lines.next(); line != null; line = lines.next()) {
        post(line, ++number, System.nanoTime());
      }
    } catch (IOException e) {
      inbox.post(
          unused -> {
            throw new InputException(source() + ": cannot be read (" + e.getMessage() + ")", e);
          });
    } finally {
      inbox.post(unused -> inbox.stop());
    }
  }

  private void post(String line, long number, long readNs) {
    room.acquireUninterruptibly();
    inbox.post(
        agent -> {
          room.release();
          try {
            if (line.length() > CommandLines.MAX_LENGTH || line.indexOf('\ufffd') >= 0) {
              throw new InputException("the line is too long, or is not UTF-8 text");
            }
            Command.parse(line, names).ifPresent(command -> agent.obey(command, readNs));
          } catch (InputException e) {
            totals.increment(Count.BAD_COMMANDS);
            log.warn(source() + ":" + number + ": " + e.getMessage() + "; the line is skipped");
          }
        });
  }

  private String source() {
    return file.equals("-") ? "standard input" : file;
  }
}
