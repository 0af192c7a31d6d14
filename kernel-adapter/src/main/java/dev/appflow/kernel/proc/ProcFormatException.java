package dev.appflow.kernel.proc;

import java.io.IOException;

/** A file could be read, but is not what the kernel writes there. The message names the file. */
public final class ProcFormatException extends IOException {
  private static final long serialVersionUID = 1;

  ProcFormatException(String message) {
    super(message);
  }
}
