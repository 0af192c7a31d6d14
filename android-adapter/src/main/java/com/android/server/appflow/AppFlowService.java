package com.android.server.appflow;

import android.annotation.Nullable;
import android.app.ActivityManagerInternal;
import android.content.Context;
import android.provider.DeviceConfig;
import android.util.Slog;
import com.android.server.LocalServices;
import com.android.server.SystemService;
import com.android.server.am.AppFlowHook;
import com.android.server.wm.ActivityTaskManagerInternal;
import dev.appflow.android.Device;
import dev.appflow.android.PolicyService;
import java.util.function.Function;

/** Connects AppFlow to system_server. If that fails, the device boots without it. */
public final class AppFlowService extends SystemService {
  /** Of the binder service, and of the DeviceConfig namespace. */
  static final String NAME = "appflow";

  static final String TAG = "AppFlow";

  private final Function<Device, PolicyService> factory;
  private volatile @Nullable Guard guard;

  public AppFlowService(Context context) {
    this(context, PolicyService::new);
  }

  AppFlowService(Context context, Function<Device, PolicyService> factory) {
    super(context);
    this.factory = factory;
  }

  @Override
  public void onStart() {}

  @Override
  public void onBootPhase(int phase) {
    // The settings provider is up by now, and no user has been unlocked.
    if (phase == PHASE_THIRD_PARTY_APPS_CAN_START && !isSafeMode()) {
      try {
        connect();
      } catch (Throwable fault) {
        Slog.e(TAG, "AppFlow could not start", fault);
      }
    }
  }

  @Override
  public void onUserUnlocking(TargetUser user) {
    Guard connected = guard;
    if (connected != null) {
      connected.run(service -> service.userUnlocked(user.getUserIdentifier()));
    }
  }

  @Override
  public void onUserStopping(TargetUser user) {
    Guard connected = guard;
    if (connected != null) {
      connected.run(service -> service.userStopping(user.getUserIdentifier()));
    }
  }

  /** Nothing acts until it is started, so a service that is half connected is off. */
  private void connect() {
    PolicyService service = factory.apply(new AndroidDevice(getContext()));
    Guard created = new Guard(service);
    publishBinderService(NAME, new AppFlowBinder(getContext(), service));
    DeviceConfig.addOnPropertiesChangedListener(
        NAME, Runnable::run, changed -> created.run(PolicyService::flagsChanged));
    LocalServices.getService(ActivityTaskManagerInternal.class)
        .getLaunchObserverRegistry()
        .registerLaunchObserver(new LaunchObserver(created));
    LocalServices.getService(ActivityManagerInternal.class)
        .registerProcessObserver(new ProcessObserver(created));
    new Broadcasts(created).register(getContext());
    AppFlowHook.follow(service.scoreBoard());
    service.start();
    guard = created;
  }
}
