package dev.appflow.workbench.dump.logcat;

import java.time.DateTimeException;
import java.time.LocalDate;

/** Finds the time, tag and message of a line, in whichever layout it is. One serves every line. */
final class LogLine {
  enum Layout {
    /** The layouts of logcat that put the message on the header's line. */
    PLAIN,

    /** The header of {@code -v long}, whose message follows on lines of its own. */
    LONG,

    /** Android Studio's, which indent the later lines of a message. */
    STUDIO,

    DMESG
  }

  enum Clock {
    NONE,
    DATE,
    DATE_WITHOUT_YEAR,

    /** Since 1970 or since the boot. */
    SECONDS
  }

  private static final int MAX_UID_LENGTH = 16;

  private final Cursor in = new Cursor();
  private String text = "";
  private Layout layout = Layout.PLAIN;
  private Clock clock = Clock.NONE;
  private int year;
  private int month;
  private int day;
  private long millis;
  private int tagStart;
  private int tagEnd;
  private boolean fromKernel;

  /** Returns whether the line starts with a header. If not, the other methods mean nothing. */
  boolean scan(String line) {
    text = line;
    in.reset(line, 0);
    in.skipSpaces();
    layout = Layout.PLAIN;
    fromKernel = false;
    if (in.isAtDigit()) {
      return scanTime() && scanAfterTime();
    }
    if (in.peek() == '[' || in.peek() == '<') {
      int start = in.position();
      return scanDmesg() || scanLong(start);
    }
    clock = Clock.NONE;
    return scanBrief();
  }

  Layout layout() {
    return layout;
  }

  Clock clock() {
    return clock;
  }

  /** Returns the cursor, at the start of the message. */
  Cursor message() {
    return in;
  }

  char tagInitial() {
    return tagEnd > tagStart ? text.charAt(tagStart) : 0;
  }

  boolean hasTag(String tag) {
    return tagEnd - tagStart == tag.length() && text.startsWith(tag, tagStart);
  }

  /** Whether the tag starts with {@code am_} or {@code wm_}. */
  boolean isActivityEvent() {
    char initial = tagInitial();
    return (initial == 'a' || initial == 'w') && text.startsWith("m_", tagStart + 1);
  }

  /** Returns the rest of such a tag. */
  String activityEvent() {
    return text.substring(tagStart + 3, tagEnd);
  }

  /** Whether the layout shows a pid of 0. */
  boolean isFromKernel() {
    return fromKernel;
  }

  /** Returns the time, in {@link Years#TEMPLATE} if it has no year, or -1 for no such date. */
  long timeMs() {
    if (clock == Clock.SECONDS) {
      return millis < Event.MAX_TIME_MS ? millis : -1;
    }
    try {
      LocalDate date = LocalDate.of(clock == Clock.DATE ? year : Years.TEMPLATE, month, day);
      // West of Greenwich, a clock that was never set starts on the last day of 1969.
      long timeMs = Math.max(date.toEpochDay(), 0) * Years.DAY_MS + millis;
      return timeMs < Event.MAX_TIME_MS ? timeMs : -1;
    } catch (DateTimeException e) {
      return -1;
    }
  }

  private boolean scanTime() {
    long first = in.number();
    long seconds = first;
    clock = Clock.SECONDS;
    if (in.take('-')) {
      int second = in.count(31);
      clock = in.take('-') ? Clock.DATE : Clock.DATE_WITHOUT_YEAR;
      in.require(first <= 9999);
      year = (int) first;
      month = clock == Clock.DATE ? second : year;
      day = clock == Clock.DATE ? in.count(31) : second;
      in.expect(' ');
      seconds = in.count(23) * 3600L;
      in.expect(':');
      seconds += in.count(59) * 60L;
      in.expect(':');
      seconds += in.count(60);
    }
    in.expect('.');
    int fraction = (in.peek(0) - '0') * 100 + (in.peek(1) - '0') * 10 + (in.peek(2) - '0');
    in.require(in.skipDigits() >= 3 && seconds < Long.MAX_VALUE / 1000);
    millis = seconds * 1000 + fraction;
    if (in.peek() == ' ' && (in.peek(1) == '+' || in.peek(1) == '-')) {
      in.skip(2);
      in.require(in.skipDigits() == 4);
    }
    return in.isSound();
  }

