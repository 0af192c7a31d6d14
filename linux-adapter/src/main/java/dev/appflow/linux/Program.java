package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A running program, and the moment at which its launch is over. */
public final class Program implements AutoCloseable {
  /**
   * How to run a program.
   *
   * @param environment changes to this process's own; an empty value removes the variable
   * @param inheritsInput whether it reads this process's standard input, or else nothing
   * @param output takes what it writes to either stream; null to let it write to this process's
   * @param until the launch is over once a line of output has a match; needs {@code output}
   * @param timeout the launch is over after this long
   * @param endsLeftovers whether to end the processes that it leaves behind when it exits
   */
  public record Spec(
      List<String> command,
      Map<String, String> environment,
      boolean inheritsInput,
      @Nullable Consumer<String> output,
      @Nullable Pattern until,
      @Nullable Duration timeout,
      boolean endsLeftovers) {
    /** Returns this, for a program none of whose processes is to outlive its launch. */
    public Spec endingLeftovers() {
      return new Spec(command, environment, inheritsInput, output, until, timeout, true);
    }
  }

  /** What ended a launch. */
  public enum Cause {
    EXITED,
    MATCHED,
    TIMED_OUT
  }

  /**
   * The end of a launch.
   *
   * @param status the exit status, or 128 plus a fatal signal; 0 unless it exited
   * @param nanoTime when, on the clock of {@link System#nanoTime}
   */
  public record Ending(Cause cause, int status, long nanoTime) {
    /** Returns whether the program itself has ended. */
    public boolean exited() {
      return cause == Cause.EXITED;
    }
  }

  private static final int MAX_LINE_CHARS = 1 << 16;

  /** A child that was left running keeps the pipe open, so its end may never come. */
  private static final long DRAIN_MS = 200;

  private final Spec spec;
  private final Process process;
  private final Family family;
  private final long startNs = System.nanoTime();
  private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread onShutdown = new Thread(this::interrupted);

  private volatile boolean ranToItsEnd;

  private Program(Spec spec, Process process, Family family) {
    this.family = family;
    this.spec = spec;
    this.process = process;
  }

  /** Starts it. No shell reads the command. */
  public static Program start(Spec spec) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(spec.command).inheritIO();
    builder.environment().putAll(spec.environment);
    spec.environment.keySet().forEach(name -> builder.environment().remove(name, ""));
    if (!spec.inheritsInput) {
      builder.redirectInput(new File("/dev/null"));
    }
    if (spec.output != null) {
      builder.redirectOutput(Redirect.PIPE).redirectErrorStream(true);
    }
    Family family = new Family();
    builder.environment().put(Family.VARIABLE, family.mark);
    Program program = new Program(spec, builder.start(), family);
    Runtime.getRuntime().addShutdownHook(program.onShutdown);
    Thread relay = daemon(program::relayOutput);
    daemon(() -> program.watchExit(relay));
    return program;
  }

  /** Waits this long for the launch to end, and returns its end if it has. */
  public Optional<Ending> awaitLaunch(long waitNs) throws InterruptedException {
    long leftNs =
        spec.timeout == null
            ? Long.MAX_VALUE
            : spec.timeout.toNanos() - (System.nanoTime() - startNs);
    if (!ended.await(Math.min(waitNs, leftNs), NANOSECONDS) && leftNs <= waitNs) {
      end(new Ending(Cause.TIMED_OUT, 0, System.nanoTime()));
    }
    return Optional.ofNullable(ending.get());
  }

  /** Waits for the program itself to end, and returns its exit status. */
  public int awaitExit() throws InterruptedException {
    int status = process.waitFor();
    ranToItsEnd = true;
    return status;
  }

  /** Terminates the program and all that it started, unless it ran to its own end. */
  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException e) {
      return; // The JVM is shutting down, and the hook is at work.
    }
    terminate();
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  /** Ctrl-C reaches the program too, and its own handler comes first. */
  private void interrupted() {
    family.awaitEnd(handle());
    family.terminate(handle());
  }

  private void terminate() {
    Ending end = ending.get();
    boolean exited = ranToItsEnd || (end != null && end.exited());
    if (!exited || spec.endsLeftovers) {
      family.terminate(handle());
    }
  }

  private void watchExit(Thread relay) {
    try {
      int status = process.waitFor();
      Ending exit = new Ending(Cause.EXITED, status, System.nanoTime());
      relay.join(DRAIN_MS); // Its last line may be the one awaited.
      end(exit);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void relayOutput() {
    Consumer<String> output = spec.output;
    if (output == null) {
      return;
    }
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[8192];
    try (Reader reader = new InputStreamReader(process.getInputStream(), UTF_8)) {
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        String text = new String(buffer, 0, count);
        long nowNs = System.nanoTime();
        output.accept(text);
        if (ending.get() == null && completesMatch(line, text)) {
          end(new Ending(Cause.MATCHED, 0, nowNs));
        }
      }
    } catch (IOException | UncheckedIOException ignored) {
      // The program has ended, or its output has nowhere to go; it then meets a closed pipe.
    }
  }

  /** An unfinished line counts too: a prompt has no line feed. */
  private boolean completesMatch(StringBuilder line, String text) {
    Pattern until = spec.until;
    for (int i = 0; until != null && i < text.length(); i++) {
      boolean lineEnds = text.charAt(i) == '\n' || line.length() == MAX_LINE_CHARS;
      if (text.charAt(i) != '\n') {
        line.append(text.charAt(i));
      }
      if ((lineEnds || i == text.length() - 1) && until.matcher(line).find()) {
        return true;
      }
      if (lineEnds) {
        line.setLength(0);
      }
    }
    return false;
  }

  private void end(Ending first) {
    ending.compareAndSet(null, first);
    ended.countDown();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "appflow-program");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
