package com.android.server.appflow;

import android.annotation.Nullable;
import android.app.ActivityManagerInternal;
import android.content.Context;
import android.provider.DeviceConfig;
import android.util.Slog;
import com.android.server.LocalServices;
import com.android.server.SystemService;
import com.android.server.am.AppFlowHook;
import com.android.server.pm.UserManagerInternal;
import com.android.server.wm.ActivityTaskManagerInternal;
import dev.appflow.android.Device;
import dev.appflow.android.PolicyService;
import java.util.function.Consumer;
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
    // The settings provider is up by now.
    if (phase == PHASE_THIRD_PARTY_APPS_CAN_START && !isSafeMode()) {
      try {
        connect();
      } catch (Throwable fault) {
        Slog.e(TAG, "AppFlow could not start", fault);
      }
    }
  }

  @Override
  public void onUserStarting(TargetUser user) {
    tell(service -> service.userArrived(user.getUserIdentifier()));
  }

  @Override
  public void onUserSwitching(@Nullable TargetUser from, TargetUser to) {
    tell(service -> service.userArrived(to.getUserIdentifier()));
  }

  @Override
  public void onUserUnlocking(TargetUser user) {
    tell(service -> service.userUnlocked(user.getUserIdentifier()));
  }

  @Override
  public void onUserStopping(TargetUser user) {
    tell(service -> service.userStopping(user.getUserIdentifier()));
  }

  private void tell(Consumer<PolicyService> news) {
    Guard connected = guard;
    if (connected != null) {
      connected.run(news);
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
    ActivityManagerInternal activities = LocalServices.getService(ActivityManagerInternal.class);
    activities.registerProcessObserver(new ProcessObserver(created));
    new Broadcasts(created).register(getContext());
    guard = created;
    // A vehicle starts and unlocks users early.
    UserManagerInternal users = LocalServices.getService(UserManagerInternal.class);
    for (int userId : activities.getStartedUserIds()) {
      if (users.isUserUnlockingOrUnlocked(userId)) {
        service.userUnlocked(userId);
      }
    }
    AppFlowHook.follow(service.scoreBoard());
    service.start();
  }
}
