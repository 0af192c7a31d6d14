package dev.appflow.workbench.input;

import dev.appflow.workbench.fuzz.Fuzzing;

/** Zip, tar, gzip, bzip2 and atrace's zlib, in any nesting, down to lines of text. */
public final class PackingFuzzer {
  private PackingFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(data, TextFile::read);
    Fuzzing.read(data, PackingFuzzer::readEveryFile);
  }

  private static void readEveryFile(String file) {
    try (Source source = Source.openAll(file, name -> !name.endsWith(".pb"))) {
      do {
        Lines lines = Lines.ofDump(source);
        while (lines.next() != null) {}
      } while (source.nextFile());
    }
  }
}
