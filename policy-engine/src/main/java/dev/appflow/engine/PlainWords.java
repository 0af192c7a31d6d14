package dev.appflow.engine;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.Set;

/**
 * Keeps of free text only what cannot be a name: its leading clauses, for as long as each is all
 * plain words and whole numbers. A path may hold spaces, so a clause is never kept in part.
 */
final class PlainWords {
  private static final String REMOVED = "[removed]";
  private static final String WORD = "[A-Z]?[a-z]+([_'-][a-z]+)*|-?[0-9]+";
  private static final String JAVA_EXCEPTION = "java(\\.[a-z]+)+\\.[A-Z][A-Za-z]*(Exception|Error)";
  private static final CharMatcher CLAUSE_END = CharMatcher.anyOf(":;,");
  private static final Splitter WORDS = Splitter.on(CharMatcher.anyOf(" ()")).omitEmptyStrings();

  private PlainWords() {}

  /** Some names, such as "android", look like words; those given here are not taken for any. */
  static String keep(String text, Set<String> names) {
    int kept = 0;
    while (kept < text.length()) {
      int mark = CLAUSE_END.indexIn(text, kept);
      int end = mark < 0 ? text.length() : mark;
      String clause = text.substring(kept, end);
      if (clause.trim().matches(JAVA_EXCEPTION)) {
        // An exception's message can be anything, plain words included.
        return mark < 0 ? text : text.substring(0, end + 1) + " " + REMOVED;
      }
      if (names.contains(clause.trim())
          || !WORDS.splitToList(clause).stream()
              .allMatch(word -> word.matches(WORD) && !names.contains(word))) {
        return kept == 0 ? REMOVED : text.substring(0, kept) + " " + REMOVED;
      }
      kept = end + 1;
    }
    return text;
  }
}
