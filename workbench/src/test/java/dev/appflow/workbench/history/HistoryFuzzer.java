package dev.appflow.workbench.history;

import static com.google.common.base.Verify.verify;

import dev.appflow.workbench.fuzz.Fuzzing;

/** Tables of launches: encodings, headers, cells, dates and times. */
public final class HistoryFuzzer {
  private HistoryFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(data, file -> HistoryReader.read(file).users().forEach(HistoryFuzzer::check));
  }

  private static void check(UserHistory user) {
    verify(user.size() > 0, "a user without launches");
    for (int i = 1; i < user.size(); i++) {
      verify(user.timeMs(i - 1) <= user.timeMs(i), "launch %s is out of order", i);
    }
  }
}
