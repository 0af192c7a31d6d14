package dev.appflow.workbench.dump.logcat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Sorts events by time, so that buffers that were dumped one after another run together.
 *
 * <p>A line that another file or section also has is an overlap, and is dropped. A line that comes
 * again within one log counts again, but on a later lap: a log joined to itself is played twice,
 * not as one log in which everything stutters.
 */
final class Laps {
  private static final int ROW_BITS = 22;
  private static final int DROPPED = -1;

  /** Makes every time, less this, fit the bits above the row's. */
  private static final long MIDDLE_MS = Recorder.FIRST_UNTIMED + (1L << (63 - ROW_BITS));

  /** How often one line has come so far. */
  private static final class Repeats {
    int section;
    int count;
    int countElsewhere;
    int block;
    int lap;
  }

  /** The rows in order. Lap {@code i} ends before position {@code ends[i]}. */
  final int[] rows;

  final int[] ends;

  Laps(Events events) {
    BitSet sameAsLast = new BitSet(events.size());
    int[] byTime = byTime(events, sameAsLast);
    int[] laps = new int[byTime.length];
    for (int from = 0, to; from < byTime.length; from = to) {
      to = sameAsLast.nextClearBit(from + 1);
      if (to - from > 1) {
        assignLaps(events, byTime, from, to, laps);
      }
    }
    ends = new int[Arrays.stream(laps).max().orElse(0) + 1];
    int kept = 0;
    for (int lap : laps) {
      if (lap != DROPPED) {
        ends[lap]++;
      }
    }
    for (int lap = 0; lap < ends.length; lap++) {
      int size = ends[lap];
      ends[lap] = kept;
      kept += size;
    }
    rows = new int[kept];
    for (int i = 0; i < byTime.length; i++) {
      if (laps[i] != DROPPED) {
        rows[ends[laps[i]]++] = byTime[i];
      }
    }
  }

  /** Also marks the positions whose time is that of the position before. */
  private static int[] byTime(Events events, BitSet sameAsLast) {
    long[] keys = new long[events.size()];
    Arrays.setAll(keys, row -> ((events.get(row).timeMs() - MIDDLE_MS) << ROW_BITS) | row);
    Arrays.sort(keys);
    int[] rows = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      rows[i] = (int) (keys[i] & ((1 << ROW_BITS) - 1));
      if (i > 0 && keys[i] >> ROW_BITS == keys[i - 1] >> ROW_BITS) {
        sameAsLast.set(i);
      }
    }
    return rows;
  }

  /** Takes the events of one millisecond. A block is a run of them with no other time between. */
  private static void assignLaps(Events events, int[] byTime, int from, int to, int[] laps) {
    Map<Event, Repeats> seen = new HashMap<>();
    int block = 0;
    for (int i = from; i < to; i++) {
      block += i > from && byTime[i] != byTime[i - 1] + 1 ? 1 : 0;
      Event event = events.get(byTime[i]);
      Repeats repeats = seen.computeIfAbsent(event, unused -> new Repeats());
      if (repeats.count == 0 || repeats.section != event.section()) {
        repeats.section = event.section();
        repeats.countElsewhere = Math.max(repeats.countElsewhere, repeats.count);
        repeats.count = 0;
        repeats.lap = 0;
      } else if (repeats.block != block) {
        repeats.lap++;
      }
      repeats.block = block;
      laps[i] = repeats.count++ < repeats.countElsewhere ? DROPPED : repeats.lap;
    }
  }
}
