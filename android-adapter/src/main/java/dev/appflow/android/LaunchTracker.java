package dev.appflow.android;

import static com.google.common.base.Preconditions.checkNotNull;
import static dev.appflow.api.internal.BoundedMaps.putNewest;
import static dev.appflow.api.internal.LaunchEvents.MAX_UNDER_WAY;
import static dev.appflow.proto.LaunchKind.LAUNCH_KIND_COLD;
import static dev.appflow.proto.LaunchKind.LAUNCH_KIND_HOT;
import static dev.appflow.proto.LaunchKind.LAUNCH_KIND_WARM;

import dev.appflow.api.AppIds;
import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppBackgrounded;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchStarted;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes launches of Android's callbacks. Those come on several threads, so any may be late, and
 * some ways of switching apps are seen only as a process's activities coming to the front.
 */
final class LaunchTracker {
  private static final int MAX_REMEMBERED = 64;

  /** An intent that throws in the window manager is never heard of again. */
  private static final long CONFIRM_WITHIN_MS = 3000;

  private static final long FINISH_WITHIN_MS = 60_000;

  /**
   * A launch is confirmed once Android has found its activity.
   *
   * @param code null unless it is cold
   */
  private record Launch(
      AppId app, int uid, long startedMs, @Nullable CodeFiles code, boolean confirmed) {
    boolean cold() {
      return code != null;
    }
  }

  private final Device device;
  private final DevicePaths paths;
  private final Set<Integer> stoppedUsers;
  private final ProcessTracker processes;
  private final EventSink sink;

  /** By id. */
  private final Map<Long, Launch> underWay = new LinkedHashMap<>();

  private final Map<Long, Optional<Launch>> ended = new LinkedHashMap<>();

  /** By pid. */
  private final Map<Integer, AppId> inFront = new LinkedHashMap<>();

  /** The app that the engine takes to be on screen. */
  private @Nullable AppId entered;

  private boolean startsReturnsAtIntent;

  LaunchTracker(
      Device device,
      DevicePaths paths,
      Set<Integer> stoppedUsers,
      ProcessTracker processes,
      EventSink sink) {
    this.stoppedUsers = stoppedUsers;
    this.device = device;
    this.paths = paths;
    this.processes = processes;
    this.sink = sink;
  }

  /** Says whether an idle app's return begins at its intent too, as a prefetch from swap needs. */
  void setStartsReturnsAtIntent(boolean starts) {
    startsReturnsAtIntent = starts;
  }

  /**
   * Starts a cold launch ahead of its fork, and perhaps a return. Other intents wait to be
   * confirmed, as most only open another screen of the app in front; so does one that could be for
   * either of two users.
   */
  void intentStarted(long timeMs, long id, String packageName) {
    if (!underWay.containsKey(id) && !ended.containsKey(id)) {
      List<AppId> copies = visibleCopies(packageName);
      if (copies.size() == 1) {
        AppId app = copies.get(0);
        kindAtIntent(app).ifPresent(kind -> start(timeMs, id, app, kind, /* confirmed= */ false));
      }
    }
  }

  void activityLaunched(
      long timeMs, long id, OptionalInt userId, String packageName, LaunchKind kind) {
    Launch known = underWay.get(id);
    AppId app = ended.containsKey(id) ? null : resolve(userId, packageName, known).orElse(null);
    if (known != null && known.app().equals(app)) {
      if (known.cold() || known.confirmed() || kind != LAUNCH_KIND_COLD) {
        underWay.put(
            id, new Launch(known.app(), known.uid(), known.startedMs(), known.code(), true));
        return;
      }
      // It was taken for a return, but the process had died. A cold launch needs other help.
      underWay.remove(id);
      sendCancelled(timeMs, id, known.app());
    }
    if (app != null) {
      start(timeMs, id, app, kind, /* confirmed= */ true);
    }
  }

  void finished(long timeMs, long id, String packageName) {
    if (ended.containsKey(id)) {
      return;
    }
    Launch known = end(id);
    Optional<AppId> app = resolve(OptionalInt.empty(), packageName, known);
    if (known == null) {
      app.ifPresent(unseen -> switchTo(timeMs, unseen));
      return;
    }
    entered = app.orElse(known.app());
    sendFinished(timeMs, LaunchFinished.newBuilder().setLaunchId(id).setApp(entered));
  }

  void cancelled(long timeMs, long id) {
    Launch known = ended.containsKey(id) ? null : end(id);
    if (known != null) {
      sendCancelled(timeMs, id, known.app());
    }
  }

  /** Gives up on launches of which no more has been heard. A late word starts one again. */
  void expire(long nowMs) {
    for (long id : List.copyOf(underWay.keySet())) {
      Launch launch = checkNotNull(underWay.get(id));
      if (nowMs - launch.startedMs()
          >= (launch.confirmed() ? FINISH_WITHIN_MS : CONFIRM_WITHIN_MS)) {
        underWay.remove(id);
        // The engine has a timeout of its own, after which it counts a launch as use.
        if (!launch.confirmed()) {
          sendCancelled(nowMs, id, launch.app());
        }
      }
    }
  }

  void cameToFront(long timeMs, int pid, int uid) {
    AppId app = processes.appOf(pid).orElse(lastLaunchedBy(uid));
    if (app != null) {
      putNewest(inFront, pid, app, MAX_REMEMBERED);
      expire(timeMs);
      if (!isLaunching(app) && !app.equals(entered)) {
        switchTo(timeMs, app);
      }
    }
  }

