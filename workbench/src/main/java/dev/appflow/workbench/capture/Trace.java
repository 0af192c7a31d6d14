package dev.appflow.workbench.capture;

import static java.util.Comparator.comparingLong;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.ReadLog;
import java.util.List;

/**
 * What matters of a system-wide trace, whatever its format.
 *
 * @param events in order of time
 * @param paths those that the trace gives itself; an inode map's are added to them
 */
record Trace(
    String name, String kind, List<Event> events, Tasks tasks, InodeMap paths, ReadLog log) {

  static final String LOST_EVENTS =
      "the tracer lost events, so reads are missing; enlarge its buffer or trace fewer events";

  /** Pages that entered the page cache, or the bytes of a write that is about to add some. */
  record Event(
      long timeNs, int tid, Inode inode, long offsetBytes, long lengthBytes, boolean isWrite) {}

  /** Sorts the events, which come a CPU at a time. Those of one instant keep their order. */
  Trace {
    if (events.stream().allMatch(Event::isWrite)) {
      throw new InputException(
          name
              + ": has no mm_filemap_add_to_page_cache events; capture a launch with"
              + " tools/capture-launches.sh, or with 'adb shell atrace pagecache am'");
    }
    events = events.stream().sorted(comparingLong(Event::timeNs)).toList();
  }
}
