package dev.appflow.workbench.dump.logcat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/**
 * Reads a line from left to right, several times faster than a regular expression. A read that does
 * not find what it must returns a dummy and spoils the cursor, so a caller reads all its fields and
 * then asks {@link #isSound} once.
 */
final class Cursor {
  private static final int MAX_DIGITS = 18;

  private String text = "";
  private int at;
  private boolean sound;

  void reset(String line, int position) {
    text = line;
    at = position;
    sound = true;
  }

  /** Goes back to try another reading. */
  void retryFrom(int position) {
    reset(text, position);
  }

  String line() {
    return text;
  }

  boolean isSound() {
    return sound;
  }

  int position() {
    return at;
  }

  boolean isAtEnd() {
    return at >= text.length();
  }

  /** Returns the next character, or 0 at the end. */
  char peek() {
    return peek(0);
  }

  char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : 0;
  }

  boolean isAtDigit() {
    return isDigit(peek());
  }

  /** Whether this comes anywhere in the rest of the line. */
  boolean sees(String wanted) {
    return text.indexOf(wanted, at) >= 0;
  }

  /** Moves past this if it comes next. */
  @CanIgnoreReturnValue
  boolean take(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  @CanIgnoreReturnValue
  boolean take(String wanted) {
    boolean found = text.startsWith(wanted, at);
    at += found ? wanted.length() : 0;
    return found;
  }

  /** Moves past this if it comes anywhere in the rest of the line. */
  boolean seek(String wanted) {
    int found = text.indexOf(wanted, at);
    at = found < 0 ? at : found + wanted.length();
    return found >= 0;
  }

  void require(boolean condition) {
    sound &= condition;
  }

  void expect(char wanted) {
    require(take(wanted));
  }

  void skip(int characters) {
    at = Math.min(at + characters, text.length());
  }

  void skipPast(char end) {
    int found = text.indexOf(end, at);
    require(found >= 0);
    at = found < 0 ? at : found + 1;
  }

  /** Returns how many there were. */
  @CanIgnoreReturnValue
  int skipSpaces() {
    int start = at;
    int end = start;
    while (end < text.length() && (text.charAt(end) == ' ' || text.charAt(end) == '\t')) {
      end++;
    }
    at = end;
    return at - start;
  }

  @CanIgnoreReturnValue
  int skipDigits() {
    int start = at;
    int end = start;
    while (end < text.length() && isDigit(text.charAt(end))) {
      end++;
    }
    at = end;
    return at - start;
  }

  /** Moves to the next space, or to the end. */
  void skipWord() {
    int space = text.indexOf(' ', at);
    at = space < 0 ? text.length() : space;
  }

  /** Reads a number that has no sign. */
  long number() {
    int start = at;
    long value = 0;
    int end = start;
    for (; end < text.length() && isDigit(text.charAt(end)); end++) {
      value = value * 10 + (text.charAt(end) - '0');
    }
    at = end;
    require(at > start && at - start <= MAX_DIGITS);
    return value;
  }

  /** Reads a number that has no sign and is at most {@code max}. */
  int count(int max) {
    long value = number();
    require(value <= max);
    return (int) value;
  }

  int count() {
    return count(Integer.MAX_VALUE);
  }

  /** Reads a number that may be negative, as a user or an oom_score_adj may. */
  int signed() {
    return take('-') ? -count(Short.MAX_VALUE) : count(Short.MAX_VALUE);
  }

  /** Reads the text before a character, and moves past that. */
  String upTo(char end) {
    int start = at;
    skipPast(end);
    return at > start ? text.substring(start, at - 1) : "";
  }

  /** Reads a Java name, with its dots. */
  String name() {
    int start = at;
    int end = start;
    while (end < text.length() && isInName(text.charAt(end))) {
      end++;
    }
    at = end;
    require(at > start);
    return text.substring(start, at);
  }

  String rest() {
    return text.substring(at).strip();
  }

  private static boolean isInName(char c) {
    return (c >= 'a' && c <= 'z') || c == '.' || (c > ' ' && Character.isJavaIdentifierPart(c));
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
