package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.logcat.AppSwitch.Found;
import dev.appflow.workbench.dump.logcat.AppSwitch.Mark;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the lines about activities into one {@link AppSwitch} for each time that an app came to
 * the front. Where the event buffer says which activity is in front, a request counts only once it
 * is confirmed there. Elsewhere, START, Start proc or Displayed is taken at its word.
 */
final class SwitchFinder {
  /** A launch that is silent for this long is over, or has failed. */
  private static final long MAX_STAGE_MS = 20_000;

  /** Android's stopwatch may start this much after the START line, as it did before Android 9. */
  private static final long STOPWATCH_SLACK_MS = 1000;

  private static final long MAX_TRAMPOLINE_MS = 3000;

  private final Chronicle chronicle;
  private final Coverage coverage;
  private final Consumer<AppSwitch> out;

  /** Held back, as it may yet be drawn, or turn out to be a trampoline. */
  private @Nullable AppSwitch previous;

  private @Nullable AppSwitch current;
  private @Nullable AppSwitch requested;

  private SwitchFinder(Chronicle chronicle, Consumer<AppSwitch> out) {
    this.chronicle = chronicle;
    this.out = out;
    coverage = new Coverage(chronicle);
  }

  static void find(Chronicle chronicle, Consumer<AppSwitch> out) {
    SwitchFinder finder = new SwitchFinder(chronicle, out);
    for (int i = 0; i < chronicle.size(); i++) {
      if (chronicle.startsOver(i)) {
        finder.flush();
      }
      finder.take(chronicle.get(i));
    }
    finder.flush();
  }

  private void take(Event event) {
    switch (event.type()) {
      case INTENT, NEW_ACTIVITY, OLD_ACTIVITY, FRONT -> takeActivity(event);
      case PROCESS_START -> takeProcessStart(event);
      case ATTACH -> takeAttach(event);
      case ON_CREATE, ON_RESTART, ON_RESUME -> takeCallback(event);
      case DISPLAYED, TRANSITION -> takeFrame(event);
      case FULLY_DRAWN -> takeFullyDrawn(event);
      default -> {}
    }
  }

  private void takeActivity(Event event) {
    if (isPrompt(event)) {
      return;
    }
    EventType type = event.type();
    boolean again = type == EventType.INTENT && isLaunchedAgain(event);
    AppSwitch change = again ? request(event, event.name()) : switchFor(event, event.name());
    if (type == EventType.INTENT && !change.has(Mark.INTENT) && !change.has(Mark.PROCESS_START)) {
      change.mark(Mark.INTENT, event.timeMs());
      change.callerUid = event.value();
    } else if (type != EventType.INTENT
        && type != EventType.FRONT
        && change.found == Found.UNKNOWN) {
      change.found = type == EventType.NEW_ACTIVITY ? Found.NO_ACTIVITY : Found.ACTIVITY;
    }
    change.activity = event.detail();
    change.firstActivity = change.firstActivity.isEmpty() ? event.detail() : change.firstActivity;
    change.lastMs = event.timeMs();
    if (again || type == EventType.FRONT || !coverage.showsFront(event.timeMs())) {
      confirm(change, again);
    }
  }

  /** Going home need not be logged, so a START from outside shows that the app had left. */
  private boolean isLaunchedAgain(Event intent) {
    AppSwitch front = current;
    if (front == null
        || !front.isOf(intent.user(), intent.name())
        || coverage.showsFront(intent.timeMs())
        || (!front.has(Mark.FIRST_FRAME) && intent.timeMs() - front.lastMs <= MAX_TRAMPOLINE_MS)) {
      return false;
    }
    return intent.extra() == 1
        || AppSwitch.isShell(intent.value())
        || (intent.value() == front.callerUid && intent.detail().equals(front.firstActivity));
  }

