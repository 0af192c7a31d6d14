package dev.appflow.workbench.input;

import java.util.ArrayList;
import java.util.List;

/** Reads a small text file whole, in any of the encodings that tables may have. */
public final class TextFile {
  private static final int MAX_CHARS = 16 << 20;
  private static final int PIECE_CHARS = 1 << 16;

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
    // In pieces, since one builder would need three times the limit to grow to it.
    List<String> pieces = new ArrayList<>();
    StringBuilder piece = new StringBuilder();
    long chars = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      chars += line.length() + 1;
      if (chars > maxChars) {
        throw new InputException(
            source.name() + ": is over " + maxChars + " characters; is it the right file?");
      }
      if (piece.append(line).append('\n').length() > PIECE_CHARS) {
        pieces.add(piece.toString());
        piece.setLength(0);
      }
    }
    pieces.add(piece.toString());
    return String.join("", pieces);
  }
}
