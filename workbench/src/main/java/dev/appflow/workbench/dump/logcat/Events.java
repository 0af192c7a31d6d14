package dev.appflow.workbench.dump.logcat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.input.HeapLimit;
import java.util.EnumSet;
import java.util.Set;

/** The events of a log, in the order of its lines, at 36 bytes each. */
final class Events {
  /** Leaves room for the arrays that sort them. */
  static final HeapLimit LIMIT =
      HeapLimit.inSmallHeap(3_000_000, "activity, process and kill events");

  private static final int CHUNK_ROWS = 1 << 12;

  private final Reading reading;
  private final Names names;
  private final HeapLimit limit;
  private final int[][] chunks;
  private final Set<Event.Origin> origins = EnumSet.noneOf(Event.Origin.class);
  private int size;

  Events(Reading reading, HeapLimit limit) {
    this.limit = limit;
    chunks = new int[limit.most() / CHUNK_ROWS + 1][];
    this.reading = reading;
    names = new Names(reading);
  }

  @CanIgnoreReturnValue
  Event add(EventType type, Event.Origin origin, int section) {
    if (size == limit.most()) {
      throw reading.error(limit.problem());
    }
    if (size % CHUNK_ROWS == 0) {
      chunks[size / CHUNK_ROWS] = new int[CHUNK_ROWS * Event.COLUMNS];
    }
    Event event = get(size++);
    origins.add(origin);
    event.initialise(type, origin, section);
    return event;
  }

  Event get(int row) {
    return new Event(names, chunks[row / CHUNK_ROWS], row % CHUNK_ROWS * Event.COLUMNS);
  }

  /** Whether any event is from there, which saves a search. */
  boolean hasAnyFrom(Event.Origin origin) {
    return origins.contains(origin);
  }

  int size() {
    return size;
  }
}
