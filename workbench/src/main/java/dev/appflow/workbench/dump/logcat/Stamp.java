package dev.appflow.workbench.dump.logcat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.DateTimeException;
import java.time.LocalDate;

/** The time in a line's header. A zone is passed over, as the time is already the wall clock's. */
final class Stamp {
  enum Clock {
    NONE,
    DATE,
    DATE_WITHOUT_YEAR,

    /** Since 1970 or since the boot. */
    SECONDS
  }

  private Clock clock = Clock.NONE;
  private boolean sound;
  private int year;
  private int month;
  private int day;
  private long millis;

  Clock clock() {
    return clock;
  }

  void clear() {
    clock = Clock.NONE;
  }

  /** Returns the time, in {@link Years#TEMPLATE} if it has no year, or -1 for no such date. */
  long timeMs() {
    if (!sound) {
      return -1;
    }
    if (clock == Clock.SECONDS) {
      return millis < Event.MAX_TIME_MS ? millis : -1;
    }
    try {
      LocalDate date = LocalDate.of(clock == Clock.DATE ? year : Years.TEMPLATE, month, day);
      // West of Greenwich, a clock that was never set starts on the last day of 1969.
      long timeMs = Math.max(date.toEpochDay(), 0) * Years.DAY_MS + millis;
      return timeMs < Event.MAX_TIME_MS ? timeMs : -1;
    } catch (DateTimeException e) {
      return -1;
    }
  }

  /** Returns whether a time comes next. */
  @CanIgnoreReturnValue
  boolean scan(Cursor in) {
    long first = in.number();
    long seconds = first;
    clock = Clock.SECONDS;
    if (in.take('-')) {
      int second = in.count(31);
      clock = in.take('-') ? Clock.DATE : Clock.DATE_WITHOUT_YEAR;
      in.require(first <= 9999);
      year = (int) first;
      month = clock == Clock.DATE ? second : year;
      day = clock == Clock.DATE ? in.count(31) : second;
      in.expect(' ');
      seconds = in.count(23) * 3600L;
      in.expect(':');
      seconds += in.count(59) * 60L;
      in.expect(':');
      seconds += in.count(60);
    }
    in.expect('.');
    int fraction = (in.peek(0) - '0') * 100 + (in.peek(1) - '0') * 10 + (in.peek(2) - '0');
    in.require(in.skipDigits() >= 3 && seconds < Long.MAX_VALUE / 1000);
    millis = seconds * 1000 + fraction;
    if (in.peek() == ' ' && (in.peek(1) == '+' || in.peek(1) == '-')) {
      in.skip(2);
      in.require(in.skipDigits() == 4);
    }
    sound = in.isSound();
    return sound;
  }
}
