package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
   */
  public record Spec(
      List<String> command,
      Map<String, String> environment,
      boolean inheritsInput,
      @Nullable Consumer<String> output,
      @Nullable Pattern until,
      @Nullable Duration timeout) {
    Spec startedBy(List<String> prefix) {
      List<String> whole = Stream.concat(prefix.stream(), command.stream()).toList();
      return new Spec(whole, environment, inheritsInput, output, until, timeout);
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
  private static final long GRACE_NS = SECONDS.toNanos(3);
  private static final long POLL_NS = 2_000_000;

  /** A child that was left running keeps the pipe open, so its end may never come. */
  private static final long DRAIN_MS = 200;

  private final Spec spec;
  private final Process process;
  private final long startNs = System.nanoTime();
  private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread onShutdown = new Thread(this::terminate);

  private Program(Spec spec, Process process) {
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
    Program program = new Program(spec, builder.start());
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
    return process.waitFor();
  }

  /** If the program is still running, terminates it and its descendants. */
  @Override
  public void close() {
    terminate();
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException ignored) {
      // The JVM is already shutting down.
    }
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  private void terminate() {
    if (!process.isAlive()) {
      return;
    }
    // A handle knows its process's start time, so a reused pid is not signalled.
    List<ProcessHandle> family = Stream.concat(process.descendants(), Stream.of(handle())).toList();
    family.forEach(ProcessHandle::destroy);
    if (!awaitEnd(family)) {
      family.forEach(ProcessHandle::destroyForcibly);
      awaitEnd(family);
    }
  }

  private static boolean awaitEnd(List<ProcessHandle> family) {
    long sinceNs = System.nanoTime();
    while (family.stream().anyMatch(Program::isRunning)) {
      if (System.nanoTime() - sinceNs > GRACE_NS) {
        return false;
      }
      LockSupport.parkNanos(POLL_NS);
    }
    return true;
  }

  /** An orphan stays a zombie where the first process reaps none, as in many containers. */
  private static boolean isRunning(ProcessHandle process) {
    try {
      return process.isAlive() && !ProcFiles.state((int) process.pid()).equals("Z");
    } catch (IOException e) {
      return false;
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
    } catch (IOException ignored) {
      // The pipe was closed as the program ended.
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