  private boolean scanAfterTime() {
    in.take(':');
    if (in.skipSpaces() == 0) {
      return false;
    }
    if (in.peek(1) == '/') {
      return scanBrief();
    }
    int start = in.position();
    if (in.skipDigits() > 0 && in.take('-')) {
      return in.skipDigits() > 0 && scanStudio();
    }
    in.retryFrom(start);
    return scanThreadtime(start) || scanThreadtime(afterUid(start));
  }

  /** A uid is a number or a name; before Android 9 a colon follows it, and maybe no space. */
  private int afterUid(int start) {
    int end = start;
    while (end < text.length() && end - start < MAX_UID_LENGTH && text.charAt(end) != ' ') {
      if (text.charAt(end++) == ':') {
        break;
      }
    }
    return end;
  }

  private boolean scanThreadtime(int start) {
    in.retryFrom(start);
    in.skipSpaces();
    fromKernel = in.peek() == '0';
    if (in.skipDigits() == 0 || in.skipSpaces() == 0 || in.skipDigits() == 0) {
      return false;
    }
    if (in.skipSpaces() == 0 || !isLevel(in.peek()) || in.peek(1) != ' ') {
      return false;
    }
    in.skip(2);
    return scanTagAndColon();
  }

  private boolean scanTagAndColon() {
    tagStart = in.position();
    in.skipPast(':');
    endTag(in.position() - 1);
    in.take(' ');
    return in.isSound();
  }

  /** As in {@code I/Tag( 123): }, which {@code -v time} also has. */
  private boolean scanBrief() {
    if (!isLevel(in.peek()) || in.peek(1) != '/') {
      return false;
    }
    in.skip(2);
    tagStart = in.position();
    int close = text.indexOf("):", tagStart);
    int open = close < 0 ? -1 : text.lastIndexOf('(', close);
    if (open < tagStart || !Cursor.isDigit(text.charAt(close - 1))) {
      return scanBareTag();
    }
    int colon = text.indexOf(": ", tagStart);
    if (colon >= 0 && colon < open) {
      return scanBareTag();
    }
    endTag(open);
    fromKernel = text.startsWith(" 0", close - 2);
    in.retryFrom(close + 2);
    in.take(' ');
    return true;
  }

  /** As in {@code I/Tag: }. With so little to go by, "I/O wait: 3" must not pass. */
  private boolean scanBareTag() {
    if (!scanTagAndColon()) {
      return false;
    }
    int space = text.indexOf(' ', tagStart);
    return tagEnd - tagStart != 1 && (space < 0 || space >= tagEnd);
  }

  private boolean scanStudio() {
    layout = Layout.STUDIO;
    if (in.take('/')) {
      in.skipWord();
      in.skipSpaces();
      boolean tagged = isLevel(in.peek()) && in.peek(1) == '/';
      in.skip(2);
      return tagged && scanTagAndColon();
    }
    in.skipSpaces();
    tagStart = in.position();
    in.skipWord();
    tagEnd = in.position();
    // The package's column may be hidden, and a tag may have spaces.
    while (in.skipSpaces() > 0) {
      if (isLevel(in.peek()) && in.peek(1) <= ' ') {
        in.skip(1);
        in.skipSpaces();
        return true;
      }
      in.skipWord();
    }
    return false;
  }

  private boolean scanLong(int start) {
    layout = Layout.LONG;
    in.retryFrom(start);
    in.expect('[');
    in.skipSpaces();
    if (!scanTime() || !text.stripTrailing().endsWith(" ]")) {
      return false;
    }
    int slash = text.indexOf('/', in.position());
    if (slash < 0 || !isLevel(text.charAt(slash - 1))) {
      return false;
    }
    tagStart = slash + 1;
    endTag(text.lastIndexOf(']'));
    return true;
  }

  private boolean scanDmesg() {
    layout = Layout.DMESG;
    if (in.take('<')) {
      in.skipPast('>');
    }
    in.expect('[');
    in.skipSpaces();
    if (!scanTime() || clock != Clock.SECONDS || !in.take(']')) {
      return false;
    }
    tagStart = in.position();
    tagEnd = tagStart;
    return true;
  }

  private void endTag(int end) {
    tagEnd = end;
    while (tagEnd > tagStart && text.charAt(tagEnd - 1) == ' ') {
      tagEnd--;
    }
  }

  private static boolean isLevel(char c) {
    return switch (c) {
      case 'V', 'D', 'I', 'W', 'E', 'F', 'A' -> true;
      default -> false;
    };
  }
}
