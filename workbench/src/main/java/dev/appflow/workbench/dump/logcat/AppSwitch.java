package dev.appflow.workbench.dump.logcat;

import java.util.Arrays;
import java.util.OptionalLong;

/** An app came to the front: what the log shows of it, from the request to the first frame. */
@SuppressWarnings("EnumOrdinal") // The positions never leave this object.
public final class AppSwitch {
  /** The moments that a log may show, in the order they come. */
  public enum Mark {
    /** The START line. */
    INTENT,

    PROCESS_START,

    /** The new process reported to ActivityManager. */
    ATTACH,

    /** The activity's onCreate returned. */
    ON_CREATE,

    /** The activity's onResume returned. */
    ON_RESUME,

    FIRST_FRAME
  }

  /** What the system had of the app. */
  public enum Found {
    NO_PROCESS,
    NO_ACTIVITY,
    ACTIVITY,

    /** A process, but the log does not show whether an activity too. */
    PROCESS,

    UNKNOWN
  }

  static final long UNSEEN = Long.MIN_VALUE;

  private static final int MARKS = Mark.values().length;

  final String packageName;
  final long firstMs;
  final long[] marksMs = new long[MARKS];
  int user;
  String firstActivity = "";
  String activity = "";
  long lastMs;
  int callerUid = Event.UNKNOWN;
  int pid;
  int totalMs = Event.UNKNOWN;
  int fullyDrawnMs = Event.UNKNOWN;
  Found found = Found.UNKNOWN;
  StartState stated = StartState.UNSTATED;

  AppSwitch(int user, String packageName, long firstMs) {
    this.user = user;
    this.packageName = packageName;
    this.firstMs = firstMs;
    lastMs = firstMs;
    Arrays.fill(marksMs, UNSEEN);
  }

  public int user() {
    return Math.max(0, user);
  }

  public String packageName() {
    return packageName;
  }

  /** The class that was shown, after any trampolines; or empty. */
  public String activity() {
    return activity;
  }

  /** When it began, by Android's own stopwatch if that is logged; empty without times. */
  public OptionalLong startMs() {
    if (firstMs < 0) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        has(Mark.FIRST_FRAME) ? Math.max(0, at(Mark.FIRST_FRAME) - totalMs) : firstMs);
  }

  public OptionalLong timeMs(Mark mark) {
    return at(mark) < 0 ? OptionalLong.empty() : OptionalLong.of(at(mark));
  }

  /** Android's own figure for the time to the first frame. */
  public OptionalLong totalMs() {
    return known(totalMs);
  }

  /** The time until the app called reportFullyDrawn. */
  public OptionalLong fullyDrawnMs() {
    return known(fullyDrawnMs);
  }

  public Found found() {
    return found;
  }

  public StartState stated() {
    return stated;
  }

  /** Whether root or the shell asked for it, as {@code am start} does. */
  public boolean isFromShell() {
    return isShell(callerUid);
  }

  static boolean isShell(int uid) {
    return uid == 0 || uid == 2000;
  }

  boolean has(Mark mark) {
    return at(mark) != UNSEEN;
  }

  long at(Mark mark) {
    return marksMs[mark.ordinal()];
  }

  void mark(Mark mark, long timeMs) {
    marksMs[mark.ordinal()] = timeMs;
    lastMs = timeMs;
  }

  /** Many lines do not name the user, and those fit any. */
  boolean isOf(int otherUser, String otherPackage) {
    return packageName.equals(otherPackage) && (user == otherUser || user < 0 || otherUser < 0);
  }

  private static OptionalLong known(int ms) {
    return ms == Event.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(ms);
  }
}