  private void takeProcessStart(Event start) {
    String packageName = start.detail();
    boolean forActivity = start.cause() == Restart.Cause.ACTIVITY;
    if (!forActivity || packageName.isEmpty() || packageName.endsWith(".permissioncontroller")) {
      return;
    }
    AppSwitch change = switchFor(start, packageName);
    boolean mainProcess = start.name().equals(packageName);
    if (change.has(Mark.PROCESS_START)) {
      if (!mainProcess || start.timeMs() - change.lastMs <= MAX_TRAMPOLINE_MS) {
        return;
      }
      change = request(start, packageName);
    }
    change.mark(Mark.PROCESS_START, start.timeMs());
    change.pid = start.pid();
    change.found = Found.NO_PROCESS;
    // If the app in front needs its main process again, it died; any other is one of its screens.
    boolean revived = mainProcess && current != null && current.isOf(start.user(), packageName);
    if (revived || !coverage.showsFront(start.timeMs())) {
      confirm(change, revived);
    }
  }

  private void takeAttach(Event attach) {
    AppSwitch change = requested != null && requested.pid == attach.pid() ? requested : current;
    if (change != null && change.pid == attach.pid() && isUnderWay(change, attach)) {
      change.mark(Mark.ATTACH, attach.timeMs());
    }
  }

  /** A callback names only its class, which for an alias is not the one that the system names. */
  private void takeCallback(Event callback) {
    AppSwitch change = current;
    if (change == null || !isUnderWay(change, callback)) {
      return;
    }
    String activity = callback.detail();
    if (previous != null
        && activity.equals(previous.activity)
        && !activity.equals(change.activity)) {
      change = previous;
    }
    if (callback.type() == EventType.ON_RESTART) {
      change.found = change.found == Found.UNKNOWN ? Found.ACTIVITY : change.found;
    } else if (isUnderWay(change, callback)) {
      change.mark(
          callback.type() == EventType.ON_CREATE ? Mark.ON_CREATE : Mark.ON_RESUME,
          callback.timeMs());
    }
  }

  private void takeFrame(Event frame) {
    AppSwitch change = ownerOf(frame);
    if (change == null) {
      if (isPrompt(frame) || isWithinApp(frame)) {
        return;
      }
      boolean wasRequested = requested != null && isFrameOf(requested, frame);
      change = wasRequested && requested != null ? requested : request(frame, frame.name());
      confirm(change, true);
    }
    if (frame.type() == EventType.TRANSITION) {
      change.stated = frame.state();
    }
    boolean isBetter = frame.type() == EventType.DISPLAYED || !change.has(Mark.FIRST_FRAME);
    if (frame.value() != Event.UNKNOWN && isBetter) {
      change.totalMs = totalMs(change, frame);
      change.mark(Mark.FIRST_FRAME, frame.timeMs());
    }
    if (!isPrompt(frame)) {
      change.activity = frame.detail();
      change.firstActivity = change.firstActivity.isEmpty() ? frame.detail() : change.firstActivity;
    }
  }

  private @Nullable AppSwitch ownerOf(Event frame) {
    if (current != null && isFrameOf(current, frame)) {
      return current;
    }
    return previous != null && isFrameOf(previous, frame) ? previous : null;
  }

  /** A frame's duration says when its launch began, which tells it from a later screen's. */
  private static boolean isFrameOf(AppSwitch change, Event frame) {
    if (!change.isOf(frame.user(), frame.name()) && !isPrompt(frame)) {
      return false;
    }
    if (change.has(Mark.FIRST_FRAME)) {
      // Displayed and the transition's line describe the same frame, in either order.
      boolean other =
          (frame.type() == EventType.DISPLAYED) == (change.stated != StartState.UNSTATED);
      return other
          && frame.detail().equals(change.activity)
          && frame.timeMs() - change.at(Mark.FIRST_FRAME) <= STOPWATCH_SLACK_MS;
    }
    long beganMs = frame.timeMs() - Math.max(0, frame.value());
    long latestMs =
        change.has(Mark.ON_RESUME)
            ? Math.min(change.at(Mark.ON_RESUME), change.firstMs + STOPWATCH_SLACK_MS)
            : change.firstMs + STOPWATCH_SLACK_MS;
    return frame.timeMs() < 0
        || beganMs
            <= (frame.value() == Event.UNKNOWN ? change.lastMs + STOPWATCH_SLACK_MS : latestMs);
  }

  /** With only Displayed to go by, the app's first screen once more is taken for a new launch. */
  private boolean isWithinApp(Event frame) {
    AppSwitch front = current;
    return front != null
        && front.isOf(frame.user(), frame.name())
        && (coverage.showsFront(frame.timeMs())
            || !frame.detail().equals(front.firstActivity)
            || (requested != null && isFrameOf(requested, frame)));
  }

