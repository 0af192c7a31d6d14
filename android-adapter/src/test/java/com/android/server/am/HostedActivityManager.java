package com.android.server.am;

import static dev.appflow.android.aosp.Members.fillInert;
import static dev.appflow.android.aosp.Members.inert;
import static dev.appflow.android.aosp.Members.set;
import static dev.appflow.android.aosp.Members.setIfPresent;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.when;

import android.app.ActivityManager;
import android.app.ActivityManagerInternal;
import android.app.ApplicationExitInfo;
import android.content.ComponentName;
import android.content.Context;
import android.content.pm.ApplicationInfo;
import android.content.res.Resources;
import android.os.Handler;
import android.os.Looper;
import android.os.Message;
import android.os.UserHandle;
import android.util.SparseArray;
import com.android.server.LocalServices;
import com.android.server.ServiceThread;
import com.android.server.wm.ActivityTaskManagerInternal;
import com.android.server.wm.ActivityTaskManagerService;
import dev.appflow.android.aosp.Lmkd;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * AOSP's real OomAdjuster, ProcessList and ProcessRecords, in an activity manager that is otherwise
 * inert. A test starts processes and moves them about; the adjuster scores them, and tells lmkd.
 */
public final class HostedActivityManager {
  private static final int NO_REASON = ActivityManagerInternal.OOM_ADJ_REASON_NONE;

  /** The adjuster that a version has. Android 15 and 16 have both, and use the modern one. */
  public enum Adjuster {
    LEGACY,
    MODERN;

    public static List<Adjuster> available() {
      return Outside.androidVersion() == 14 ? List.of(LEGACY) : List.of(LEGACY, MODERN);
    }

    public static Adjuster usual() {
      return Outside.androidVersion() == 14 ? LEGACY : MODERN;
    }
  }

  public final Lmkd lmkd = new Lmkd();
  public final Context context = inert(Context.class);
  public final ActivityManagerInternal internal = inert(ActivityManagerInternal.class);
  public final ActivityTaskManagerInternal tasks = inert(ActivityTaskManagerInternal.class);

  /** The pids that were sent SIGKILL, in order. */
  public final List<Integer> killed = new CopyOnWriteArrayList<>();

  final ActivityManagerService service = inert(ActivityManagerService.class);
  final ActivityManagerConstants constants;
  final OomAdjuster adjuster;
  private final ActivityTaskManagerService windows = inert(ActivityTaskManagerService.class);
  private final Map<Integer, ApplicationExitInfo> exits = new ConcurrentHashMap<>();
  private volatile ProcessRecord top;
  private int lastPid = 2000;

