package dev.appflow.workbench.input;

/** Reads a small text file whole, in any of the encodings that tables may have. */
public final class TextFile {
  private static final int MAX_CHARS = 16 << 20;

  private TextFile() {}

  /** Returns the text with every line ended by LF. */
  public static String read(String file) {
    try (Source source = Source.open(file)) {
      return read(source, MAX_CHARS);
    }
  }

  /** As above, for a source that nothing has been read from, and with a limit of its own. */
  public static String read(Source source, int maxChars) {
    Lines lines = new Lines(source, null, new ReadLog());
    StringBuilder text = new StringBuilder();
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (text.append(line).append('\n').length() > maxChars) {
        throw new InputException(
            source.name() + ": is over " + maxChars + " characters; is it the right file?");
      }
    }
    return text.toString();
  }
}
