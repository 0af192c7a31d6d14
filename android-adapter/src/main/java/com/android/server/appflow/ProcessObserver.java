package com.android.server.appflow;

import android.app.IProcessObserver;

/** Passes on deaths, and whose activities are in front. The hook sees all other changes. */
final class ProcessObserver extends IProcessObserver.Stub {
  private final Guard guard;

  ProcessObserver(Guard guard) {
    this.guard = guard;
  }

  @Override
  public void onForegroundActivitiesChanged(int pid, int uid, boolean inFront) {
    guard.run(
        service -> {
          if (inFront) {
            service.cameToFront(pid, uid);
          } else {
            service.leftFront(pid);
          }
        });
  }

  @Override
  public void onProcessDied(int pid, int uid) {
    guard.run(service -> service.processDied(pid, uid));
  }

  @Override
  public void onForegroundServicesChanged(int pid, int uid, int serviceTypes) {}

  /** Required from Android 15. */
  @SuppressWarnings("MissingOverride")
  public void onProcessStarted(
      int pid, int processUid, int packageUid, String packageName, String processName) {}
}
