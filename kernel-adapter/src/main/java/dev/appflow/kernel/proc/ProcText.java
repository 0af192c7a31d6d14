package dev.appflow.kernel.proc;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * A cursor over the lines of one file, in a buffer that is reused. It allocates nothing for text as
 * the kernel writes it, and also reads copies with CRLF, a byte-order mark or UTF-16.
 */
final class ProcText {
  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_QUOTED_BYTES = 60;

  private byte[] bytes = new byte[8192];
  private String fileName = "";
  private int length;
  private byte lineBreak;
  private int lineNumber;
  private int lineStart;
  private int lineEnd;
  private int position;

  /** Reads the rest of the file, and goes to before its first line. */
  void load(String name, RandomAccessFile file) throws IOException {
    fileName = name;
    length = 0;
    // A short read is not the end: the kernel gives long files a page at a time.
    for (int count = 0; count >= 0; count = file.read(bytes, length, bytes.length - length)) {
      length += count;
      if (length >= MAX_BYTES) {
        throw notA("file of the kernel's", "it is over 8 MiB");
      } else if (length == bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * length);
      }
    }
    if (length >= 2 && (bytes[0] <= 0 || bytes[1] == 0)) {
      decode();
    }
    // CR alone ends lines only where nothing else does: a process can put one into its name.
    lineBreak = '\n';
    if (endOfLine(0) == length) {
      lineBreak = '\r';
    }
    lineNumber = 0;
    lineEnd = -1;
  }

  /** Moves to the first word of the next line, and returns false if there is none. */
  boolean nextLine() {
    if (lineEnd + 1 >= length) {
      return false;
    }
    lineStart = lineEnd + 1;
    lineEnd = endOfLine(lineStart);
    lineNumber++;
    position = lineStart;
    skipBlanks();
    return true;
  }

  /** Returns whether the file ends within this line, whose last word may then be incomplete. */
  boolean isCutOff() {
    return lineEnd == length;
  }

  boolean atEndOfLine() {
    return position == lineEnd;
  }

  boolean atDigit() {
    return position < lineEnd && bytes[position] >= '0' && bytes[position] <= '9';
  }

  /** Moves past this text and the blanks after it, if it comes next. */
  boolean take(String prefix) {
    if (!comesNext(prefix)) {
      return false;
    }
    position += prefix.length();
    skipBlanks();
    return true;
  }

  /** As {@link #take}, but not where the text only begins a longer word. */
  boolean takeWord(String word) {
    return comesNext(word) && endsWord(position + word.length()) && take(word);
  }

  boolean comesNext(String prefix) {
    int count = prefix.length();
    if (count > lineEnd - position) {
      return false;
    }
    for (int i = 0; i < count; i++) {
      if (bytes[position + i] != prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  void skipWord() {
    while (!endsWord(position)) {
      position++;
    }
    skipBlanks();
  }

  /** Returns the next word. It allocates, so it is for files that are seldom read. */
  String word() {
    int start = position;
    skipWord();
    return new String(bytes, start, position - start, UTF_8).replace('\u00a0', ' ').trim();
  }

  /** Reads a word of decimal digits. */
  @CanIgnoreReturnValue
  long number(long max) throws ProcFormatException {
    int start = position;
    long value = 0;
    for (; atDigit(); position++) {
      int digit = bytes[position] - '0';
      if (value > Long.MAX_VALUE / 10 || value * 10 > max - digit) {
        throw badLine("the number is too large");
      }
      value = value * 10 + digit;
    }
    if (position == start || !endsWord(position)) {
      throw badLine("expected a whole number in plain digits");
    }
    skipBlanks();
    return value;
  }

  ProcFormatException badLine(String problem) {
    String line =
        new String(bytes, lineStart, Math.min(lineEnd - lineStart, MAX_QUOTED_BYTES), UTF_8);
    return new ProcFormatException(
        fileName + ":" + lineNumber + ": " + problem + ": '" + line.trim() + "'");
  }

  ProcFormatException repeated() {
    return badLine("this comes a second time; keep one dump to a file");
  }

  ProcFormatException notA(String kind, String evidence) {
    return new ProcFormatException(
        fileName + ": is not a whole " + kind + ": " + (length == 0 ? "it is empty" : evidence));
  }

  private int endOfLine(int from) {
    byte[] text = bytes;
    int end = from;
    while (end < length && text[end] != lineBreak) {
      end++;
    }
    return end;
  }

  private boolean endsWord(int index) {
    return index == lineEnd || blankBytes(index) > 0;
  }

  private void skipBlanks() {
    while (position < lineEnd && blankBytes(position) > 0) {
      position += blankBytes(position);
    }
  }

  /** Text that was copied from a web page has no-break spaces, of two bytes each. */
  private int blankBytes(int index) {
    byte first = bytes[index];
    if (first == ' ' || first == '\t' || first == '\r') {
      return 1;
    }
    return first == (byte) 0xc2 && index + 1 < lineEnd && bytes[index + 1] == (byte) 0xa0 ? 2 : 0;
  }

  private void decode() {
    Charset charset = UTF_8;
    if (bytes[0] == 0 || bytes[0] == (byte) 0xfe) {
      charset = UTF_16BE;
    } else if (bytes[1] == 0 || bytes[0] == (byte) 0xff) {
      charset = UTF_16LE;
    }
    byte[] plain = new String(bytes, 0, length, charset).replace("\ufeff", "").getBytes(UTF_8);
    length = plain.length;
    bytes = Arrays.copyOf(plain, Math.max(bytes.length, length + 1));
  }
}
