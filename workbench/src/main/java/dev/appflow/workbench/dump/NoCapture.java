package dev.appflow.workbench.dump;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Says what a file is, when it is no capture. */
final class NoCapture {
  private static final ImmutableMap<Pattern, String> BY_FIRST_LINE =
      ImmutableMap.of(
          Pattern.compile("(adb(\\.exe)?: |error: |\\* daemon |- waiting for device)"),
          "holds only adb's own message, %s",
          Pattern.compile("Permission Denial|Can't find service|cat: .*(denied|No such)"),
          "holds only the device's refusal, %s",
          Pattern.compile("# tracer:|TRACE:|.*mm_filemap_add_to_page_cache"),
          "is a kernel trace, which 'appflow record' reads");

  private NoCapture() {}

  static String describe(String firstLine) {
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
}
