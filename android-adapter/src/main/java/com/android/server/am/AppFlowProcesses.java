package com.android.server.am;

import static android.content.pm.ServiceInfo.FOREGROUND_SERVICE_TYPE_CAMERA;
import static android.content.pm.ServiceInfo.FOREGROUND_SERVICE_TYPE_LOCATION;
import static android.content.pm.ServiceInfo.FOREGROUND_SERVICE_TYPE_MEDIA_PLAYBACK;
import static android.content.pm.ServiceInfo.FOREGROUND_SERVICE_TYPE_MEDIA_PROJECTION;
import static android.content.pm.ServiceInfo.FOREGROUND_SERVICE_TYPE_MICROPHONE;
import static android.content.pm.ServiceInfo.FOREGROUND_SERVICE_TYPE_PHONE_CALL;

import android.app.ActivityManager;
import android.app.ActivityManagerInternal;
import android.app.ApplicationExitInfo;
import android.os.SystemClock;
import com.android.server.LocalServices;
import dev.appflow.android.ExitCause;
import dev.appflow.android.RunningProcess;
import dev.appflow.android.RunningProcesses;
import java.util.ArrayList;
import java.util.List;

/**
 * The activity manager's process records, for AppFlow's thread. They are private to this package.
 */
public final class AppFlowProcesses {
  private static final int PLAYING_OR_NAVIGATING =
      FOREGROUND_SERVICE_TYPE_MEDIA_PLAYBACK
          | FOREGROUND_SERVICE_TYPE_MEDIA_PROJECTION
          | FOREGROUND_SERVICE_TYPE_LOCATION
          | FOREGROUND_SERVICE_TYPE_PHONE_CALL
          | FOREGROUND_SERVICE_TYPE_MICROPHONE
          | FOREGROUND_SERVICE_TYPE_CAMERA;

  private final ActivityManagerService service;
  private final ActivityManagerInternal internal =
      LocalServices.getService(ActivityManagerInternal.class);

  public AppFlowProcesses(ActivityManagerService service) {
    this.service = service;
  }

  /** Copies fields under the process lock, and reads no file there. */
  public RunningProcesses snapshot() {
    synchronized (service.mProcLock) {
      List<RunningProcess> processes = new ArrayList<>();
      for (ProcessRecord app : service.mProcessList.getLruProcessesLOSP()) {
        if (isRunning(app)) {
          processes.add(describe(app));
        }
      }
      long nowMs = SystemClock.uptimeMillis();
      return new RunningProcesses(processes, cachedActivityLimit(nowMs), nowMs);
    }
  }

  /** Android suspends the limit until the first unlock, and for some minutes after each. */
  private int cachedActivityLimit(long uptimeMs) {
    ActivityManagerConstants limits = service.mConstants;
    long unlockedMs = service.mUserController.getLastUserUnlockingUptime();
    boolean suspended =
        unlockedMs == 0
            ? limits.mNoKillCachedProcessesUntilBootCompleted
            : uptimeMs - unlockedMs < limits.mNoKillCachedProcessesPostBootCompletedDurationMillis;
    return suspended ? 0 : limits.CUR_MAX_CACHED_PROCESSES - limits.CUR_MAX_EMPTY_PROCESSES;
  }

  /** See {@link dev.appflow.android.Device#killIfCached}. */
  public boolean killIfCached(List<RunningProcess> processes, ExitCause cause, String why) {
    synchronized (service) {
      List<ProcessRecord> victims = new ArrayList<>();
      for (ProcessRecord app : service.mProcessList.getLruProcessesLOSP()) {
        if (isRunning(app) && processes.stream().anyMatch(process -> isSame(app, process))) {
          // The window manager may be bringing it to the front, and has yet to tell the adjuster.
          if (!AppFlowHook.isCached(app.mState) || internal.isPendingTopUid(app.uid)) {
            return false;
          }
          victims.add(app);
        }
      }
      int subReason =
          cause == ExitCause.PROCESS_LIMIT
              ? ApplicationExitInfo.SUBREASON_TOO_MANY_CACHED
              : ApplicationExitInfo.SUBREASON_MEMORY_PRESSURE;
      for (ProcessRecord victim : victims) {
        victim.killLocked(why, ApplicationExitInfo.REASON_OTHER, subReason, /* noisy= */ true);
      }
      return !victims.isEmpty();
    }
  }

  public ExitCause exitCause(int uid, int pid) {
    ArrayList<ApplicationExitInfo> exits = new ArrayList<>();
    service.mProcessList.mAppExitInfoTracker.getExitInfo("", uid, pid, 1, exits);
    return exits.isEmpty() ? ExitCause.UNKNOWN : causeOf(exits.get(0));
  }

  private static ExitCause causeOf(ApplicationExitInfo exit) {
    return switch (exit.getReason()) {
      case ApplicationExitInfo.REASON_LOW_MEMORY -> ExitCause.LOW_MEMORY;
      case ApplicationExitInfo.REASON_CRASH,
          ApplicationExitInfo.REASON_CRASH_NATIVE,
          ApplicationExitInfo.REASON_ANR,
          ApplicationExitInfo.REASON_INITIALIZATION_FAILURE ->
          ExitCause.CRASH;
      case ApplicationExitInfo.REASON_EXIT_SELF,
          ApplicationExitInfo.REASON_USER_REQUESTED,
          ApplicationExitInfo.REASON_USER_STOPPED,
          ApplicationExitInfo.REASON_PERMISSION_CHANGE,
          ApplicationExitInfo.REASON_PACKAGE_UPDATED,
          ApplicationExitInfo.REASON_PACKAGE_STATE_CHANGE,
          ApplicationExitInfo.REASON_DEPENDENCY_DIED ->
          ExitCause.CLOSED;
      default ->
          switch (exit.getSubReason()) {
            case ApplicationExitInfo.SUBREASON_TOO_MANY_CACHED,
                ApplicationExitInfo.SUBREASON_TOO_MANY_EMPTY,
                ApplicationExitInfo.SUBREASON_TRIM_EMPTY ->
                ExitCause.PROCESS_LIMIT;
            default -> ExitCause.UNKNOWN;
          };
    };
  }

  private static boolean isRunning(ProcessRecord app) {
    return app.getPid() > 0 && !app.isKilled();
  }

  private static boolean isSame(ProcessRecord app, RunningProcess process) {
    return app.getPid() == process.pid() && app.getStartSeq() == process.startSeq();
  }

  /**
   * Returns whether the limit counts it, or would once it is cached. It counts a group of clients
   * once; leaving those out errs towards Android's own kill.
   */
  private static boolean countsAsActivity(ProcessRecord app) {
    return switch (app.mState.getCurProcState()) {
      case ActivityManager.PROCESS_STATE_CACHED_ACTIVITY_CLIENT ->
          app.mServices.getConnectionGroup() == 0;
      // With a started service it can have a cached score, and is still not counted.
      case ActivityManager.PROCESS_STATE_SERVICE -> false;
      default -> app.hasActivities();
    };
  }

  private static RunningProcess describe(ProcessRecord app) {
    ProcessStateRecord state = app.mState;
    int score = AppFlowHook.isCached(state.getCurAdj()) ? state.getCurRawAdj() : state.getCurAdj();
    return new RunningProcess(
        app.userId,
        app.info.packageName,
        app.processName,
        app.getPid(),
        app.getStartSeq(),
        score < ProcessList.NATIVE_ADJ ? ProcessList.UNKNOWN_ADJ : score,
        state.getSetAdj(),
        countsAsActivity(app),
        app.mServices.containsAnyForegroundServiceTypes(PLAYING_OR_NAVIGATING));
  }
}