  public HostedActivityManager(Adjuster kind) {
    fillInert(service, "mAppProfiler", "mProcessStats", "mUserController", "mPhantomProcessList");
    fillInert(service, "mHandler", "mUiHandler", "mOomAdjProfiler", "mBatteryStatsService");
    fillInert(service, "mUsageStatsService", "mServices", "mInternal", "mLocalPowerManager");
    set(service.mAppProfiler, "mProfilerLock", new Object());
    set(service.mProcessStats, "mLock", new Object());
    set(service, "mProcLock", new ActivityManagerProcLock());
    set(service, "mOomAdjObserverLock", new Object());
    set(service, "mAtmInternal", tasks);
    set(service, "mActivityTaskManager", windows);
    set(service, "mContext", context);
    Resources resources = inert(Resources.class);
    Outside.answer("Resources.getSystem", unused -> resources);
    when(context.getResources()).thenReturn(resources);
    when(resources.getStringArray(anyInt())).thenReturn(new String[0]);
    when(resources.getIntArray(anyInt())).thenReturn(new int[0]);
    setIfPresent(service, "mWakefulness", new AtomicInteger(1));
    setIfPresent(service, "mBackupTargets", new SparseArray<>());
    service.mCurOomAdjUid = -1;
    constants = new ActivityManagerConstants(service.mContext, service, inert(Handler.class));
    set(service, "mConstants", constants);
    set(constants, "mNoKillCachedProcessesUntilBootCompleted", false);
    setCachedProcessLimit(1024);
    setTiered(false);

    ProcessList processes = new ProcessList();
    ActiveUids uids = new ActiveUids(service, false);
    set(processes, "mService", service);
    set(processes, "mProcLock", service.mProcLock);
    set(processes, "mActiveUids", uids);
    fillInert(processes, "mAppExitInfoTracker");
    set(service, "mProcessList", processes);
    adjuster = newAdjuster(kind, processes, uids);
    set(service, "mOomAdjuster", adjuster);

    when(service.mUiHandler.obtainMessage(anyInt())).thenAnswer(unused -> inert(Message.class));
    fillInert(windows, "mPackageConfigPersister");
    when(Members.call(windows, "getSysUiServiceComponentLocked"))
        .thenReturn(new ComponentName("ui", ""));
    when(service.getTopApp()).thenAnswer(unused -> top);
    when(tasks.getTopProcessState()).thenReturn(ActivityManager.PROCESS_STATE_TOP);
    doAnswer(unused -> run(this::updateAll)).when(internal).updateOomAdj(anyInt());
    doAnswer(asked -> findExit(asked.getArgument(2), asked.getArgument(4)))
        .when(processes.mAppExitInfoTracker)
        .getExitInfo(any(), anyInt(), anyInt(), anyInt(), any());
    publish(ActivityManagerInternal.class, internal);
    publish(ActivityTaskManagerInternal.class, tasks);
    Outside.answer("ActivityManager.getService", unused -> service);
    Outside.answer(
        "Process.sendSignalQuiet", arguments -> run(() -> killed.add((int) arguments[0])));
    AppFlowHook.follow(null);
  }

  public static <T> void publish(Class<T> type, T local) {
    LocalServices.removeServiceForTest(type);
    LocalServices.addService(type, local);
  }

  /** Half of it is for processes with activities. */
  public void setCachedProcessLimit(int processes) {
    constants.CUR_MAX_CACHED_PROCESSES = processes;
    constants.CUR_MAX_EMPTY_PROCESSES = processes / 2;
  }

  /** Android then suspends the limit for ten minutes. */
  public void noteUnlock() {
    when(service.mUserController.getLastUserUnlockingUptime()).thenReturn(Outside.CLOCK_MS.get());
  }

  public void setTiered(boolean tiered) {
    constants.USE_TIERED_CACHED_ADJ = tiered;
  }

  /** Starts a process as the most recently used, and returns its pid. It is not scored yet. */
  public int start(int uid, String packageName, String processName, boolean withActivity) {
    ApplicationInfo info = new ApplicationInfo();
    info.packageName = packageName;
    info.uid = uid;
    synchronized (service) {
      synchronized (service.mProcLock) {
        ProcessRecord app = new ProcessRecord(service, info, processName, uid);
        long nowMs = Outside.CLOCK_MS.get();
        app.setPid(++lastPid);
        app.setStartSeq(lastPid);
        app.setStartParams(uid, new HostingRecord("test"), "", nowMs, nowMs);
        app.setLastActivityTime(nowMs);
        app.mState.setHasShownUi(withActivity);
        fillInert(app, "mThread");
        set(app.getWindowProcessController(), "mHasActivities", withActivity);
        lru().add(app);
        return lastPid;
      }
    }
  }

  public int start(String packageName, boolean withActivity) {
    return start(UserHandle.getUid(0, 10_000 + lastPid), packageName, packageName, withActivity);
  }

  /** Puts the process on top, makes the one that was there the previous app, and scores all. */
  public void bringToFront(int pid) {
    synchronized (service) {
      ProcessRecord app = record(pid);
      if (top != null && top != app) {
        set(windows, "mPreviousProcess", top.getWindowProcessController());
      }
      top = app;
      synchronized (service.mProcLock) {
        lru().remove(app);
        lru().add(app);
      }
      updateAll();
    }
  }

  /** Leaves no app on top and none previous, and scores all. */
  public void clearFront() {
    synchronized (service) {
      top = null;
      set(windows, "mPreviousProcess", null);
      updateAll();
    }
  }

  public void startForegroundService(int pid, int types) {
    synchronized (service) {
      record(pid).mServices.setHasForegroundServices(true, types, false);
    }
  }

