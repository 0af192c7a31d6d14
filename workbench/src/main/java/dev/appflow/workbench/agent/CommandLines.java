package dev.appflow.workbench.agent;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Hands over each line of a pipe or file as soon as it ends. {@code Lines} would read ahead. */
final class CommandLines {
  /** A longer line is cut to one character more than this. */
  static final int MAX_LENGTH = 65_536;

  private final Reader text;
  private final StringBuilder line = new StringBuilder();
  private boolean afterCarriageReturn;

  /** Waits for the first two bytes, which tell UTF-16 from UTF-8. */
  CommandLines(InputStream source) throws IOException {
    InputStream bytes = new BufferedInputStream(source);
    bytes.mark(2);
    int first = bytes.read();
    int second = bytes.read();
    bytes.reset();
    Charset charset = UTF_8;
    if (first == 0xfe || (first == 0 && second != 0)) {
      charset = UTF_16BE;
    } else if (first == 0xff || (first != 0 && second == 0)) {
      charset = UTF_16LE;
    }
    text = new BufferedReader(new InputStreamReader(bytes, charset));
  }

  /** Returns the next line, or null at the end. */
  @Nullable String next() throws IOException {
    line.setLength(0);
    for (int c = text.read(); c >= 0; c = text.read()) {
      boolean endsCrLf = afterCarriageReturn && c == '\n';
      afterCarriageReturn = c == '\r';
      if (c == '\r' || c == '\n') {
        if (!endsCrLf) {
          return line.toString();
        }
      } else if (line.length() <= MAX_LENGTH) {
        line.append((char) c);
      }
    }
    return line.isEmpty() ? null : line.toString();
  }
}
