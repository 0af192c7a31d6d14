package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Reading;
import java.util.EnumSet;
import java.util.Set;

/** The events of a log, in the order of its lines, at 36 bytes each. */
final class Events {
  /** This many, and the arrays that sort them, fit a heap of 256 MB. */
  static final int MAX_SIZE = 3_000_000;

  private static final int CHUNK_ROWS = 1 << 12;

  private final Reading reading;
  private final Names names;
  private final int[][] chunks = new int[MAX_SIZE / CHUNK_ROWS + 1][];
  private final Set<Event.Origin> origins = EnumSet.noneOf(Event.Origin.class);
  private int size;

  Events(Reading reading) {
    this.reading = reading;
    names = new Names(reading);
  }

  Event add(EventType type, Event.Origin origin, int section) {
    if (size == MAX_SIZE) {
      throw reading.error(
          "is past the limit of 3,000,000 activity, process and kill events; give a shorter log");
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
