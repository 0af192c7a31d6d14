package dev.appflow.workbench.dump.logcat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.dump.logcat.Event.Origin;
import dev.appflow.workbench.dump.logcat.MemorySample.Gauge;
import dev.appflow.workbench.dump.logcat.Stamp.Clock;
import dev.appflow.workbench.input.SkipReason;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;

/** Keeps what the messages say, each under the time of its line. */
final class Recorder {
  /** Lines without a time are numbered from here. No capture has enough lines to reach zero. */
  static final long FIRST_UNTIMED = -(1L << 27);

  private static final SkipReason DAMAGED =
      new SkipReason("damaged_log_line", "log line that is cut off or damaged");
  private static final int UIDS_PER_USER = 100_000;

  private final Reading reading;
  private final Events events;
  private final Years years = new Years();
  private final MemorySamples memory = new MemorySamples();
  private final Map<String, Long> peakPssBytes = new LinkedHashMap<>();
  private final Set<String> homePackages = new LinkedHashSet<>();
  private LogLine header = new LogLine();
  private long lines;
  private int section;
  private int sizeAtSectionStart;
  private long timeMs;
  private boolean anyUntimed;

  Recorder(Reading reading) {
    this.reading = reading;
    events = new Events(reading, Events.LIMIT);
  }

  static int userOf(int uid) {
    return uid / UIDS_PER_USER;
  }

  void startSection() {
    section += events.size() > sizeAtSectionStart ? 1 : 0;
    sizeAtSectionStart = events.size();
  }

  void startLine(LogLine line) {
    header = line;
    lines++;
  }

  /** Returns whether a message was whole and its date exists, and counts it as left out if not. */
  boolean accepts(Cursor message) {
    if (message.isSound() && readTime()) {
      return true;
    }
    reading.skip(DAMAGED, message.line());
    return false;
  }

  /** Is for a line that {@link #accepts} has passed, as is {@link #addMemory}. */
  @CanIgnoreReturnValue
  Event add(EventType type, Origin origin) {
    Event event = events.add(type, origin, section);
    event.timeMs(timeMs);
    return event;
  }

  void addMemory(Gauge gauge, Origin origin, long bytes) {
    if (timeMs >= 0) {
      memory.add(gauge, origin, timeMs, bytes);
    }
  }

  void addPss(String process, long bytes) {
    peakPssBytes.merge(process, bytes, Math::max);
  }

  void addHome(String packageName) {
    homePackages.add(packageName);
  }

  Log finish() {
    LongUnaryOperator withYear = years.settle(reading.capturedAt());
    for (int row = 0; row < events.size(); row++) {
      Event event = events.get(row);
      event.timeMs(withYear.applyAsLong(event.timeMs()));
    }
    KernelClock kernelClock = KernelClock.align(events, reading);
    List<MemorySample> samples =
        memory.finish((origin, ms) -> kernelClock.wallMs(origin, withYear.applyAsLong(ms)));
    if (anyUntimed) {
      reading.note(
          "some log lines have no time, so their stages, gaps and storms are unknown, and a"
              + " history takes their launches as a minute apart; capture with -v threadtime");
    }
    Chronicle chronicle = Chronicle.of(events);
    return new Log(
        lines,
        !years.isAssumed(reading.capturedAt()),
        chronicle,
        samples,
        peakPssBytes,
        homePackages);
  }

  private boolean readTime() {
    Stamp stamp = header.stamp();
    if (stamp.clock() == Clock.NONE) {
      anyUntimed = true;
      timeMs = FIRST_UNTIMED + lines;
      return true;
    }
    timeMs = stamp.timeMs();
    if (timeMs < 0) {
      return false;
    }
    if (stamp.clock() == Clock.DATE_WITHOUT_YEAR) {
      timeMs = years.leaveOpen(timeMs);
    } else if (timeMs > Log.MAX_UPTIME_MS) {
      years.seeDated(timeMs);
      if (stamp.clock() == Clock.SECONDS) {
        reading.note("the log counts seconds since 1970, so its times are shown in UTC");
      }
    }
    return true;
  }
}
