package dev.appflow.workbench.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Reads files in protobuf's text format. */
public final class TextProtos {
  /** Of a file that people write: a config, a device, apps or constraints. */
  private static final int MAX_CHARS = 1 << 20;

  /** A setting given twice is a mistake, not a wish for the last one to win. */
  private static final TextFormat.Parser PARSER =
      TextFormat.Parser.newBuilder()
          .setSingularOverwritePolicy(
              TextFormat.Parser.SingularOverwritePolicy.FORBID_SINGULAR_OVERWRITES)
          .build();

  private TextProtos() {}

  /** Merges a user's file into the builder, and returns the builder. */
  public static <B extends Message.Builder> B read(String file, B builder) {
    try (Source source = Source.open(file)) {
      return read(source, builder);
    }
  }

  /** As above, for a source that nothing has been read from. */
  public static <B extends Message.Builder> B read(Source source, B builder) {
    // A later format may also have a higher limit.
    FileVersions.refuseLater(source.name(), source.peek(), builder.getDescriptorForType());
    return parse(source.name(), TextFile.read(source, MAX_CHARS), builder);
  }

  /** As {@link #read}, for a file whose text is already at hand. */
  public static <B extends Message.Builder> B parse(String file, String text, B builder) {
    try {
      PARSER.merge(text, builder);
      FileVersions.takeOff(file, builder);
      return builder;
    } catch (TextFormat.ParseException e) {
      FileVersions.refuseLater(file, text, builder.getDescriptorForType());
      String problem =
          String.valueOf(e.getMessage())
              .replaceFirst("^\\d+:\\d+: ", "")
              .replaceAll("\\s+", " ")
              // The parser lists every use of every such field: in a profile, perhaps thousands.
              .replaceFirst(
                  "^Input contains unknown fields.*?: \\d+:\\d+: (\\S+).*", "unknown field $1")
              .replaceFirst("\\.$", "");
      String remedy =
          problem.startsWith("Couldn't parse")
              ? "write a plain number, in the unit of the field's name"
              : "write known fields as name: value";
      throw InputException.at(file, e.getLine(), problem + "; " + remedy);
    }
  }

  /** As {@link #read}, for a file that would be pointless if it set nothing. */
  public static <B extends Message.Builder> B readSome(String file, B builder) {
    if (read(file, builder).getAllFields().isEmpty()) {
      throw new InputException(file + ": sets nothing; write fields as name: value");
    }
    return builder;
  }

  static <B extends Message.Builder> B builtIn(String name, B builder) {
    try {
      PARSER.merge(
          Resources.toString(Resources.getResource(TextProtos.class, name + ".textproto"), UTF_8),
          builder);
      return builder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
