package dev.appflow.workbench.preload;

import com.google.common.io.ByteStreams;
import com.google.protobuf.ByteString;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TextFile;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a profile's or a plan's file holds.
 *
 * @param text null if the bytes are binary protobuf
 */
record FileContent(ByteString bytes, @Nullable String text) {
  private static final int MAX_BYTES = 1 << 30;

  private static final int HEAD_BYTES = 64;

  /**
   * Either message starts with the tag of one of its fields. Some of those are also text, but the
   * tag of a nested name or number soon follows, and that is a control character.
   */
  private static final Pattern BINARY =
      Pattern.compile("(?s)[\\x10\\x1a]|[\\n(0].*[\\x01-\\x08\\x10\\x12]");

  static FileContent read(String file) {
    try (Source source = Source.open(file)) {
      String head = source.peek();
      if (!BINARY.matcher(head).region(0, Math.min(head.length(), HEAD_BYTES)).lookingAt()) {
        return new FileContent(ByteString.EMPTY, TextFile.read(source, MAX_BYTES));
      }
      ByteString bytes = ByteString.readFrom(ByteStreams.limit(source.stream(), MAX_BYTES + 1L));
      if (bytes.size() > MAX_BYTES) {
        throw new InputException(file + ": is over 1 GiB; is it the right file?");
      }
      return new FileContent(bytes, null);
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read (" + e.getMessage() + ")", e);
    }
  }
}