  /** Before Android 9, the total may run from an earlier launch that never drew. */
  private int totalMs(AppSwitch change, Event frame) {
    if (frame.type() == EventType.TRANSITION) {
      return frame.value();
    }
    if (change.firstMs == frame.timeMs() || frame.timeMs() < 0) {
      return frame.value() - frame.extra() <= MAX_STAGE_MS ? frame.value() : frame.extra();
    }
    long requestedMs = previous != null && !wasShown(previous) ? previous.firstMs : change.firstMs;
    long earliestMs = Math.max(requestedMs, change.firstMs - MAX_TRAMPOLINE_MS);
    boolean plausible = frame.timeMs() - frame.value() >= earliestMs - STOPWATCH_SLACK_MS;
    return plausible ? frame.value() : frame.extra();
  }

  private void takeFullyDrawn(Event event) {
    AppSwitch change = current;
    if (change != null
        && change.isOf(event.user(), event.name())
        && change.fullyDrawnMs == Event.UNKNOWN
        && event.timeMs() - event.value() <= change.firstMs + STOPWATCH_SLACK_MS) {
      change.fullyDrawnMs = event.value();
    }
  }

  /** Returns the app's launch that is under way, or else a new request. */
  private AppSwitch switchFor(Event event, String packageName) {
    if (current != null && current.isOf(event.user(), packageName) && isUnderWay(current, event)) {
      return current;
    }
    if (requested != null
        && requested.isOf(event.user(), packageName)
        && isUnderWay(requested, event)
        && (event.type() != EventType.INTENT
            || event.timeMs() - requested.lastMs <= STOPWATCH_SLACK_MS)) {
      return requested;
    }
    return request(event, packageName);
  }

  private AppSwitch request(Event event, String packageName) {
    requested = new AppSwitch(event.user(), packageName, event.timeMs());
    return requested;
  }

  /** Puts a request in front. One for the app that is already there is no switch, unless forced. */
  private void confirm(AppSwitch change, boolean force) {
    boolean sameApp = current != null && current.isOf(change.user, change.packageName);
    if (change.equals(current) || (sameApp && !force)) {
      return;
    }
    release();
    previous = current;
    current = change;
    requested = null;
  }

  private void flush() {
    release();
    previous = current;
    current = null;
    requested = null;
    release();
  }

  private void release() {
    AppSwitch done = previous;
    previous = null;
    if (done == null || (current != null && isTrampoline(done, current))) {
      return;
    }
    if (done.found == Found.UNKNOWN && coverage.showsProcessStart(done)) {
      // Android logs Displayed for every launch that is not hot.
      if (done.has(Mark.FIRST_FRAME)) {
        done.found = Found.NO_ACTIVITY;
      } else {
        done.found = coverage.showsDisplayed(done.firstMs) ? Found.ACTIVITY : Found.PROCESS;
      }
    }
    out.accept(done);
  }

  /** Whether an app only passed the user on to the next, without ever being shown. */
  private boolean isTrampoline(AppSwitch change, AppSwitch next) {
    if (wasShown(change)
        || change.firstMs < 0
        || next.firstMs - change.lastMs > MAX_TRAMPOLINE_MS) {
      return false;
    }
    boolean neverResumed = chronicle.count(EventType.ON_RESUME) > 0 && change.has(Mark.ON_CREATE);
    boolean timedTogether =
        next.has(Mark.FIRST_FRAME)
            && next.startMs().orElse(0) < (change.firstMs + next.firstMs) / 2;
    return neverResumed || timedTogether;
  }

  private static boolean wasShown(AppSwitch change) {
    return change.has(Mark.ON_RESUME) || change.has(Mark.FIRST_FRAME);
  }

  private static boolean isUnderWay(AppSwitch change, Event now) {
    return !wasShown(change) && now.timeMs() - change.lastMs <= MAX_STAGE_MS;
  }

  /** The permission dialog opens over the app that asks, often before its first frame. */
  private static boolean isPrompt(Event event) {
    return event.detail().endsWith(".GrantPermissionsActivity");
  }
}
