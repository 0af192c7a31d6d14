package dev.appflow.kernel.proc;

import java.util.Arrays;

/** Chosen lines of a file like meminfo or status, where each reads "Key: 123 kB". */
final class SizeTable {
  static final long ABSENT = -1;

  /** Far above any machine, and low enough that sums of bytes cannot overflow. */
  private static final long MAX_KIB = 1L << 48;

  private final String[] keys;
  private final long[] bytes;

  /** Each key has its colon, and is known afterwards by its position here. */
  SizeTable(String... keys) {
    this.keys = keys.clone();
    bytes = new long[keys.length];
  }

  /** Takes the sizes from the text's remaining lines, and passes over all other lines. */
  void parse(ProcText text) throws ProcFormatException {
    Arrays.fill(bytes, ABSENT);
    while (text.nextLine()) {
      for (int key = 0; key < keys.length; key++) {
        if (text.take(keys[key])) {
          parseSize(text, key);
          break;
        }
      }
    }
  }

  boolean has(int key) {
    return bytes[key] != ABSENT;
  }

  long bytes(int key) {
    return bytes[key];
  }

  private void parseSize(ProcText text, int key) throws ProcFormatException {
    if (has(key)) {
      throw text.repeated();
    }
    if (text.isCutOff() && text.atEndOfLine()) {
      return;
    }
    long kib = text.number(MAX_KIB);
    if (text.takeWord("kB")) {
      bytes[key] = kib << 10;
    } else if (!text.isCutOff() || !(text.atEndOfLine() || text.takeWord("k"))) {
      throw text.badLine("expected a size in kB");
    }
  }
}
