package dev.appflow.workbench.dump;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.ImmutableMap;
import dev.appflow.workbench.input.Source;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Says what a file is, when it is no capture. */
final class NoCapture {
  private static final int ESCAPE = 0x1b;
  private static final ImmutableMap<Pattern, String> BY_FIRST_LINE =
      ImmutableMap.of(
          Pattern.compile("(adb(\\.exe)?: |error: |\\* daemon |- waiting for device)"),
          "holds only adb's own message, %s",
          Pattern.compile("Permission Denial|Can't find service|cat: .*(denied|No such)"),
          "holds only the device's refusal, %s",
          Pattern.compile("# tracer:|TRACE:|.*mm_filemap_add_to_page_cache"),
          "is a kernel trace, which 'appflow record' reads");

  private NoCapture() {}

  /** Returns what the source's current file is, if it is not even text. */
  static Optional<String> describeUnreadable(Source source) {
    return source
        .otherKind()
        .map(kind -> "is " + kind.name() + (kind.isDocument() ? "" : " (" + kind.remedy() + ")"))
        .or(() -> isBinary(source) ? Optional.of("holds binary data") : Optional.empty());
  }

  static String describeText(String firstLine) {
    if (firstLine.isEmpty()) {
      return "is empty";
    }
    return BY_FIRST_LINE.entrySet().stream()
        .filter(entry -> entry.getKey().matcher(firstLine).lookingAt())
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("holds no logcat, dumpsys, am start or /proc output (it starts with %s)")
        .replace("%s", quote(firstLine.strip()));
  }

  /** Zero bytes do not count: UTF-16 is full of them, and a log has runs of them after a crash. */
  private static boolean isBinary(Source source) {
    String head = source.peek();
    long controls = head.chars().filter(c -> c > 0 && c < ' ' && !isLayout(c)).count();
    return controls > head.length() / 20;
  }

  private static boolean isLayout(int c) {
    return Character.isWhitespace(c) || c == ESCAPE;
  }
}
