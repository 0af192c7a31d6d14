package dev.appflow.workbench.dump;

/**
 * Picks one kind of capture out of a stream of lines, among which there may be any other kind. It
 * never throws for what a line holds: a line of its kind that it cannot use goes to {@link
 * Reading#skip}.
 */
public interface Parser<T extends Findings> {
  /** Returns whether the line is of this parser's kind, be it used or not. */
  boolean take(String line);

  /**
   * Says that the lines to come do not continue those before.
   *
   * @param title a bugreport's name for the section or service, or empty at the start of a file
   */
  default void startSection(String title) {}

  T finish();
}
