package dev.appflow.android;

import dev.appflow.api.internal.OomScores;
import java.util.List;
import java.util.Map;

/** Every process of one snapshot, with its score if it was ranked. Immutable. */
final class ScoreTable {
  static final int UNKNOWN = 0;
  static final int NOT_CACHED = 1;

  /** Cached, and left with Android's score. */
  static final int UNRANKED = 2;

  final long takenAtUptimeMs;

  /** Open addressing, with a pid and then its entry in each pair. At most a quarter full. */
  private final int[] slots;

  ScoreTable(RunningProcesses running, Map<Integer, Integer> scoresByPid) {
    takenAtUptimeMs = running.uptimeMs();
    List<RunningProcess> processes = running.oldestFirst();
    slots = new int[Integer.highestOneBit(processes.size() + 1) * 16];
    for (RunningProcess process : processes) {
      int slot = slotOf(process.pid());
      slots[slot] = process.pid();
      slots[slot + 1] =
          OomScores.isCached(process.stockScore())
              ? scoresByPid.getOrDefault(process.pid(), UNRANKED)
              : NOT_CACHED;
    }
  }

  /** Returns a score, or one of the three constants. */
  int find(int pid) {
    return slots[slotOf(pid) + 1];
  }

  private int slotOf(int pid) {
    int mask = slots.length - 2;
    int slot = ((pid * 0x9E3779B9) >>> 12) & mask;
    while (slots[slot] != pid && slots[slot] != 0) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }
}
