package dev.appflow.android;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import dev.appflow.api.internal.StoredFormat;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** The image's defaults for the flags: lines of NAME=VALUE, with comments after a #. */
final class FlagsFile {
  private static final int VERSION = 1;
  private static final int MAX_MIB = 1;

  private FlagsFile() {}

  /** Returns no flags if there is no file. */
  static Map<String, String> read(Path file) throws IOException {
    Map<String, String> flags = new LinkedHashMap<>();
    String text;
    try {
      text = textOf(file);
    } catch (NoSuchFileException e) {
      // Not Files.exists, which is also false where SELinux forbids a look.
      return flags;
    }
    String unclear = null;
    for (String line : text.lines().toList()) {
      String[] parts = line.replaceFirst("(?s)#.*", "").split("=", 2);
      if (parts.length == 2) {
        flags.put(parts[0].strip(), parts[1]);
      } else if (!parts[0].isBlank() && unclear == null) {
        unclear = line;
      }
    }
    // First, since a later format may have other kinds of line.
    checkVersion(flags.getOrDefault("format_version", "1").strip());
    if (unclear != null) {
      throw new IOException("'" + Ascii.truncate(unclear, 80, "...") + "' is not NAME=VALUE");
    }
    flags.remove("format_version");
    return flags;
  }

  private static void checkVersion(String value) throws IOException {
    Long version = Longs.tryParse(value);
    if (version == null || version < 1) {
      throw new IOException("format_version is not a number from 1 up");
    }
    if (version > VERSION) {
      throw new LaterFormatException(StoredFormat.tooLate(version, VERSION));
    }
  }

  /** Takes UTF-8, and the UTF-16 with a byte-order mark that Windows writes. */
  private static String textOf(Path file) throws IOException {
    byte[] bytes = ImageFiles.read(file, MAX_MIB).toByteArray();
    boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    return new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "");
  }
}