  /** Takes a dead process out, with one of ApplicationExitInfo's reasons. */
  public void remove(int pid, int reason) {
    ApplicationExitInfo exit = new ApplicationExitInfo();
    exit.setReason(reason);
    exits.put(pid, exit);
    synchronized (service) {
      synchronized (service.mProcLock) {
        ProcessRecord app = record(pid);
        lru().remove(app);
        top = top == app ? null : top;
        lmkd.remove(pid);
      }
    }
  }

  public void updateAll() {
    synchronized (service) {
      adjuster.updateOomAdjLocked(NO_REASON);
    }
  }

  /** Scores one process, by whichever shortcut the version has for that. */
  public void update(int pid) {
    synchronized (service) {
      adjuster.updateOomAdjLocked(record(pid), NO_REASON);
    }
  }

  /** Returns whether lmkd has, for every process, the score that the adjuster itself worked out. */
  public boolean hasStockScores() {
    synchronized (service) {
      Map<Integer, Integer> scores = lmkd.scores();
      return lru().stream()
          .filter(app -> !app.isKilled())
          .allMatch(app -> scores.get(app.getPid()) == app.mState.getCurRawAdj());
    }
  }

  /**
   * Tells AOSP's real optimizer that the process is frozen; returns whether it would compact it.
   */
  public boolean compactsOnFreeze(int pid) {
    return queuesCompaction(pid, optimizer -> optimizer.onProcessFrozen(record(pid)));
  }

  /** Gives the process the record that a later one with the same pid would have. */
  public void reusePid(int pid) {
    synchronized (service.mProcLock) {
      record(pid).setStartSeq(++lastPid);
    }
  }

  boolean queuesCompaction(int pid, Consumer<CachedAppOptimizer> request) {
    CachedAppOptimizer optimizer = new CachedAppOptimizer(service);
    set(optimizer, "mUseCompaction", true);
    fillInert(optimizer, "mCompactionHandler", "mCompactStatsManager");
    synchronized (service.mProcLock) {
      request.accept(optimizer);
      record(pid).mOptRecord.setHasPendingCompact(false);
      return ((List<?>) Members.get(optimizer, "mPendingCompactionProcesses"))
          .contains(record(pid));
    }
  }

  ProcessRecord record(int pid) {
    return lru().stream().filter(app -> app.getPid() == pid).findAny().orElseThrow();
  }

  List<ProcessRecord> lru() {
    return service.mProcessList.getLruProcessesLOSP();
  }

  private OomAdjuster newAdjuster(Adjuster kind, ProcessList processes, ActiveUids uids) {
    // Its handler drops all messages: none of them has to do with scores.
    ServiceThread thread = inert(ServiceThread.class);
    Looper looper = inert(Looper.class);
    when(thread.getLooper()).thenReturn(looper);
    try {
      String name = kind == Adjuster.LEGACY ? "OomAdjuster" : "OomAdjusterModernImpl";
      Constructor<?> widest =
          Arrays.stream(Class.forName("com.android.server.am." + name).getDeclaredConstructors())
              .filter(c -> Arrays.asList(c.getParameterTypes()).contains(ServiceThread.class))
              .max(Comparator.comparingInt(Constructor::getParameterCount))
              .orElseThrow();
      List<Object> arguments = new ArrayList<>(List.of(service, processes, uids, thread));
      for (int i = arguments.size(); i < widest.getParameterCount(); i++) {
        Class<?> type = widest.getParameterTypes()[i];
        boolean real = type.getSimpleName().equals("Injector");
        arguments.add(real ? type.getDeclaredConstructor().newInstance() : inert(type));
      }
      OomAdjuster created = (OomAdjuster) widest.newInstance(arguments.toArray());
      fillInert(created, "mCachedAppOptimizer");
      return created;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no adjuster could be made", e);
    }
  }

  private Object findExit(int pid, List<ApplicationExitInfo> results) {
    return run(() -> results.addAll(exits.containsKey(pid) ? List.of(exits.get(pid)) : List.of()));
  }

  private static Object run(Runnable action) {
    action.run();
    return null;
  }
}
