package dev.appflow.workbench.preload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import com.google.protobuf.ByteString;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Text;
import dev.appflow.workbench.input.TextFile;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a profile's or a plan's file holds.
 *
 * @param text null if the bytes are binary protobuf
 */
record FileContent(ByteString bytes, @Nullable String text) {
  private static final int MAX_BYTES = 1 << 30;

  /** What {@link TextFile} is sure to take. */
  private static final int SMALL_BYTES = (16 << 20) - 1;

  private static final int HEAD_BYTES = 64;

  /**
   * Either message starts with the tag of one of its fields. Some of those are also text, but the
   * tag of a nested name or number soon follows, and that is a control character.
   */
  private static final Pattern BINARY =
      Pattern.compile("(?s)[\\x10\\x1a]|[\\n(0].*[\\x01-\\x08\\x10\\x12]");

  static FileContent read(String file) {
    boolean standardInput = file.equals("-");
    File path = new File(file);
    if (!standardInput && (path.isDirectory() || !path.canRead())) {
      return new FileContent(ByteString.EMPTY, TextFile.read(file)); // Throws, with the cause.
    }
    ByteString bytes = readBytes(file, standardInput);
    String head = bytes.substring(0, Math.min(bytes.size(), HEAD_BYTES)).toString(ISO_8859_1);
    if (BINARY.matcher(head).lookingAt()) {
      return new FileContent(bytes, null);
    }
    // TextFile knows more encodings, and archives; but it opens the file anew, and has a limit.
    if (!standardInput && path.isFile() && bytes.size() <= SMALL_BYTES) {
      return new FileContent(bytes, TextFile.read(file));
    }
    boolean utf16 = head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff");
    return new FileContent(bytes, decode(file, bytes, utf16 ? UTF_16 : UTF_8));
  }

  private static ByteString readBytes(String file, boolean standardInput) {
    try (InputStream in = standardInput ? System.in : new FileInputStream(file)) {
      if (new File(file).length() <= MAX_BYTES) {
        ByteString bytes = ByteString.readFrom(ByteStreams.limit(in, MAX_BYTES + 1L));
        if (bytes.size() <= MAX_BYTES) {
          return bytes;
        }
      }
      throw new InputException(file + ": is over 1 GiB; is it the right file?");
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read (" + e.getMessage() + ")", e);
    }
  }

  private static String decode(String file, ByteString bytes, Charset charset) {
    try {
      String text = charset.newDecoder().decode(bytes.asReadOnlyByteBuffer()).toString();
      return Text.clean(text).replaceAll("\r\n?", "\n");
    } catch (CharacterCodingException e) {
      throw new InputException(
          file
              + ": is neither "
              + charset
              + " text nor binary protobuf; unpack it, or save it as UTF-8",
          e);
    }
  }
}
