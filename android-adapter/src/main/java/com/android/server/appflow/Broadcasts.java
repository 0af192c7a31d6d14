package com.android.server.appflow;

import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.os.UserHandle;
import com.android.internal.os.BackgroundThread;
import dev.appflow.android.PolicyService;

/** Passes on changes to packages and the screen, and the shutdown. All are protected broadcasts. */
final class Broadcasts extends BroadcastReceiver {
  private final Guard guard;

  Broadcasts(Guard guard) {
    this.guard = guard;
  }

  void register(Context context) {
    IntentFilter packages = new IntentFilter(Intent.ACTION_PACKAGE_REMOVED);
    packages.addAction(Intent.ACTION_PACKAGE_REPLACED);
    packages.addDataScheme("package");
    context.registerReceiverForAllUsers(this, packages, null, BackgroundThread.getHandler());

    IntentFilter power = new IntentFilter(Intent.ACTION_SCREEN_ON);
    power.addAction(Intent.ACTION_SCREEN_OFF);
    power.addAction(Intent.ACTION_SHUTDOWN);
    context.registerReceiverForAllUsers(this, power, null, BackgroundThread.getHandler());
  }

  @Override
  public void onReceive(Context context, Intent intent) {
    guard.run(service -> deliver(intent, service));
  }

  private static void deliver(Intent intent, PolicyService service) {
    switch (intent.getAction()) {
      case Intent.ACTION_PACKAGE_REPLACED ->
          service.packageUpdated(userOf(intent), packageOf(intent));
      case Intent.ACTION_PACKAGE_REMOVED -> {
        if (!intent.getBooleanExtra(Intent.EXTRA_REPLACING, false)) {
          service.packageRemoved(userOf(intent), packageOf(intent));
        }
      }
      case Intent.ACTION_SCREEN_ON -> service.screenChanged(true);
      case Intent.ACTION_SCREEN_OFF -> service.screenChanged(false);
      case Intent.ACTION_SHUTDOWN -> service.shuttingDown();
      default -> {}
    }
  }

  private static int userOf(Intent intent) {
    return intent.getIntExtra(Intent.EXTRA_USER_HANDLE, UserHandle.USER_SYSTEM);
  }

  private static String packageOf(Intent intent) {
    return intent.getData().getSchemeSpecificPart();
  }
}
