package com.android.server.appflow;

import android.content.ComponentName;
import android.content.Intent;
import com.android.server.wm.ActivityMetricsLaunchObserver;
import dev.appflow.android.PolicyService.Temperature;
import java.util.OptionalInt;

/**
 * Passes on launches. Android 15 added an argument to two callbacks, so each is here in both forms,
 * of which one overrides and the other is never called.
 */
@SuppressWarnings("MissingOverride")
final class LaunchObserver extends ActivityMetricsLaunchObserver {
  private final Guard guard;

  LaunchObserver(Guard guard) {
    this.guard = guard;
  }

  /** A launch's id is the time of its intent. */
  @Override
  public void onIntentStarted(Intent intent, long id) {
    guard.run(
        service -> {
          // An implicit intent has no target yet, and is heard of again once it has.
          ComponentName target = intent == null ? null : intent.getComponent();
          if (target != null) {
            service.intentStarted(id, target.getPackageName());
          }
        });
  }

  @Override
  public void onIntentFailed(long id) {
    guard.run(service -> service.launchCancelled(id));
  }

  public void onActivityLaunched(long id, ComponentName name, int temperature) {
    launched(id, name, temperature, OptionalInt.empty());
  }

  public void onActivityLaunched(long id, ComponentName name, int temperature, int userId) {
    launched(id, name, temperature, OptionalInt.of(userId));
  }

  @Override
  public void onActivityLaunchCancelled(long id) {
    guard.run(service -> service.launchCancelled(id));
  }

  public void onActivityLaunchFinished(long id, ComponentName name, long timestampNanos) {
    guard.run(service -> service.launchFinished(id, name.getPackageName()));
  }

  public void onActivityLaunchFinished(
      long id, ComponentName name, long timestampNanos, int launchMode) {
    onActivityLaunchFinished(id, name, timestampNanos);
  }

  private void launched(long id, ComponentName name, int temperature, OptionalInt userId) {
    Temperature known =
        switch (temperature) {
          case TEMPERATURE_COLD -> Temperature.COLD;
          case TEMPERATURE_HOT -> Temperature.HOT;
          default -> Temperature.WARM;
        };
    guard.run(service -> service.activityLaunched(id, userId, name.getPackageName(), known));
  }
}
