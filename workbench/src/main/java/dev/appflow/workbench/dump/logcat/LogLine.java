package dev.appflow.workbench.dump.logcat;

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

  private static final int MAX_UID_LENGTH = 16;

  // Columns of "12-31 23:59:59.999  1234  5678 I Tag".
  private static final int USUAL_PID_END = 24;
  private static final int USUAL_TAG_START = 33;

  private final Cursor in = new Cursor();
  private final Cursor timeCursor = new Cursor();
  private final Stamp stamp = new Stamp();
  private String text = "";
  private Layout layout = Layout.PLAIN;
  private int tagStart;
  private int tagEnd;
  private boolean fromKernel;
  private boolean timeIsRead;

  /** Returns whether the line starts with a header. If not, the other methods mean nothing. */
  boolean scan(String line) {
    text = line;
    timeIsRead = !isUsualThreadtime(line);
    layout = Layout.PLAIN;
    if (timeIsRead) {
      return scanAnyLayout();
    }
    fromKernel = line.charAt(USUAL_PID_END - 1) == '0' && line.charAt(USUAL_PID_END - 2) == ' ';
    in.reset(line, USUAL_TAG_START);
    return scanTagAndColon();
  }

  Layout layout() {
    return layout;
  }

  Stamp stamp() {
    if (!timeIsRead) {
      timeIsRead = true;
      timeCursor.reset(text, 0);
      stamp.scan(timeCursor);
    }
    return stamp;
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

  /** Most lines are in logcat's default layout and are passed over, so their time is not read. */
  private static boolean isUsualThreadtime(String line) {
    return line.length() > USUAL_TAG_START
        && line.charAt(2) == '-'
        && line.charAt(8) == ':'
        && line.charAt(14) == '.'
        && Cursor.isDigit(line.charAt(USUAL_PID_END - 1))
        && line.charAt(USUAL_PID_END) == ' '
        && Cursor.isDigit(line.charAt(USUAL_TAG_START - 4))
        && line.charAt(USUAL_TAG_START - 3) == ' '
        && isLevel(line.charAt(USUAL_TAG_START - 2))
        && line.charAt(USUAL_TAG_START - 1) == ' ';
  }

  private boolean scanAnyLayout() {
    in.reset(text, 0);
    in.skipSpaces();
    fromKernel = false;
    if (in.isAtDigit()) {
      return stamp.scan(in) && scanAfterTime();
    }
    if (in.peek() == '[' || in.peek() == '<') {
      int start = in.position();
      return scanDmesg() || scanLong(start);
    }
    stamp.clear();
    return scanBrief();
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
    if (!stamp.scan(in) || !text.stripTrailing().endsWith(" ]")) {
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
    if (!stamp.scan(in) || stamp.clock() != Stamp.Clock.SECONDS || !in.take(']')) {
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
