package dev.appflow.workbench.preload;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.workbench.input.Text;
import dev.appflow.workbench.model.FileVersions;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Protobuf text with a line for each file or range, between a header and an end mark. */
final class CompactText {
  static final String END = "# End.";

  private static final String PROMISE = "# The file is whole if it ends in \"" + END + "\"";
  private static final Pattern END_LINE = Pattern.compile("(?m)^\\h*" + Pattern.quote(END));
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

  private final StringBuilder text = new StringBuilder();

  private CompactText() {}

  static String of(Message message, String noun) {
    CompactText writer = new CompactText();
    writer.text.append(
        "# An AppFlow %s: %s in protobuf's text format.\n%s\n"
            .formatted(noun, message.getDescriptorForType().getFullName(), PROMISE));
    writer.text.append(FileVersions.line(message.getDescriptorForType()));
    writer.appendFields(message, "", "\n");
    return writer.text.append(END).append('\n').toString();
  }

  /** False for a file that another tool wrote, which promises no end mark. */
  static boolean lacksItsEnd(String text) {
    return text.contains(PROMISE) && !END_LINE.matcher(text).find();
  }

  private void appendFields(Message message, String before, String after) {
    for (Map.Entry<FieldDescriptor, Object> field : message.getAllFields().entrySet()) {
      for (Object value :
          field.getValue() instanceof List<?> all ? all : List.of(field.getValue())) {
        text.append(before).append(field.getKey().getName());
        if (value instanceof Message nested) {
          appendNested(nested, before);
        } else {
          text.append(": ").append(value instanceof String string ? quote(string) : value);
        }
        text.append(after);
      }
    }
  }

  private void appendNested(Message message, String indent) {
    if (message.getDescriptorForType().getFields().stream()
        .anyMatch(field -> field.getJavaType() == FieldDescriptor.JavaType.MESSAGE)) {
      text.append(" {\n");
      appendFields(message, indent + "  ", "\n");
      text.append(indent).append('}');
    } else {
      text.append(" {");
      appendFields(message, " ", "");
      text.append(" }");
    }
  }

  /** Leaves accents readable, unless reading would normalise the string into another path. */
  private static String quote(String string) {
    boolean plain = !UNPRINTABLE.matcher(string).find() && Text.clean(string).equals(string);
    return '"'
        + (plain
            ? TextFormat.escapeDoubleQuotesAndBackslashes(string)
            : TextFormat.escapeBytes(ByteString.copyFromUtf8(string)))
        + '"';
  }
}
