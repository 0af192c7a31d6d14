package dev.appflow.android;

import dev.appflow.proto.AppId;
import dev.appflow.proto.PackageChange;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts and ends sessions, and carries what was learned from each to the next. With no session,
 * the device behaves as stock. For the service's thread alone.
 */
final class Supervisor {
  private static final int MAX_FAULTS = 5;
  private static final long FAULT_WINDOW_MS = 24 * 3_600_000;
  private static final long RETRY_AFTER_MS = 10_000;
  private static final long SAVE_EVERY_MS = 300_000;

  /** A save waits for storage, and a launch should not have to wait for a save. */
  private static final long QUIET_BEFORE_SAVE_MS = 10_000;

  private static final long NEVER = Schedule.NEVER;

  private final Environment env;
  private final UserStates users;
  private final Deque<Long> faultTimesMs = new ArrayDeque<>();
  private @Nullable ShippedProfiles shipped;
  private @Nullable Session session;
  private String whyStart = "started";
  private long startAtMs = Long.MIN_VALUE;
  private long unlockedAtMs = NEVER;
  private long savedAtMs;

  Supervisor(Environment env) {
    this.env = env;
    users = new UserStates(env.device(), env.paths(), env.health());
    savedAtMs = env.device().elapsedMs();
    KernelParts.recover(env);
  }

  /** Does what is due, and returns when more will be. */
  long runTimers() {
    if (session != null && session.limitChanged()) {
      restart("the limit on cached processes changed");
    }
    if (session == null && env.device().elapsedMs() >= startAtMs) {
      startSession();
    }
    if (session == null) {
      return startAtMs;
    }
    long dueMs = session.runTimers();
    if (session.limitChanged()) {
      return Long.MIN_VALUE;
    }
    if (env.device().elapsedMs() >= saveAtMs(session)) {
      save();
    }
    return Math.min(dueMs, saveAtMs(session));
  }

  void ifRunning(Consumer<Session> work) {
    if (session != null) {
      work.accept(session);
    }
  }

  /** Ends the session, and has the next start as soon as faults allow. */
  void restart(String why) {
    if (session != null || (startAtMs == NEVER && !hasGivenUp())) {
      startAtMs = Long.MIN_VALUE;
    }
    whyStart = why;
    endSession();
  }

  /** Restarts even after repeated faults: someone has looked at them, or changed something. */
  void reset(String why) {
    faultTimesMs.clear();
    restart(why);
    startAtMs = Long.MIN_VALUE;
  }

  void fault(Throwable cause) {
    long nowMs = env.device().elapsedMs();
    // First of all, so that a fault in what follows cannot leave a ranking, or a busy loop.
    env.board().withdraw();
    // What goes wrong while it is off for a fault is most likely the same thing.
    boolean offAlready = hasGivenUp() || (startAtMs != NEVER && nowMs < startAtMs);
    if (!offAlready) {
      faultTimesMs.removeIf(timeMs -> nowMs - timeMs > FAULT_WINDOW_MS);
      faultTimesMs.add(nowMs);
      startAtMs = hasGivenUp() ? NEVER : nowMs + RETRY_AFTER_MS;
      whyStart = "after a fault";
      env.health().count(Counter.FAULTS);
    }
    endSession();
    env.health().note("stock behaviour after a fault", cause);
    env.journal().note(nowMs, "stock behaviour after a fault: " + cause);
  }

  /** Takes in a user's start, or a switch to them: they may now see the image's apps. */
  void userArrived(int userId) {
    restart("a user arrived");
    users.start(userId);
  }

  void userUnlocked(int userId) {
    restart("a user was unlocked");
    users.unlock(userId);
    unlockedAtMs = env.device().elapsedMs();
  }

  void userStopped(int userId) {
    restart("a user stopped");
    users.stop(userId);
    env.journal().clear();
  }

  void packageRemoved(AppId app) {
    ifRunning(running -> running.packageChanged(app, PackageChange.PACKAGE_CHANGE_REMOVED));
    users.forget(app::equals);
    save();
  }

  void erase(int userId) throws IOException {
    restart("a user's history was erased");
    users.erase(userId);
    env.journal().clear();
  }

  void save() {
    savedAtMs = env.device().elapsedMs();
    ifRunning(running -> users.update(running.engine().learnedState()));
    users.save();
  }

  void close() {
    startAtMs = NEVER;
    endSession();
  }

  Optional<Session> session() {
    return Optional.ofNullable(session);
  }

  List<Integer> unlockedUsers() {
    return List.copyOf(users.unlockedUsers());
  }

  /** Returns what the service is doing, in words. */
  String state() {
    if (session != null) {
      return session.isShadow() ? "shadow: deciding, but not acting" : "on";
    }
    if (hasGivenUp()) {
      return "off after " + MAX_FAULTS + " faults; `cmd appflow restart` tries again";
    }
    return startAtMs == NEVER ? "off, by the flag `enabled`" : "off after a fault, for a moment";
  }

  private boolean hasGivenUp() {
    return faultTimesMs.size() >= MAX_FAULTS;
  }

  private void startSession() {
    startAtMs = NEVER;
    users.forgetUninstalled();
    Settings settings = Settings.read(env.device(), env.paths());
    settings.problems().forEach(env.health()::note);
    if (!settings.enabled()) {
      return;
    }
    if (shipped == null) {
      shipped = new ShippedProfiles(env);
    }
    Session started = new Session(env, settings, users.stoppedUsers());
    session = started;
    List<Integer> viewers = new ArrayList<>(env.device().visibleUsers());
    viewers.removeAll(users.stoppedUsers());
    started.start(
        shipped.addTo(users.learned(), viewers, settings.config().getPreload()), whyStart);
    // A boot has several restarts, one for each user who arrives, and each ends what was loading.
    long bootWindowMs = settings.config().getPreload().getBootWindowMs();
    boolean booting =
        unlockedAtMs != NEVER && env.device().elapsedMs() - unlockedAtMs < bootWindowMs;
    if (booting && settings.preloadFirstApps()) {
      started.booted();
    }
    started.sample();
  }

  private void endSession() {
    Session ending = session;
    session = null;
    if (ending != null) {
      ending.closingSteps().forEach(this::attempt);
      if (ending.hasStarted()) {
        attempt(() -> users.update(ending.engine().learnedState()));
        attempt(this::save);
      }
    }
  }

  private void attempt(AutoCloseable step) {
    try {
      step.close();
    } catch (Throwable e) {
      env.health().note("a step back to stock behaviour failed", e);
    }
  }

  private long saveAtMs(Session running) {
    long launchedAtMs = running.launchedAtMs();
    return launchedAtMs == NEVER || launchedAtMs < savedAtMs
        ? NEVER
        : Math.max(savedAtMs + SAVE_EVERY_MS, launchedAtMs + QUIET_BEFORE_SAVE_MS);
  }
}
