package dev.appflow.workbench.dump.logcat;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.LongUnaryOperator;

/**
 * Gives a year to the times that have none, once the whole log is known. It is the one that a
 * bugreport's header or a dated line implies. Failing those it is 2001, or 2000 for a log that has
 * a 29 February, and the days before a New Year are in the year before.
 */
final class Years {
  /** A leap year, so that every date has a place in it. */
  static final int TEMPLATE = 2000;

  static final long DAY_MS = 86_400_000;

  private static final long TEMPLATE_DAY = LocalDate.of(TEMPLATE, 1, 1).toEpochDay();
  private static final int DAYS = 366;
  private static final int LEAP_DAY = 59;

  /** Added to a time while its year is open, to tell it from any real one. */
  private static final long OPEN = 1L << 50;

  private final BitSet daysSeen = new BitSet(DAYS);
  private int lastDay;
  private boolean wentBackMonths;
  private long latestDatedMs = -1;

  /** Takes a time in the template year, and returns what stands for it until the year is known. */
  long leaveOpen(long templateMs) {
    int day = dayOf(templateMs);
    daysSeen.set(day);
    wentBackMonths |= lastDay - day > DAYS / 2;
    lastDay = day;
    return templateMs + OPEN;
  }

  void seeDated(long timeMs) {
    latestDatedMs = Math.max(latestDatedMs, timeMs);
  }

  boolean isAssumed(Optional<LocalDateTime> capturedAt) {
    return !daysSeen.isEmpty() && lastPossibleDate(capturedAt).isEmpty();
  }

  /** Returns what settles the open times, and leaves the others as they are. */
  LongUnaryOperator settle(Optional<LocalDateTime> capturedAt) {
    LocalDate last = lastPossibleDate(capturedAt).orElseGet(this::conventionalLastDate);
    long[] shiftsMs = new long[DAYS];
    daysSeen.stream()
        .forEach(
            day -> shiftsMs[day] = (latest(day, last).toEpochDay() - TEMPLATE_DAY - day) * DAY_MS);
    return timeMs ->
        timeMs < OPEN ? timeMs : Math.max(0, timeMs - OPEN + shiftsMs[dayOf(timeMs - OPEN)]);
  }

  private Optional<LocalDate> lastPossibleDate(Optional<LocalDateTime> capturedAt) {
    // The logs are dumped some minutes after the header is written.
    Optional<LocalDate> last = capturedAt.map(time -> time.toLocalDate().plusDays(1));
    if (last.isEmpty() && latestDatedMs >= 0) {
      last = Optional.of(LocalDate.ofEpochDay(latestDatedMs / DAY_MS + DAYS / 2));
    }
    return last.filter(date -> date.toEpochDay() < Event.MAX_TIME_MS / DAY_MS);
  }

  private LocalDate conventionalLastDate() {
    int lastOfLog = lastDayOfLog();
    int year = daysSeen.get(LEAP_DAY) && lastOfLog >= LEAP_DAY ? TEMPLATE : TEMPLATE + 1;
    return monthDay(lastOfLog).atYear(year);
  }

  /** A log that runs over New Year ends where the longest run of days without a line begins. */
  private int lastDayOfLog() {
    int last = Math.max(0, daysSeen.length() - 1);
    int longestGap = daysSeen.nextSetBit(0) + DAYS - last;
    if (!wentBackMonths && longestGap > 1) {
      return last;
    }
    int[] days = daysSeen.stream().toArray();
    for (int i = 1; i < days.length; i++) {
      if (days[i] - days[i - 1] > longestGap) {
        longestGap = days[i] - days[i - 1];
        last = days[i - 1];
      }
    }
    return last;
  }

  private static LocalDate latest(int day, LocalDate last) {
    MonthDay date = monthDay(day);
    int year = last.getYear();
    while (!date.isValidYear(year) || date.atYear(year).isAfter(last)) {
      year--;
    }
    return date.atYear(year);
  }

  private static MonthDay monthDay(int day) {
    return MonthDay.from(LocalDate.ofEpochDay(TEMPLATE_DAY + day));
  }

  private static int dayOf(long templateMs) {
    return (int) (templateMs / DAY_MS - TEMPLATE_DAY);
  }
}
