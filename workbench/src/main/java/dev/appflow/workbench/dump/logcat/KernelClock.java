package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.dump.logcat.Event.Origin;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Puts the kernel's lines on the wall clock. dmesg counts from the boot and stops in suspend, and
 * logcat's kernel buffer can be months out. But a victim's death is also logged by ActivityManager,
 * so each such pair gives the offset at that moment, and other lines take the nearest one.
 */
final class KernelClock {
  /** Up to this, an offset is only the time that a process takes to die. */
  private static final long AGREEMENT_MS = 2000;

  private static final long REACH_MS = Years.DAY_MS;

  private final Map<Origin, NavigableMap<Long, Long>> offsetsMs = new EnumMap<>(Origin.class);

  private KernelClock() {}

  /** Moves the kernel's events, and returns the clock that did so. */
  static KernelClock align(Events events, Reading reading) {
    KernelClock clock = new KernelClock();
    // The kernel buffer goes first, since dmesg may have only its kills to go by.
    for (Origin origin : List.of(Origin.KERNEL_BUFFER, Origin.DMESG)) {
      if (!events.hasAnyFrom(origin)) {
        continue;
      }
      NavigableMap<Long, Long> offsets = measure(events, origin);
      if (offsets.values().stream().anyMatch(offsetMs -> offsetMs != 0)) {
        clock.offsetsMs.put(origin, offsets);
        clock.move(events, origin);
        reading.note(
            "the kernel's clock differs from the log's, so its kills are placed by the deaths that"
                + " ActivityManager logged for the same pids");
      }
    }
    return clock;
  }

  long wallMs(Origin origin, long timeMs) {
    NavigableMap<Long, Long> offsets = offsetsMs.get(origin);
    if (offsets == null) {
      return timeMs;
    }
    Map.Entry<Long, Long> before = offsets.floorEntry(timeMs);
    Map.Entry<Long, Long> after = offsets.ceilingEntry(timeMs);
    Map.Entry<Long, Long> nearest =
        after == null || (before != null && timeMs - before.getKey() <= after.getKey() - timeMs)
            ? before
            : after;
    if (nearest == null
        || (origin != Origin.DMESG && Math.abs(nearest.getKey() - timeMs) > REACH_MS)) {
      return timeMs;
    }
    return Math.min(Math.max(0, timeMs + nearest.getValue()), Event.MAX_TIME_MS);
  }

  private void move(Events events, Origin origin) {
    for (int row = 0; row < events.size(); row++) {
      Event event = events.get(row);
      if (event.isFrom(origin) && event.timeMs() >= 0) {
        event.timeMs(wallMs(origin, event.timeMs()));
      }
    }
  }

  private static NavigableMap<Long, Long> measure(Events events, Origin origin) {
    PidTable kills = new PidTable();

    for (int row = 0; row < events.size(); row++) {
      Event event = events.get(row);
      if (event.isFrom(origin) && event.timeMs() >= 0) {
        kills.put(event.pid(), row);
      }
    }
    Map<Integer, Long> offsetByKill = new HashMap<>();
    for (int row = 0; row < events.size(); row++) {
      Event end = events.get(row);
      int killRow = kills.get(end.pid());
      if (killRow != PidTable.NONE && witnesses(end, events.get(killRow), origin)) {
        // The kill is put just before the death, and so before any restart.
        long wallMs = end.timeMs() - (end.type() == EventType.DEATH ? 1 : 0);
        long offsetMs = wallMs - events.get(killRow).timeMs();
        offsetByKill.merge(killRow, offsetMs, (a, b) -> Math.abs(a) <= Math.abs(b) ? a : b);
      }
    }
    NavigableMap<Long, Long> offsets = new TreeMap<>();
    offsetByKill.forEach(
        (row, ms) -> offsets.put(events.get(row).timeMs(), Math.abs(ms) <= AGREEMENT_MS ? 0 : ms));
    return offsets;
  }

  private static boolean witnesses(Event end, Event kill, Origin origin) {
    return (end.type() == EventType.DEATH || (origin == Origin.DMESG && end.type() == kill.type()))
        && !end.isFrom(origin)
        && end.timeMs() >= 0
        && end.pid() == kill.pid()
        && end.name().endsWith(kill.name());
  }
}
