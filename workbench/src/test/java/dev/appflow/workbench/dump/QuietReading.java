package dev.appflow.workbench.dump;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.SkipReason;
import java.time.LocalDateTime;
import java.util.Optional;

/** Stands in for the reader, where a test feeds a parser itself. */
public final class QuietReading implements Reading {
  private boolean cutOff;

  /** Feeds the lines of a text, whose last is cut off unless it ends. */
  public void feed(String text, Parser<?> parser) {
    int whole = text.lastIndexOf('\n') + 1;
    text.substring(0, whole).lines().forEach(parser::take);
    cutOff = true;
    text.substring(whole).lines().forEach(parser::take);
  }

  @Override
  public void skip(SkipReason reason, String line) {}

  @Override
  public void note(String note) {}

  @Override
  public InputException error(String problem) {
    return new InputException(problem);
  }

  @Override
  public boolean isCutOff() {
    return cutOff;
  }

  @Override
  public Optional<LocalDateTime> capturedAt() {
    return Optional.empty();
  }
}