  void leftFront(long timeMs, int pid) {
    AppId app = inFront.remove(pid);
    if (app == null) {
      // Its coming to the front was before this session, or before its launch was known.
      app = processes.appOf(pid).orElse(null);
    }
    if (app != null && !inFront.containsValue(app)) {
      entered = app.equals(entered) ? null : entered;
      sink.send(
          timeMs, Event.newBuilder().setAppBackgrounded(AppBackgrounded.newBuilder().setApp(app)));
    }
  }

  void processDied(int pid) {
    inFront.remove(pid);
  }

  /** Returns the app's files as they were when this launch began, if it is cold and under way. */
  Optional<CodeFiles> codeOf(LaunchStarted launch) {
    return Optional.ofNullable(underWay.get(launch.getLaunchId())).map(Launch::code);
  }

  /** Returns the app of this uid's latest launch, if that was recent. */
  @Nullable AppId lastLaunchedBy(int uid) {
    return Stream.concat(
            ended.values().stream().flatMap(Optional::stream), underWay.values().stream())
        .filter(launch -> launch.uid() == uid)
        .reduce((earlier, later) -> later)
        .map(Launch::app)
        .orElse(null);
  }

  /** Returns what the launch looks like, or empty if it is to wait until Android says. */
  private Optional<LaunchKind> kindAtIntent(AppId app) {
    // A second tap, or a splash screen's next activity, comes before any snapshot shows the first.
    if (isLaunching(app) || inFront.containsValue(app)) {
      return Optional.empty();
    }
    if (processes.launchesCold(app)) {
      return Optional.of(LAUNCH_KIND_COLD);
    }
    return processes
        .mainOf(app)
        .filter(main -> startsReturnsAtIntent && OomScores.isIdle(main.getOomScoreAdj()))
        .map(main -> main.getHasActivities() ? LAUNCH_KIND_HOT : LAUNCH_KIND_WARM);
  }

  private boolean isLaunching(AppId app) {
    return underWay.values().stream().anyMatch(launch -> launch.app().equals(app));
  }

  private void start(long timeMs, long id, AppId app, LaunchKind kind, boolean confirmed) {
    Optional<InstalledApp> installed = device.installedApp(app.getUserId(), app.getPackageName());
    if (installed.isPresent()) {
      CodeFiles code = kind == LAUNCH_KIND_COLD ? CodeFiles.of(installed.get(), paths) : null;
      Launch started = new Launch(app, installed.get().uid(), timeMs, code, confirmed);
      putNewest(underWay, id, started, MAX_UNDER_WAY);
      LaunchStarted.Builder launch = LaunchStarted.newBuilder().setLaunchId(id);
      if (code != null) {
        launch.setPackageVersion(code.version());
      }
      sendStarted(timeMs, launch.setApp(app).setKind(kind));
    }
  }

  /** A launch that is over when it is first seen. Called warm, it gets no help and is not timed. */
  private void switchTo(long timeMs, AppId app) {
    sendStarted(timeMs, LaunchStarted.newBuilder().setApp(app).setKind(LAUNCH_KIND_WARM));
    sendFinished(timeMs, LaunchFinished.newBuilder().setApp(app));
  }

  private @Nullable Launch end(long id) {
    Launch launch = underWay.remove(id);
    putNewest(ended, id, Optional.ofNullable(launch), MAX_REMEMBERED);
    return launch;
  }

  /** Android 14 names no user at all, and no version does at the end of a launch. */
  private Optional<AppId> resolve(OptionalInt userId, String packageName, @Nullable Launch known) {
    if (userId.isPresent()) {
      return appOf(userId, packageName);
    }
    if (known != null && known.app().getPackageName().equals(packageName)) {
      return Optional.of(known.app());
    }
    List<AppId> copies = visibleCopies(packageName);
    if (copies.size() == 1) {
      return Optional.of(copies.get(0));
    }
    return appOf(device.frontUserOf(packageName), packageName);
  }

  private Optional<AppId> appOf(OptionalInt userId, String packageName) {
    return userId.isEmpty() || stoppedUsers.contains(userId.getAsInt())
        ? Optional.empty()
        : Optional.of(AppIds.of(userId.getAsInt(), packageName));
  }

  private List<AppId> visibleCopies(String packageName) {
    return device.visibleUsers().stream()
        .filter(user -> !stoppedUsers.contains(user))
        .filter(user -> device.installedApp(user, packageName).isPresent())
        .map(user -> AppIds.of(user, packageName))
        .toList();
  }

  private void sendStarted(long timeMs, LaunchStarted.Builder launch) {
    entered = launch.getApp();
    launch
        .setLocalTimeMs(device.localTimeMs())
        .setPassingThrough(device.isPassage(entered.getUserId(), entered.getPackageName()));
    sink.send(timeMs, Event.newBuilder().setLaunchStarted(launch));
  }

  /** The engine has one launch for each app, so this waits for the last of them. */
  private void sendCancelled(long timeMs, long id, AppId app) {
    if (!isLaunching(app)) {
      entered = app.equals(entered) ? null : entered;
      sendFinished(
          timeMs, LaunchFinished.newBuilder().setLaunchId(id).setApp(app).setCancelled(true));
    }
  }

  private void sendFinished(long timeMs, LaunchFinished.Builder finished) {
    sink.send(timeMs, Event.newBuilder().setLaunchFinished(finished));
  }
}
