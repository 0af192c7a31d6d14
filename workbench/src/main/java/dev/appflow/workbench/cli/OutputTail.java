package dev.appflow.workbench.cli;

/** The end of what a silenced program wrote, kept in case it fails. Thread-safe. */
final class OutputTail {
  private static final int MAX_CHARS = 2000;

  private final StringBuilder tail = new StringBuilder();

  synchronized void add(String text) {
    tail.append(text).delete(0, Math.max(0, tail.length() - MAX_CHARS));
  }

  /** Returns what has come since the last call. */
  synchronized String take() {
    String text = tail.toString();
    tail.setLength(0);
    return text;
  }
}
