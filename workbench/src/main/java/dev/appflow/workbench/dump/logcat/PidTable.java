package dev.appflow.workbench.dump.logcat;

import java.util.Arrays;

/**
 * Remembers a row for each pid, in fixed space. Pids that are 65,536 apart share a place, so the
 * caller checks the row that it gets.
 */
final class PidTable {
  static final int NONE = -1;

  private static final int SIZE = 1 << 16;

  private final int[] rows = new int[SIZE];

  PidTable() {
    Arrays.fill(rows, NONE);
  }

  void put(int pid, int row) {
    rows[pid & (SIZE - 1)] = row;
  }

  int get(int pid) {
    return rows[pid & (SIZE - 1)];
  }
}
