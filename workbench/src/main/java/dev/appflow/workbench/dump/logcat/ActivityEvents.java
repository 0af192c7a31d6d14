package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.logcat.Event.Origin;
import dev.appflow.workbench.dump.logcat.MemorySample.Gauge;

/**
 * Reads the event buffer's lists of fields. Android 11 renamed many tags from {@code am_} to {@code
 * wm_}, and releases add fields at the end, so each reader takes only the fields that it needs.
 */
final class ActivityEvents {
  // Keys and values of sysui_multi_action, from metrics_constants.proto.
  private static final String APP_TRANSITION = ",757,761,758,";
  private static final String WINDOWS_DRAWN_MS = ",322,";
  private static final String PACKAGE = ",806,";
  private static final String CLASS = ",871,";

  private final Recorder recorder;

  ActivityEvents(Recorder recorder) {
    this.recorder = recorder;
  }

  /** Takes the tag without its {@code am_} or {@code wm_}. */
  void read(String event, Cursor in) {
    switch (event) {
      case "proc_start" -> readProcessStart(in);
      case "proc_bound" -> readProcess(EventType.ATTACH, in);
      case "proc_died" -> readProcess(EventType.DEATH, in);
      case "kill" -> readKill(in);
      case "pss" -> readPss(in);
      case "meminfo" -> readMeminfo(in);
      case "create_activity", "restart_activity" -> readActivity(EventType.NEW_ACTIVITY, 2, in);
      case "resume_activity" -> readActivity(EventType.OLD_ACTIVITY, 2, in);
      case "set_resumed_activity", "focused_activity" -> readActivity(EventType.FRONT, 0, in);
      case "on_create_called" -> readCallback(EventType.ON_CREATE, in);
      case "on_restart_called" -> readCallback(EventType.ON_RESTART, in);
      case "on_resume_called" -> readCallback(EventType.ON_RESUME, in);
      case "activity_launch_time" -> readDrawn(EventType.DISPLAYED, in);
      case "activity_fully_drawn_time" -> readDrawn(EventType.FULLY_DRAWN, in);
      case "boot_animation_done" -> readBoot(in);
      default -> {}
    }
  }

  void readBoot(Cursor in) {
    if (recorder.accepts(in)) {
      recorder.add(EventType.BOOT, Origin.EVENT_LOG);
    }
  }

  /** Reads sysui_multi_action, the only line that has the time of a hot launch. */
  void readTransition(Cursor in) {
    int start = in.position();
    if (!in.seek(APP_TRANSITION)) {
      return;
    }
    StartState state =
        switch (in.count()) {
          case 7 -> StartState.COLD;
          case 8 -> StartState.WARM;
          case 9 -> StartState.HOT;
          default -> StartState.UNSTATED;
        };
    in.require(in.seek(PACKAGE));
    String packageName = in.name();
    String activity = in.seek(CLASS) ? in.name() : "";
    requireEnd(in);
    boolean whole = in.isSound();
    in.retryFrom(start);
    int drawnMs = in.seek(WINDOWS_DRAWN_MS) && in.isAtDigit() ? in.count() : 0;
    in.require(whole);
    if (recorder.accepts(in)) {
      Event transition = recorder.add(EventType.TRANSITION, Origin.EVENT_LOG);
      transition.name(packageName).detail(activity).state(state);
      // Zero stands for a window that needed no new frame.
      transition.value(drawnMs > 0 ? drawnMs : Event.UNKNOWN);
    }
  }

  /** [user, pid, uid, process, cause, component] */
  private void readProcessStart(Cursor in) {
    int user = readUser(in);
    int pid = in.count();
    skipFields(2, in);
    String process = in.upTo(',');
    Restart.Cause cause = Restart.Cause.of(in.upTo(','));
    in.take('{');
    String packageName = in.sees("/") ? in.upTo('/') : "";
    requireEnd(in);
    if (recorder.accepts(in)) {
      Event start = recorder.add(EventType.PROCESS_START, Origin.EVENT_LOG).user(user).pid(pid);
      start.name(process).detail(packageName).cause(cause);
    }
  }

