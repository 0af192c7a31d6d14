package dev.appflow.kill;

import dev.appflow.api.internal.LaunchEvents;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LaunchWatchCheckpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows launches from intent to first frame: which app the user is in, which they came from, and
 * how long each took to start.
 *
 * <p>An intent may be cancelled, or passed on to another app under the same launch id. So the
 * forecasts hear of a launch only once it has finished, timed out, or been followed by another.
 * That also keeps their work out of the launch itself.
 */
final class LaunchWatch {
  private static final class Launch {
    final LaunchStarted event;
    final long startedMs;
    final LaunchKind kind;

    /** A process of the app died meanwhile, so the time to the end may be that of two tries. */
    boolean interrupted;

    Launch(LaunchStarted event, long startedMs, LaunchKind kind) {
      this.event = event;
      this.startedMs = startedMs;
      this.kind = kind;
    }

    static Launch restore(LaunchWatchCheckpoint.Launch saved) {
      Launch launch = new Launch(saved.getEvent(), saved.getStartedMs(), saved.getKind());
      launch.interrupted = saved.getInterrupted();
      return launch;
    }

    LaunchWatchCheckpoint.Launch checkpoint() {
      return LaunchWatchCheckpoint.Launch.newBuilder()
          .setEvent(event)
          .setStartedMs(startedMs)
          .setKind(kind)
          .setInterrupted(interrupted)
          .build();
    }

    AppId app() {
      return event.getApp();
    }

    boolean hasIdOf(LaunchStarted other) {
      return event.hasLaunchId()
          && other.hasLaunchId()
          && event.getLaunchId() == other.getLaunchId();
    }
  }

  private final long timeoutMs;
  private final AppRecords records;
  private final Forecasts forecasts;

  /** Oldest first, and at most one for each app. */
  private final List<Launch> underWay = new ArrayList<>();

  private @Nullable AppId current;
  private @Nullable AppId previous;
  private boolean currentOnScreen;

  /** The launch that made its app the current one, while it can still be undone. */
  private @Nullable Launch unsettled;

  private @Nullable AppId previousBeforeUnsettled;

  LaunchWatch(long timeoutMs, AppRecords records, Forecasts forecasts) {
    this.timeoutMs = timeoutMs;
    this.records = records;
    this.forecasts = forecasts;
  }

  /** Whether this is the app that the user came from, or the one last on screen. */
  boolean isLastUsed(AppId app) {
    return app.equals(current) || (currentOnScreen && app.equals(previous));
  }

  boolean isOnScreen(AppId app) {
    return currentOnScreen && app.equals(current);
  }

  void advance(long nowMs) {
    if (unsettled != null && nowMs - unsettled.startedMs >= timeoutMs) {
      settle();
    }
  }

  void started(long nowMs, LaunchStarted event, boolean cold) {
    AppId app = event.getApp();
    if (unsettled != null && unsettled.hasIdOf(event) && !unsettled.app().equals(app)) {
      undo();
    }
    underWay.removeIf(earlier -> isReplaced(earlier, nowMs, event));
    Launch launch = underWay.stream().filter(l -> l.app().equals(app)).findFirst().orElse(null);
    if (launch == null) {
      launch = new Launch(event, nowMs, cold ? LaunchKind.LAUNCH_KIND_COLD : event.getKind());
      underWay.add(launch);
      if (underWay.size() > LaunchEvents.MAX_UNDER_WAY) {
        underWay.remove(0);
      }
    }
    enter(nowMs, launch);
  }

  void finished(long nowMs, LaunchFinished finished) {
    for (Launch launch : List.copyOf(underWay)) {
      if (LaunchEvents.ends(finished, launch.event)) {
        underWay.remove(launch);
        end(nowMs, launch, finished);
      }
    }
  }

  void leftScreen(long nowMs, AppId app) {
    AppRecord record = records.find(app);
    if (record != null) {
      record.lastUsedMs = nowMs;
    }
    if (app.equals(current)) {
      currentOnScreen = false;
    }
  }

  void processDied(AppId app) {
    underWay.forEach(launch -> launch.interrupted |= launch.app().equals(app));
  }

