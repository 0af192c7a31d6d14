package dev.appflow.android;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The image's defaults for the flags: lines of NAME=VALUE, with comments after a #. */
final class FlagsFile {
  private FlagsFile() {}

  /** Returns no flags if there is no file. */
  static Map<String, String> read(Path file) throws IOException {
    Map<String, String> flags = new LinkedHashMap<>();
    String text = Files.exists(file) ? textOf(file) : "";
    for (String line : text.lines().toList()) {
      String[] parts = line.replaceFirst("#.*", "").split("=", 2);
      if (parts.length == 2) {
        flags.put(parts[0].strip(), parts[1]);
      } else if (!parts[0].isBlank()) {
        throw new IOException("'" + line + "' is not NAME=VALUE");
      }
    }
    return flags;
  }

  /** Takes UTF-8, and the UTF-16 with a byte-order mark that Windows writes. */
  private static String textOf(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    return new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
  }
}