  /** [user, pid, process] */
  private void readProcess(EventType type, Cursor in) {
    int user = readUser(in);
    int pid = in.count();
    in.expect(',');
    String process = in.upTo(in.sees(",") ? ',' : ']');
    if (recorder.accepts(in)) {
      recorder.add(type, Origin.EVENT_LOG).user(user).pid(pid).name(process);
    }
  }

  /** [user, pid, process, adj, reason], and from Android 15 the RSS in KiB. */
  private void readKill(Cursor in) {
    int user = readUser(in);
    int pid = in.count();
    in.expect(',');
    String process = in.upTo(',');
    int adj = in.signed();
    in.expect(',');
    String rest = in.rest();
    in.require(rest.endsWith("]"));
    if (!recorder.accepts(in)) {
      return;
    }
    int comma = rest.lastIndexOf(',');
    in.reset(rest, comma + 1);
    int rssKib = in.count();
    boolean hasRss = comma >= 0 && in.isSound() && in.take(']');
    Event kill =
        recorder.add(EventType.ACTIVITY_MANAGER_KILL, Origin.EVENT_LOG).user(user).pid(pid);
    kill.name(process).adj(adj).detail(rest.substring(0, hasRss ? comma : rest.length() - 1));
    kill.value(hasRss && rssKib > 0 ? rssKib : Event.UNKNOWN);
  }

  /** [pid, uid, process, PSS in bytes]. A device that samples only RSS gives zero. */
  private void readPss(Cursor in) {
    in.expect('[');
    int pid = in.count();
    in.expect(',');
    int user = Recorder.userOf(in.count());
    in.expect(',');
    String process = in.upTo(',');
    long bytes = in.number();
    in.require(in.take(',') && bytes >> 10 <= Integer.MAX_VALUE);
    if (recorder.accepts(in) && bytes > 0) {
      Event sample =
          recorder.add(EventType.PSS, Origin.EVENT_LOG).user(user).pid(pid).name(process);
      sample.value((int) (bytes >> 10));
      recorder.addPss(sample.name(), bytes);
    }
  }

  /** [cached, free, zram, kernel, native], in bytes. */
  private void readMeminfo(Cursor in) {
    Gauge[] gauges = {Gauge.FILE_CACHE, Gauge.FREE, Gauge.ZRAM, Gauge.KERNEL};
    long[] bytes = new long[gauges.length];
    in.expect('[');
    for (int i = 0; i < gauges.length; i++) {
      bytes[i] = in.number();
      in.expect(',');
    }
    if (recorder.accepts(in)) {
      for (int i = 0; i < gauges.length; i++) {
        recorder.addMemory(gauges[i], Origin.EVENT_LOG, bytes[i]);
      }
    }
  }

  /** [user, …, component] */
  private void readActivity(EventType type, int fieldsBetween, Cursor in) {
    int user = readUser(in);
    skipFields(fieldsBetween, in);
    if (in.take("NULL")) {
      return;
    }
    Component component = Component.read(in);
    requireEnd(in);
    if (recorder.accepts(in)) {
      recorder.add(type, Origin.EVENT_LOG).user(user).component(component);
    }
  }

  /** [user or token, class] */
  private void readCallback(EventType type, Cursor in) {
    skipFields(1, in);
    String activity = in.name();
    requireEnd(in);
    if (recorder.accepts(in)) {
      recorder.add(type, Origin.EVENT_LOG).detail(activity);
    }
  }

  /** [user, token, component, milliseconds], and on older releases the total after that. */
  private void readDrawn(EventType type, Cursor in) {
    int user = readUser(in);
    skipFields(1, in);
    Component component = Component.read(in);
    in.expect(',');
    int ownMs = in.count();
    int totalMs = in.take(',') && in.isAtDigit() ? Math.max(ownMs, in.count()) : ownMs;
    requireEnd(in);
    if (recorder.accepts(in)) {
      Event drawn = recorder.add(type, Origin.EVENT_LOG).user(user).component(component);
      drawn.value(totalMs).extra(ownMs);
    }
  }

  private static int readUser(Cursor in) {
    in.expect('[');
    int user = in.signed();
    in.expect(',');
    return user;
  }

  private static void skipFields(int commas, Cursor in) {
    for (int i = 0; i < commas; i++) {
      in.skipPast(',');
    }
  }

  private static void requireEnd(Cursor in) {
    in.skipPast(']');
  }
}
