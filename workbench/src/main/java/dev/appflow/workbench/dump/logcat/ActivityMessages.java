package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.logcat.Event.Origin;

/** Reads the messages of the tags ActivityManager and ActivityTaskManager. */
final class ActivityMessages {
  private final Recorder recorder;

  ActivityMessages(Recorder recorder) {
    this.recorder = recorder;
  }

  void read(Cursor in) {
    if (in.take("START u")) {
      readIntent(in);
    } else if (in.take("Start proc ")) {
      if (in.isAtDigit()) {
        readProcessStart(in);
      } else if (in.sees(": pid=")) {
        readOldProcessStart(in);
      }
    } else if (in.take("Killing ") && in.isAtDigit()) {
      readKill(in);
    } else if (in.take("Displayed ")) {
      // Samsung's Android 5 hides the name, which the event buffer still has.
      if (!in.take("Component not be shown")) {
        readDrawn(EventType.DISPLAYED, in);
      }
    } else if (in.take("Fully drawn ")) {
      readDrawn(EventType.FULLY_DRAWN, in);
    } else if (in.take("Process ") && in.sees(") has died")) {
      readDeath(in);
    } else if (in.take("System now ready") && recorder.accepts(in)) {
      recorder.add(EventType.BOOT, Origin.MESSAGE);
    }
  }

  /** {@code START u0 {cat=[…] cmp=PACKAGE/CLASS} from uid 1000}, with a result from Android 14. */
  private void readIntent(Cursor in) {
    int user = in.signed();
    boolean home = in.sees("android.intent.category.HOME");
    boolean fromIcon = in.sees("category.LAUNCHER") || in.sees("category.LEANBACK_LAUNCHER");
    if (!in.seek("cmp=") && in.sees("}")) {
      return; // No activity matched the intent.
    }
    in.take("ComponentInfo{");
    Component component = Component.read(in);
    in.require(in.seek("from uid "));
    int caller = in.count();
    if (!recorder.accepts(in) || wasRefused(in)) {
      return;
    }
    Event intent = recorder.add(EventType.INTENT, Origin.MESSAGE).user(user).component(component);
    intent.value(caller).extra(fromIcon ? 1 : 0);
    if (home && !standsInForHome(component)) {
      recorder.addHome(component.packageName());
    }
  }

  /** The results that bring an app forward are 0 (started), 2 (to front) and 3 (delivered). */
  private static boolean wasRefused(Cursor in) {
    if (in.seek("result code=")) {
      return !in.take('0') && !in.take('2') && !in.take('3');
    }
    return in.sees("BAL_BLOCK");
  }

  /** Settings shows a blank screen until the user unlocks, and the system asks which home. */
  private static boolean standsInForHome(Component component) {
    return component.packageName().equals("android")
        || component.activity().endsWith(".FallbackHome")
        || component.activity().endsWith(".CryptKeeper");
  }

  /** {@code Start proc PID:NAME/u0a12 for CAUSE {PACKAGE/CLASS}}, without braces before 10. */
  private void readProcessStart(Cursor in) {
    int pid = in.count();
    in.expect(':');
    String process = in.upTo('/');
    int user = readUser(in);
    in.require(in.seek(" for "));
    addProcessStart(pid, process, user, in.rest(), in);
  }

  /** {@code Start proc NAME for CAUSE PACKAGE/CLASS: pid=12 uid=10034 gids=…}, up to 5.0. */
  private void readOldProcessStart(Cursor in) {
    String process = in.upTo(' ');
    in.require(in.take("for "));
    int purposeStart = in.position();
    in.require(in.seek(": pid="));
    String purpose = in.line().substring(purposeStart, in.position());
    int pid = in.count();
    in.require(in.take(" uid="));
    int user = Recorder.userOf(in.count());
    in.expect(' ');
    addProcessStart(pid, process, user, purpose, in);
  }

  private void addProcessStart(int pid, String process, int user, String purpose, Cursor in) {
    int slash = purpose.indexOf('/');
    int causeEnd = slash < 0 ? purpose.length() : purpose.lastIndexOf(' ', slash) + 1;
    int packageStart = causeEnd + (purpose.startsWith("{", causeEnd) ? 1 : 0);
    Restart.Cause cause = Restart.Cause.of(purpose.substring(0, causeEnd));
    if (recorder.accepts(in)) {
      Event start = recorder.add(EventType.PROCESS_START, Origin.MESSAGE).user(user).pid(pid);
      start.name(process).detail(slash < 0 ? "" : purpose.substring(packageStart, slash));
      start.cause(cause);
    }
  }

  /** {@code Killing PID:NAME/u0a12 (adj 900): REASON}; vendors add more after the adj. */
  private void readKill(Cursor in) {
    int pid = in.count();
    in.expect(':');
    String process = in.upTo('/');
    int user = readUser(in);
    in.require(in.seek("(adj "));
    int adj = in.signed();
    in.require(in.seek("):"));
    if (recorder.accepts(in)) {
      Event kill =
          recorder.add(EventType.ACTIVITY_MANAGER_KILL, Origin.MESSAGE).user(user).pid(pid);
      kill.name(process).adj(adj).detail(in.rest());
    }
  }

  /** {@code Process NAME (pid 12) has died} */
  private void readDeath(Cursor in) {
    String process = in.upTo(' ');
    in.require(in.seek("(pid "));
    int pid = in.count();
    if (recorder.accepts(in)) {
      recorder.add(EventType.DEATH, Origin.MESSAGE).pid(pid).name(process);
    }
  }

  /** {@code PACKAGE/CLASS for user 0: +1s20ms (total +2s5ms)}; user and total are optional. */
  private void readDrawn(EventType type, Cursor in) {
    Component component = Component.read(in);
    int user = in.take(" for user ") ? in.signed() : Event.UNKNOWN;
    in.require(in.take(": "));
    int ownMs = readDuration(in);
    in.skipSpaces();
    int totalMs = ownMs;
    if (in.take("(total ")) {
      totalMs = readDuration(in);
    } else {
      in.require(in.isAtEnd() || !"(total".startsWith(in.rest()));
    }
    if (recorder.accepts(in)) {
      Event drawn = recorder.add(type, Origin.MESSAGE).user(user).component(component);
      drawn.value(totalMs).extra(ownMs);
    }
  }

  /** Android always ends a duration with its milliseconds, so one without them is cut off. */
  private static int readDuration(Cursor in) {
    in.expect('+');
    long ms = 0;
    while (in.isSound()) {
      long count = in.count();
      if (in.take("ms")) {
        ms += count;
        break;
      }
      long unitSeconds =
          switch (in.peek()) {
            case 'd' -> 86_400;
            case 'h' -> 3600;
            case 'm' -> 60;
            case 's' -> 1;
            default -> 0;
          };
      ms += count * unitSeconds * 1000;
      in.require(unitSeconds > 0 && ms <= Integer.MAX_VALUE);
      in.skip(1);
    }
    in.require(ms <= Integer.MAX_VALUE);
    return (int) ms;
  }

  /** Reads the start of a uid, as in {@code u10a12} or {@code 1000}. */
  private static int readUser(Cursor in) {
    return in.take('u') ? in.count(Short.MAX_VALUE) : Recorder.userOf(in.count());
  }
}
