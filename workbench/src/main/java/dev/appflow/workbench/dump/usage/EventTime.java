package dev.appflow.workbench.dump.usage;

import static java.lang.Integer.parseInt;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An event's time. Android 9 and later write it year first; earlier versions write it to the minute
 * in the device's locale, where 3/10 can be either of two days.
 *
 * @param dayFirstMs the time if the day comes before the month, or {@link #IMPOSSIBLE}
 * @param monthFirstMs likewise
 */
record EventTime(long dayFirstMs, long monthFirstMs, boolean toTheMinute) {
  static final long IMPOSSIBLE = Long.MIN_VALUE;

  // Some locales have digits of their own, which parseInt reads.
  private static final Pattern EPOCH = Pattern.compile("\\d{10,13}");
  private static final Pattern DATE =
      Pattern.compile("(?U)(\\d{1,4})[-/.年] ?(\\d{1,2})[-/.月] ?(\\d{1,4})");
  private static final Pattern CLOCK =
      Pattern.compile("(?U)(\\d{1,2})[:.h](\\d\\d)(?:[:.](\\d\\d))?");
  private static final Pattern AFTERNOON =
      Pattern.compile("(?iu)p\\.? ?m|nachm|下午|晚上|傍晚|午後|오후|μ\\.μ|م|ÖS|\\bCH\\b|अपराह्न");
  private static final Pattern MORNING =
      Pattern.compile("(?iu)a\\.? ?m|vorm|上午|凌晨|清晨|早上|半夜|午前|오전|π\\.μ|ص|ÖÖ|\\bSA\\b|पूर्वाह्न");
  private static final Pattern AROUND_NOON = Pattern.compile("中午");

  static Optional<EventTime> parse(String text) {
    if (EPOCH.matcher(text).matches()) {
      return Optional.of(new EventTime(Long.parseLong(text), Long.parseLong(text), false));
    }
    Matcher date = DATE.matcher(text);
    if (!date.find()) {
      return Optional.empty();
    }
    String rest = text.substring(0, date.start()) + " " + text.substring(date.end());
    Matcher clock = CLOCK.matcher(rest);
    if (!clock.find()) {
      return Optional.empty();
    }
    int hour = hourOfDay(parseInt(clock.group(1)), rest);
    int minute = parseInt(clock.group(2));
    int second = clock.group(3) == null ? 0 : parseInt(clock.group(3));
    int first = parseInt(date.group(1));
    int middle = parseInt(date.group(2));
    int last = parseInt(date.group(3));
    boolean yearFirst = date.group(1).length() == 4;
    int year = yearFirst ? first : last + (last < 100 ? 2000 : 0);
    long dayFirstMs = ms(year, middle, yearFirst ? last : first, hour, minute, second);
    long monthFirstMs = yearFirst ? dayFirstMs : ms(year, first, middle, hour, minute, second);
    return dayFirstMs == IMPOSSIBLE && monthFirstMs == IMPOSSIBLE
        ? Optional.empty()
        : Optional.of(new EventTime(dayFirstMs, monthFirstMs, clock.group(3) == null));
  }

  /** Returns the reading asked for, unless only the other is a date. */
  long ms(boolean monthFirst) {
    return dayFirstMs == IMPOSSIBLE || (monthFirst && monthFirstMs != IMPOSSIBLE)
        ? monthFirstMs
        : dayFirstMs;
  }

  private static int hourOfDay(int hour, String words) {
    if (AFTERNOON.matcher(words).find() || (AROUND_NOON.matcher(words).find() && hour < 11)) {
      return hour % 12 + 12;
    }
    return MORNING.matcher(words).find() ? hour % 12 : hour;
  }

  private static long ms(int year, int month, int day, int hour, int minute, int second) {
    try {
      return LocalDate.of(year, month, day)
          .atTime(hour, minute, second)
          .toInstant(ZoneOffset.UTC)
          .toEpochMilli();
    } catch (DateTimeException e) {
      return IMPOSSIBLE;
    }
  }
}
