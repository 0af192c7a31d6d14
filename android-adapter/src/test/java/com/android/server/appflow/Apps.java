package com.android.server.appflow;

import static com.android.server.wm.ActivityMetricsLaunchObserver.TEMPERATURE_COLD;
import static com.android.server.wm.ActivityMetricsLaunchObserver.TEMPERATURE_HOT;

import android.app.ActivityManager.RunningTaskInfo;
import android.content.ComponentName;
import android.content.Intent;
import android.os.RemoteException;
import com.android.server.wm.ActivityMetricsLaunchObserver;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What Android does to a {@link HostedPhone}'s apps, and tells its observers. An app is named by
 * its package, or as {@code 10/mail} for another user's.
 */
final class Apps {
  private final HostedPhone phone;

  /** Each app's latest, dead or alive. */
  private final Map<String, Integer> pids = new ConcurrentHashMap<>();

  private long lastLaunchId;
  private String inFront;

  Apps(HostedPhone phone) {
    this.phone = phone;
  }

  /** A whole cold launch with every callback in its usual place, and the next ten seconds. */
  void open(String app, long anonMib) {
    open(app, anonMib, () -> {});
  }

  void open(String app, long anonMib, Runnable beforeFirstFrame) {
    long id = ++lastLaunchId;
    uid(app);
    intent(id, app);
    raiseTask(app);
    launched(id, app, TEMPERATURE_COLD);
    phone.settle();
    fork(app, anonMib);
    show(id, app, 1500, beforeFirstFrame);
  }

  void reopen(String app) {
    long id = ++lastLaunchId;
    intent(id, app);
    raiseTask(app);
    launched(id, app, TEMPERATURE_HOT);
    show(id, app, 200, () -> {});
  }

  /** Ends the process for one of ApplicationExitInfo's reasons, and lets the service see it. */
  void end(String app, int reason) {
    exit(app, reason);
    died(app);
    phone.advance(200);
  }

  int pid(String app) {
    return pids.get(app);
  }

  /** Installs it, if need be. */
  int uid(String app) {
    return phone.install(userOf(app), packageOf(app));
  }

  /** Returns the cached apps, as lmkd would kill them. */
  List<String> killOrder() {
    return names(phone.am.lmkd.killOrder());
  }

  List<String> killed() {
    return names(phone.am.killed);
  }

  void fork(String app, long anonMib) {
    int pid = phone.am.start(uid(app), packageOf(app), packageOf(app), /* withActivity= */ true);
    phone.anonMibByPid.put(pid, anonMib);
    pids.put(app, pid);
  }

  void exit(String app, int reason) {
    phone.anonMibByPid.remove(pid(app));
    phone.am.remove(pid(app), reason);
    inFront = app.equals(inFront) ? null : inFront;
  }

  void raiseTask(String app) {
    RunningTaskInfo task = new RunningTaskInfo();
    task.userId = userOf(app);
    task.topActivity = activityOf(app);
    phone.tasks.add(0, task);
  }

  void intent(long id, String app) {
    phone.launchObserver.onIntentStarted(new Intent().setComponent(activityOf(app)), id);
  }

  void launched(long id, String app, int temperature) {
    observe("onActivityLaunched", id, activityOf(app), temperature, userOf(app));
  }

  void finished(long id, String app) {
    observe("onActivityLaunchFinished", id, activityOf(app), 0L, 0);
  }

  void front(String app, boolean isInFront) {
    try {
      phone.processObserver.onForegroundActivitiesChanged(pid(app), uid(app), isInFront);
    } catch (RemoteException e) {
      throw new AssertionError(e);
    }
  }

  void died(String app) {
    try {
      phone.processObserver.onProcessDied(pid(app), uid(app));
    } catch (RemoteException e) {
      throw new AssertionError(e);
    }
  }

  private void show(long id, String app, long takesMs, Runnable beforeFirstFrame) {
    phone.am.bringToFront(pid(app));
    if (inFront != null) {
      front(inFront, false);
    }
    inFront = app;
    front(app, true);
    beforeFirstFrame.run();
    phone.advance(takesMs);
    finished(id, app);
    phone.advance(200);
    phone.advance(9800);
  }

  /** Calls the form that this version declares, so one that the service fails to override fails. */
  private void observe(String name, Object... argumentsFrom15) {
    int count = Outside.androidVersion() == 14 ? 3 : 4;
    Members.call(
        Members.method(ActivityMetricsLaunchObserver.class, count, name),
        phone.launchObserver,
        List.of(argumentsFrom15).subList(0, count).toArray());
  }

  private List<String> names(List<Integer> of) {
    return of.stream()
        .map(pid -> pids.keySet().stream().filter(app -> pid(app) == pid).findAny().orElse("?"))
        .toList();
  }

  private static int userOf(String app) {
    return app.contains("/") ? Integer.parseInt(app.substring(0, app.indexOf('/'))) : 0;
  }

  private static String packageOf(String app) {
    return app.substring(app.indexOf('/') + 1);
  }

  private static ComponentName activityOf(String app) {
    return new ComponentName(packageOf(app), "Main");
  }
}
