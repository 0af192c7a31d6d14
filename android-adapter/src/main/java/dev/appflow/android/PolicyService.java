package dev.appflow.android;

import dev.appflow.android.jni.NativeCalls;
import dev.appflow.api.AppIds;
import dev.appflow.kernel.sys.SystemCalls;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.PackageChange;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * AppFlow as system_server sees it: callbacks in, a {@link ScoreBoard} and calls to a {@link
 * Device} out.
 *
 * <p>Any thread may call any method. A callback only queues its news, and never waits unless it
 * says so. Whatever goes wrong, the device falls back to stock behaviour.
 */
public final class PolicyService {
  /** How long Android is held up, at most, for state to be saved before its storage goes. */
  private static final long SAVE_TIMEOUT_MS = 3000;

  /** How much of an app a launch has to start. */
  public enum Temperature {
    COLD,
    WARM,
    HOT
  }

  private final Device device;
  private final DevicePaths paths;
  private final Callable<SystemCalls> calls;
  private final ServiceLoop loop;

  /** Creates the service of a real device. It queues callbacks until it is started. */
  public PolicyService(Device device) {
    this(device, Paths.get("/"), NativeCalls::load);
  }

  /**
   * Creates one for another file system.
   *
   * @param calls asked once, on the service's thread
   */
  public PolicyService(Device device, Path root, Callable<SystemCalls> calls) {
    this.device = device;
    this.calls = calls;
    paths = new DevicePaths(root);
    loop = new ServiceLoop(device);
  }

  /** Starts its thread, which loads the native library. */
  public void start() {
    loop.start(paths, this::loadCalls);
  }

  /** Returns the device to stock behaviour for good, saves, and waits for the thread to end. */
  public void stop() throws InterruptedException {
    loop.close();
  }

  public ScoreBoard scoreBoard() {
    return loop.board;
  }

  /** An activity of the package was asked for. The id ties a launch's callbacks together. */
  public void intentStarted(long id, String packageName) {
    post((session, timeMs) -> session.launches.intentStarted(timeMs, id, packageName));
  }

  public void activityLaunched(
      long id, OptionalInt userId, String packageName, Temperature temperature) {
    LaunchKind kind =
        switch (temperature) {
          case COLD -> LaunchKind.LAUNCH_KIND_COLD;
          case WARM -> LaunchKind.LAUNCH_KIND_WARM;
          case HOT -> LaunchKind.LAUNCH_KIND_HOT;
        };
    post((session, t) -> session.launches.activityLaunched(t, id, userId, packageName, kind));
  }

  /** The first frame is drawn, by this package or the one that the launch was passed on to. */
  public void launchFinished(long id, String packageName) {
    post((session, timeMs) -> session.launches.finished(timeMs, id, packageName));
  }

  public void launchCancelled(long id) {
    post((session, timeMs) -> session.launches.cancelled(timeMs, id));
  }

  public void cameToFront(int pid, int uid) {
    post((session, timeMs) -> session.launches.cameToFront(timeMs, pid, uid));
  }

  public void leftFront(int pid) {
    post((session, timeMs) -> session.launches.leftFront(timeMs, pid));
  }

  public void processDied(int pid, int uid) {
    post((session, timeMs) -> session.processDied(timeMs, pid, uid));
  }

  public void packageUpdated(int userId, String packageName) {
    post(
        (session, timeMs) ->
            session.packageChanged(
                AppIds.of(userId, packageName), PackageChange.PACKAGE_CHANGE_UPDATED));
  }

  public void packageRemoved(int userId, String packageName) {
    loop.post(supervisor -> supervisor.packageRemoved(AppIds.of(userId, packageName)));
  }

  public void screenChanged(boolean on) {
    post((session, timeMs) -> session.screenChanged(on));
    if (!on) {
      loop.post(Supervisor::save);
    }
  }

  public void flagsChanged() {
    loop.flagsChanged();
  }

  /** The user has started, or is being switched to. */
  public void userArrived(int userId) {
    loop.userChanged(supervisor -> supervisor.userArrived(userId));
  }

  public void userUnlocked(int userId) {
    loop.userChanged(supervisor -> supervisor.userUnlocked(userId));
  }

  /** Waits a little for the user's state to be saved, as their key is about to go. */
  public void userStopping(int userId) {
    loop.userChanged(supervisor -> supervisor.userStopped(userId));
    awaitSave();
  }

  /** Waits a little for state to be saved. */
  public void shuttingDown() {
    awaitSave();
  }

  /** Takes a fault in the code that calls this class as one of the service's own. */
  public void callbackFailed(Throwable cause) {
    loop.fail(cause);
  }

  /** Prints what the service is doing, and why. It waits a little for the service's thread. */
  public void dump(PrintWriter out) {
    new StatusReport(loop).print(out);
  }

  /** Runs a shell command, whose caller has been checked already, and returns its exit status. */
  public int command(List<String> arguments, OutputStream out, PrintWriter err) {
    return new ShellCommands(loop, out, err).run(arguments);
  }

  private void post(ObjLongConsumer<Session> callback) {
    long timeMs = device.elapsedMs();
    Consumer<Session> stamped = session -> callback.accept(session, timeMs);
    loop.post(supervisor -> supervisor.ifRunning(stamped));
  }

  private void awaitSave() {
    try {
      loop.tell(SAVE_TIMEOUT_MS, Supervisor::save);
    } catch (ExecutionException | TimeoutException e) {
      loop.health.note("state may not have been saved in time", e);
    }
  }

  private @Nullable SystemCalls loadCalls() {
    try {
      return calls.call();
    } catch (Exception e) {
      loop.health.note("only the kill order is in force", e);
      return null;
    }
  }
}
