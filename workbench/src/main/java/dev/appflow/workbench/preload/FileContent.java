package dev.appflow.workbench.preload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TextFile;
import dev.appflow.workbench.model.FileVersions;
import dev.appflow.workbench.model.ProtoLimits;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a profile's or a plan's file holds.
 *
 * @param text null if the bytes are binary protobuf
 */
record FileContent(String name, ByteString bytes, @Nullable String text) {
  private static final int HEAD_BYTES = 64;

  /**
   * Either message starts with the tag of one of its fields. Some of those are also text, but a
   * version, or the tag of a nested name or number, soon follows, and that is a control character.
   */
  private static final Pattern BINARY =
      Pattern.compile("(?s)[\\x10\\x1a]|x[\\x00-\\x1f]|[\\n(0].*[\\x01-\\x08\\x10\\x12]");

  static FileContent read(String file, Descriptor type) {
    try (Source source = Source.open(file)) {
      // The version comes first, as a later format may also have a higher limit.
      String head = source.peek();
      if (BINARY.matcher(head).region(0, Math.min(head.length(), HEAD_BYTES)).lookingAt()) {
        FileVersions.refuseLater(source.name(), ByteString.copyFrom(head, ISO_8859_1), type);
        return new FileContent(source.name(), ProtoLimits.read(source), null);
      }
      FileVersions.refuseLater(source.name(), head, type);
      return new FileContent(
          source.name(), ByteString.EMPTY, TextFile.read(source, ProtoLimits.MAX_BYTES));
    }
  }
}