  void forget(AppId app) {
    if (unsettled != null && unsettled.app().equals(app)) {
      undo();
    }
    underWay.removeIf(launch -> launch.app().equals(app));
    current = app.equals(current) ? null : current;
    previous = app.equals(previous) ? null : previous;
  }

  LaunchWatchCheckpoint checkpoint() {
    LaunchWatchCheckpoint.Builder saved =
        LaunchWatchCheckpoint.newBuilder().setCurrentOnScreen(currentOnScreen);
    underWay.forEach(launch -> saved.addUnderWay(launch.checkpoint()));
    Optional.ofNullable(current).ifPresent(saved::setCurrent);
    Optional.ofNullable(previous).ifPresent(saved::setPrevious);
    Optional.ofNullable(previousBeforeUnsettled).ifPresent(saved::setPreviousBeforeUnsettled);
    // Launches are told apart by identity, so an equal copy would not do.
    if (unsettled != null) {
      saved.setUnsettledIndex(underWay.indexOf(unsettled));
    }
    return saved.build();
  }

  void restore(LaunchWatchCheckpoint saved) {
    saved.getUnderWayList().forEach(launch -> underWay.add(Launch.restore(launch)));
    currentOnScreen = saved.getCurrentOnScreen();
    current = saved.hasCurrent() ? saved.getCurrent() : null;
    previous = saved.hasPrevious() ? saved.getPrevious() : null;
    previousBeforeUnsettled =
        saved.hasPreviousBeforeUnsettled() ? saved.getPreviousBeforeUnsettled() : null;
    unsettled = saved.hasUnsettledIndex() ? underWay.get(saved.getUnsettledIndex()) : null;
  }

  /** A second tap, or a second activity of the app, goes on with the launch under way. */
  private boolean isReplaced(Launch earlier, long nowMs, LaunchStarted event) {
    if (!earlier.app().equals(event.getApp())) {
      return earlier.hasIdOf(event);
    }
    return earlier.interrupted
        || nowMs - earlier.startedMs >= timeoutMs
        || (event.hasLaunchId() && !earlier.hasIdOf(event));
  }

  private void enter(long nowMs, Launch launch) {
    AppId app = launch.app();
    if (!app.equals(current)) {
      settle();
      if (current != null && currentOnScreen) {
        leftScreen(nowMs, current);
      }
      unsettled = launch;
      previousBeforeUnsettled = previous;
      previous = current;
      current = app;
      records.countLaunch(app);
    } else if (unsettled != null) {
      unsettled = launch;
    }
    currentOnScreen = true;
    records.findOrAdd(app).lastUsedMs = nowMs;
  }

  private void end(long nowMs, Launch launch, LaunchFinished finished) {
    if (finished.getCancelled()) {
      if (launch == unsettled) {
        undo();
      }
    } else if (finished.hasApp() && !finished.getApp().equals(launch.app())) {
      // A trampoline. The user is in the other app now, whose own start was not seen.
      if (launch == unsettled || launch.app().equals(current)) {
        undo();
        LaunchStarted passedOn = launch.event.toBuilder().setApp(finished.getApp()).build();
        enter(nowMs, new Launch(passedOn, launch.startedMs, LaunchKind.LAUNCH_KIND_UNSPECIFIED));
        settle();
      }
    } else {
      if (launch == unsettled) {
        settle();
      }
      learnCost(nowMs, launch);
    }
  }

  private void learnCost(long nowMs, Launch launch) {
    AppRecord record = records.find(launch.app());
    if (record == null) {
      return;
    }
    if (launch.kind == LaunchKind.LAUNCH_KIND_COLD) {
      record.startedCold(nowMs);
    }
    if (!launch.interrupted && nowMs >= launch.startedMs) {
      record.times.add(launch.kind, nowMs - launch.startedMs, timeoutMs);
    }
  }

  private void settle() {
    if (unsettled != null) {
      forecasts.launched(unsettled.startedMs, unsettled.event);
      unsettled = null;
    }
  }

  /** The user is still where they were. */
  private void undo() {
    if (unsettled != null) {
      current = previous;
      previous = previousBeforeUnsettled;
      unsettled = null;
    }
  }
}
