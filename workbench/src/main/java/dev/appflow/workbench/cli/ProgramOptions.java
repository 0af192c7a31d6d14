package dev.appflow.workbench.cli;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.linux.Program;
import dev.appflow.workbench.input.InputException;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags of the commands that start a program, which say when its launch is over. */
final class ProgramOptions {
  private static final int SIGNALLED = 128;

  /** Work with processes and files, whose failures have messages fit to show. */
  interface Work<T> {
    T run() throws IOException, InterruptedException;
  }

  /** From the program's name on, every word is the program's, even if the -- was left out. */
  static final class RestOfLine implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> words, ArgSpec argument, CommandSpec unused) {
      List<String> command = new ArrayList<>();
      while (!words.isEmpty()) {
        command.add(words.pop());
      }
      argument.setValue(command);
    }
  }

  @Option(
      names = "--until",
      paramLabel = "REGEX",
      description = "The launch is over when a line of output matches. Default: when it exits.")
  private @Nullable String until;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = SecondsConverter.class,
      description = "The launch is over after this long. Default: no limit.")
  private @Nullable Duration timeout;

  @Option(names = "--ignore-failure", description = "Accept an exit status other than 0.")
  private boolean ignoreFailure;

  static <T> T attempt(Work<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw new UncheckedIOException(String.valueOf(e.getMessage()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException("interrupted", new IOException(e));
    }
  }

  /** Returns the name under which a command is recorded and looked up by default. */
  static String nameOf(List<String> command) {
    return new File(command.get(0)).getName();
  }

  static Consumer<String> relayTo(PrintWriter writer) {
    return text -> {
      writer.print(text);
      if (writer.checkError()) {
        throw new UncheckedIOException(new IOException("the reader has gone"));
      }
    };
  }

  boolean isGiven() {
    return until != null || timeout != null || ignoreFailure;
  }

  boolean watchesOutput() {
    return until != null;
  }

  Program.Spec spec(
      List<String> command, boolean inheritsInput, @Nullable Consumer<String> output) {
    Executables.check(command.get(0));
    if (timeout != null && timeout.isZero()) {
      throw new InputException("--timeout is 0; give a time, or leave it out for no limit");
    }
    // The launcher changes the locale for Java's sake; the program gets the caller's.
    String callersLocale = System.getProperty("appflow.callersLcAll");
    Map<String, String> environment =
        callersLocale == null ? Map.of() : Map.of("LC_ALL", callersLocale);
    return new Program.Spec(command, environment, inheritsInput, output, pattern(), timeout, false);
  }

  /** Throws if the program failed, or never printed what --until waits for. */
  void check(List<String> command, Program.Ending ending) throws IOException {
    checkStatus(command, ending.status());
    if (until != null && ending.cause() != Program.Cause.MATCHED) {
      throw new IOException(
          "%s %s before printing a line that matches --until %s"
              .formatted(
                  nameOf(command), ending.exited() ? "exited" : "reached --timeout", quote(until)));
    }
  }

  void checkStatus(List<String> command, int status) throws IOException {
    if (status != 0 && !ignoreFailure) {
      throw new IOException(
          status > SIGNALLED
              ? "%s was ended by signal %d".formatted(nameOf(command), status - SIGNALLED)
              : "%s exited with status %d; give --ignore-failure if that is normal"
                  .formatted(nameOf(command), status));
    }
  }

  private @Nullable Pattern pattern() {
    try {
      return until == null ? null : Pattern.compile(until);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          "--until %s is not a regular expression (%s); escape what is meant as text"
              .formatted(quote(e.getPattern()), e.getDescription()),
          e);
    }
  }
}
