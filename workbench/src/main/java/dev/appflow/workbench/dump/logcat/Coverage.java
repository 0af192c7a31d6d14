package dev.appflow.workbench.dump.logcat;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Says when a missing line means that nothing happened. Buffers reach back to different times, and
 * a log may be filtered to a few tags.
 */
final class Coverage {
  private final RangeSet<Long> frontLogged = TreeRangeSet.create();
  private long firstProcessStartMs = Long.MAX_VALUE;
  private long firstDisplayedMs = Long.MAX_VALUE;

  Coverage(Chronicle chronicle) {
    Map<Integer, long[]> frontBySection = new HashMap<>();
    for (int i = 0; i < chronicle.size(); i++) {
      Event event = chronicle.get(i);
      long timeMs = event.timeMs();
      if (event.type() == EventType.FRONT) {
        long[] span =
            frontBySection.computeIfAbsent(event.section(), s -> new long[] {timeMs, timeMs});
        span[0] = Math.min(span[0], timeMs);
        span[1] = Math.max(span[1], timeMs);
      } else if (event.type() == EventType.PROCESS_START) {
        firstProcessStartMs = Math.min(firstProcessStartMs, timeMs);
      } else if (event.type() == EventType.DISPLAYED) {
        firstDisplayedMs = Math.min(firstDisplayedMs, timeMs);
      }
    }
    frontBySection.values().forEach(span -> frontLogged.add(Range.closed(span[0], span[1])));
  }

  /** Whether an activity that came to the front at this time would be logged as doing so. */
  boolean showsFront(long timeMs) {
    return frontLogged.contains(timeMs);
  }

  /** START and Start proc share a buffer, so the one shows that the other would be there. */
  boolean showsProcessStart(AppSwitch change) {
    return change.has(AppSwitch.Mark.INTENT)
        ? firstProcessStartMs != Long.MAX_VALUE
        : change.firstMs >= firstProcessStartMs;
  }

  boolean showsDisplayed(long timeMs) {
    return timeMs >= firstDisplayedMs;
  }
}
