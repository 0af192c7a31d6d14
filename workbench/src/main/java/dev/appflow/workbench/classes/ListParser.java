package dev.appflow.workbench.classes;

import dev.appflow.workbench.input.SkipReason;
import java.util.List;

/** Reads one kind of file, a line at a time. */
interface ListParser {
  SkipReason NOT_A_CLASS = new SkipReason("not_a_class", "not a class");
  SkipReason WILDCARD = new SkipReason("wildcard", "wildcard, which only the APK can expand");

  /** Takes what a parser finds on the present line. */
  interface Sink {
    /** Takes a class, and the apps that the line names: none if it is of the file's own app. */
    void loaded(String name, List<String> apps);

    void learned(String name, ClassFacts facts);

    void skipped(SkipReason reason);

    /** As {@link #loaded}, for text that is yet to be checked. */
    default void listed(String text, List<String> apps) {
      ClassNames.parse(text)
          .ifPresentOrElse(
              name -> loaded(name, apps),
              () -> skipped(text.contains("*") || text.contains("?") ? WILDCARD : NOT_A_CLASS));
    }
  }

  /** Takes a line that is stripped, and neither blank nor a comment. */
  void parse(String line, Sink sink);
}
