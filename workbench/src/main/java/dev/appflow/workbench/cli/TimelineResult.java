package dev.appflow.workbench.cli;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.logcat.Log;
import dev.appflow.workbench.timeline.Timeline;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What every output of {@code timeline} is made from. */
record TimelineResult(Captures captures, Timeline timeline, Timeline.Summary summary) {
  private static final DateTimeFormatter WITH_YEAR = pattern("uuuu-MM-dd HH:mm:ss.SSS");
  private static final DateTimeFormatter WITHOUT_YEAR = pattern("MM-dd HH:mm:ss.SSS");

  /** Spells a time as logcat does, so that it can be looked up there. */
  String time(long timeMs) {
    if (timeMs < Log.MAX_UPTIME_MS) {
      return Words.format("%d.%03d", timeMs / 1000, timeMs % 1000);
    }
    return (captures.log().knowsYear() ? WITH_YEAR : WITHOUT_YEAR)
        .format(Instant.ofEpochMilli(timeMs));
  }

  private static DateTimeFormatter pattern(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(ZoneOffset.UTC);
  }
}
