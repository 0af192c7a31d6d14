package dev.appflow.workbench.agent;

import dev.appflow.workbench.agent.Totals.Count;
import dev.appflow.workbench.input.InputException;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;

/** Reads commands on a thread of its own, and stops the agent once the last has been obeyed. */
final class CommandReader implements Runnable {
  private static final int MAX_WAITING = 256;
  private static final int S_IFMT = 0xf000;
  private static final int S_IFIFO = 0x1000;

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
  @SuppressWarnings("try") // The second resource has only to be open.
  public void run() {
    // Opened here, since a named pipe waits for its writer.
    try (InputStream bytes = file.equals("-") ? System.in : new FileInputStream(file);
        Closeable unused = keepPipeOpen()) {
      CommandLines lines = new CommandLines(bytes);
      long number = 0;
      for (String line = lines.next(); line != null; line = lines.next()) {
        post(line, ++number, System.nanoTime());
      }
    } catch (IOException e) {
      inbox.post(
          agent -> {
            throw new InputException(source() + ": cannot be read (" + e.getMessage() + ")", e);
          });
    } finally {
      inbox.post(unused -> inbox.stop());
    }
  }

  /** While the agent is a writer too, a named pipe outlasts each {@code echo} into it. */
  private Closeable keepPipeOpen() {
    Path path = Path.of(file);
    // Unlike a named pipe, the one behind /dev/stdin or <(...) has no real path.
    try {
      int mode = file.equals("-") ? 0 : (int) Files.getAttribute(path.toRealPath(), "unix:mode");
      return (mode & S_IFMT) == S_IFIFO ? new FileOutputStream(file) : () -> {};
    } catch (IOException e) {
      return () -> {};
    }
  }

  private void post(String line, long number, long readNs) {
    room.acquireUninterruptibly();
    inbox.post(
        agent -> {
          room.release();
          try {
            if (line.length() > CommandLines.MAX_LENGTH) {
              throw new InputException("the line is too long");
            } else if (line.indexOf('\ufffd') >= 0) {
              throw new InputException("the line is not UTF-8 text (save the file as UTF-8)");
            }
            RegionsCommand.parse(line)
                .ifPresentOrElse(
                    agent::obey,
                    () -> Command.parse(line, names).ifPresent(it -> agent.obey(it, readNs)));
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
