package dev.appflow.kernel.reclaim;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import dev.appflow.kernel.internal.SavedFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the kernel's small text files. */
final class TextFiles {
  static final Splitter LINES = Splitter.on('\n').trimResults().omitEmptyStrings();
  static final Splitter WORDS = Splitter.on(CharMatcher.anyOf(" \t")).omitEmptyStrings();

  /** The largest is a process's maps, of at most 65,530 lines. */
  private static final int MAX_BYTES = 32 << 20;

  private TextFiles() {}

  /** Bytes that are not UTF-8, as a mapped file's name may hold, are replaced. */
  static String read(Path file) throws IOException {
    // Not readAllBytes: its first read is of one byte, and a sysctl gives nothing to a second.
    // Nor a channel, which an interrupt would close in the middle of undoing things.
    ByteString bytes = SavedFile.read(file, MAX_BYTES);
    if (bytes.size() > MAX_BYTES) {
      throw new IOException(file + " is larger than " + (MAX_BYTES >> 20) + " MiB");
    }
    return bytes.toStringUtf8().trim();
  }

  static long readNumber(Path file) throws IOException {
    return number(read(file), file.toString());
  }

  /** Returns the rest of each line by its first word. */
  static Map<String, String> readKeys(Path file) throws IOException {
    return keys(read(file));
  }

  static Map<String, String> keys(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String line : LINES.split(text)) {
      List<String> words = WORDS.limit(2).splitToList(line);
      values.put(words.get(0), words.size() > 1 ? words.get(1) : "");
    }
    return values;
  }

  static long number(@Nullable String text, String subject) throws IOException {
    Long number = text == null ? null : Longs.tryParse(text);
    if (number == null) {
      throw new IOException(subject + (text == null ? " is missing" : " is not a number"));
    }
    return number;
  }
}
