package dev.appflow.workbench.dump;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.SkipReason;
import java.time.LocalDateTime;
import java.util.Optional;

/** What a parser may ask of, and tell, the reader that feeds it. */
public interface Reading {
  /** Counts the current line as left out. */
  void skip(SkipReason reason, String line);

  /** Records an assumption, once however often it is made. */
  void note(String note);

  /** Returns the error for a limit that the current line passes. */
  InputException error(String problem);

  /**
   * Whether the current line is a file's last and has no line end, so that it may be incomplete.
   */
  boolean isCutOff();

  /** The device's wall clock in the latest bugreport header so far. */
  Optional<LocalDateTime> capturedAt();
}
