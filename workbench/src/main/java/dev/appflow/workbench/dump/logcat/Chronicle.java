package dev.appflow.workbench.dump.logcat;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/** A log's events in the order they happened, each once however many tags or files logged it. */
@SuppressWarnings("EnumOrdinal") // The positions never leave this object.
final class Chronicle {
  /** Two accounts of one thing are no further apart than this. */
  private static final long TWIN_MS = 5000;

  /** The lines that mark one boot are spread over its length. */
  private static final long BOOT_MS = 120_000;

  private final Events events;
  private final int[] rows;
  private final BitSet lapStarts = new BitSet();
  private final int[] counts = new int[EventType.values().length];
  private int size;

  private Chronicle(Events events, int[] rows) {
    this.events = events;
    this.rows = rows;
  }

  static Chronicle of(Events events) {
    Laps laps = new Laps(events);
    Chronicle chronicle = new Chronicle(events, laps.rows);
    Map<EventType, PidTable> latest = new EnumMap<>(EventType.class);
    int from = 0;
    for (int end : laps.ends) {
      chronicle.keepLap(from, end, latest);
      from = end;
    }
    return chronicle;
  }

  int size() {
    return size;
  }

  Event get(int position) {
    return events.get(rows[position]);
  }

  int count(EventType type) {
    return counts[type.ordinal()];
  }

  /** Whether nothing that came before bears on this event: the device or the log started over. */
  boolean startsOver(int position) {
    return lapStarts.get(position) || get(position).type() == EventType.BOOT;
  }

  /** Closes up the rows in place, without those that are twins of an earlier one. */
  private void keepLap(int from, int to, Map<EventType, PidTable> latest) {
    int lapStart = size;
    lapStarts.set(lapStart);
    for (int i = from; i < to; i++) {
      Event event = events.get(rows[i]);
      EventType type = event.type();
      if (mayHaveTwin(type)) {
        PidTable positions = latest.computeIfAbsent(type, unused -> new PidTable());
        int key =
            type == EventType.DISPLAYED || type == EventType.FULLY_DRAWN
                ? event.extra()
                : event.pid();
        int earlier = positions.get(key);
        if (earlier >= lapStart && areTwins(get(earlier), event)) {
          get(earlier).absorb(event);
          continue;
        }
        positions.put(key, size);
      }
      counts[type.ordinal()]++;
      rows[size++] = rows[i];
    }
  }

  private static boolean mayHaveTwin(EventType type) {
    return switch (type) {
      case DISPLAYED, FULLY_DRAWN, PROCESS_START, DEATH, BOOT -> true;
      default -> type.isKill();
    };
  }

  private static boolean areTwins(Event first, Event second) {
    long gapMs = second.timeMs() - first.timeMs();
    if (first.type() == EventType.BOOT) {
      return gapMs <= BOOT_MS;
    }
    boolean same =
        first.pid() == second.pid()
            && (first.pid() != 0
                || (first.extra() == second.extra() && first.detail().equals(second.detail())));
    // Without times, the buffers may be any number of lines apart.
    return same
        && (gapMs <= TWIN_MS || second.timeMs() < 0)
        && (!first.sharesOriginWith(second) || first.section() != second.section());
  }
}
