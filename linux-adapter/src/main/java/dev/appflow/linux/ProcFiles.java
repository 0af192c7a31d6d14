package dev.appflow.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the text files of /proc. */
final class ProcFiles {
  private ProcFiles() {}

  static Path of(int tid, String name) {
    return Path.of("/proc/" + tid + "/" + name);
  }

  static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  /** Returns the word after a key that starts a line, such as "Tgid:". */
  static String field(String text, String key) throws IOException {
    int start = ("\n" + text).indexOf("\n" + key);
    if (start < 0) {
      throw new IOException("the kernel did not give " + key);
    }
    start += key.length();
    while (start < text.length() && Character.isWhitespace(text.charAt(start))) {
      start++;
    }
    int end = start;
    while (end < text.length() && !Character.isWhitespace(text.charAt(end))) {
      end++;
    }
    return text.substring(start, end);
  }

  static long number(String text, String key) throws IOException {
    return Long.parseLong(field(text, key));
  }

  /** Returns a process's state as ps shows it, such as "T" for stopped. */
  static String state(int pid) throws IOException {
    return field(read(of(pid, "status")), "State:");
  }
}
