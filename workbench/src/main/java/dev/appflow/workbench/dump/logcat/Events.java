package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Reading;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The events of a log, in the order of its lines, at {@value Event#BYTES} bytes each. */
final class Events {
  /** This many, and the arrays that sort them, fit a heap of 256 MB. */
  static final int MAX_SIZE = 3_000_000;

  private static final int CHUNK_ROWS = 1 << 12;

  private final Reading reading;
  private final Names names;
  private final List<ByteBuffer> chunks = new ArrayList<>();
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
      chunks.add(ByteBuffer.allocate(CHUNK_ROWS * Event.BYTES).order(ByteOrder.nativeOrder()));
    }
    Event event = get(size++);
    event.initialise(type, origin, section);
    return event;
  }

  Event get(int row) {
    return new Event(names, chunks.get(row / CHUNK_ROWS), row % CHUNK_ROWS * Event.BYTES);
  }

  int size() {
    return size;
  }
}
