package dev.appflow.workbench.model;

import dev.appflow.api.internal.StoredFormat;
import dev.appflow.workbench.input.InputException;

/** The cause of an {@link InputException} for a file that a later release wrote. */
public final class LaterFormatException extends Exception {
  private LaterFormatException() {}

  /** Takes the words of {@link StoredFormat#tooLate}. */
  public static InputException refuse(String file, String problem) {
    return new InputException(
        file + ": " + problem + "; use a later AppFlow", new LaterFormatException());
  }

  public static boolean caused(InputException e) {
    return e.getCause() instanceof LaterFormatException;
  }
}
