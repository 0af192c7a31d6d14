package com.android.server.appflow;

import android.annotation.Nullable;
import android.app.ActivityManager;
import android.app.ActivityManagerInternal;
import android.app.ActivityTaskManager;
import android.content.ComponentName;
import android.content.Context;
import android.content.pm.ApplicationInfo;
import android.content.pm.PackageManager;
import android.content.pm.PackageManagerInternal;
import android.os.PowerManager;
import android.os.Process;
import android.os.SystemClock;
import android.provider.DeviceConfig;
import android.system.Os;
import android.system.OsConstants;
import android.util.Slog;
import com.android.server.LocalServices;
import com.android.server.am.ActivityManagerService;
import com.android.server.am.AppFlowProcesses;
import com.android.server.pm.UserManagerInternal;
import dev.appflow.android.Device;
import dev.appflow.android.ExitCause;
import dev.appflow.android.InstalledApp;
import dev.appflow.android.RunningProcess;
import dev.appflow.android.RunningProcesses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TimeZone;

/** Answers the service's questions from system_server's own services. */
final class AndroidDevice implements Device {
  /** The resolver, the chooser and the permission dialog. */
  private static final Set<String> DIALOGS =
      Set.of(
          "android",
          "com.android.intentresolver",
          "com.android.permissioncontroller",
          "com.google.android.permissioncontroller");

  private static final int RECENT_TASKS = 4;

  // Positions in what Process.getRss returns, in KiB.
  private static final int RSS_TOTAL = 0;
  private static final int RSS_ANON = 2;
  private static final int RSS_SWAP = 3;

  private final Context context;
  private final ActivityManagerInternal activities =
      LocalServices.getService(ActivityManagerInternal.class);
  private final PackageManagerInternal packages =
      LocalServices.getService(PackageManagerInternal.class);
  private final UserManagerInternal users = LocalServices.getService(UserManagerInternal.class);
  private final AppFlowProcesses processes =
      new AppFlowProcesses((ActivityManagerService) ActivityManager.getService());

  AndroidDevice(Context context) {
    this.context = context;
  }

  @Override
  public long elapsedMs() {
    return SystemClock.elapsedRealtime();
  }

  @Override
  public long uptimeMs() {
    return SystemClock.uptimeMillis();
  }

  @Override
  public long localTimeMs() {
    long nowMs = System.currentTimeMillis();
    return nowMs + TimeZone.getDefault().getOffset(nowMs);
  }

  @Override
  public int pageSizeBytes() {
    return (int) Os.sysconf(OsConstants._SC_PAGESIZE);
  }

  @Override
  public boolean isVehicle() {
    return context.getPackageManager().hasSystemFeature(PackageManager.FEATURE_AUTOMOTIVE);
  }

  @Override
  public boolean isScreenOn() {
    return context.getSystemService(PowerManager.class).isInteractive();
  }

  @Override
  public Map<String, String> flags() {
    DeviceConfig.Properties properties = DeviceConfig.getProperties(AppFlowService.NAME);
    Map<String, String> flags = new HashMap<>();
    properties.getKeyset().forEach(name -> flags.put(name, properties.getString(name, "")));
    return flags;
  }

  @Override
  public boolean setFlag(String name, String value) {
    return DeviceConfig.setProperty(AppFlowService.NAME, name, value, /* makeDefault= */ false);
  }

  @Override
  public List<Integer> visibleUsers() {
    return Arrays.stream(activities.getStartedUserIds())
        .filter(users::isUserVisible)
        .boxed()
        .toList();
  }

  @Override
  public OptionalInt frontUserOf(String packageName) {
    return ActivityTaskManager.getInstance().getTasks(RECENT_TASKS).stream()
        .filter(task -> isOf(packageName, task.topActivity))
        .mapToInt(task -> task.userId)
        .findFirst();
  }

  @Override
  public Optional<InstalledApp> installedApp(int userId, String packageName) {
    ApplicationInfo info = packages.getApplicationInfo(packageName, 0, Process.SYSTEM_UID, userId);
    if (info == null) {
      return Optional.empty();
    }
    List<String> apks = new ArrayList<>();
    if (info.sourceDir != null) {
      apks.add(info.sourceDir);
    }
    if (info.splitSourceDirs != null) {
      apks.addAll(Arrays.asList(info.splitSourceDirs));
    }
    return Optional.of(
        new InstalledApp(info.uid, info.longVersionCode, apks, info.nativeLibraryDir));
  }

  /** It does not ask the window manager, whose lock is held all through the start of a launch. */
  @Override
  public boolean isPassage(int userId, String packageName) {
    return DIALOGS.contains(packageName)
        || isOf(packageName, packages.getSystemUiServiceComponent())
        || isOf(packageName, packages.getDefaultHomeActivity(userId));
  }

  @Override
  public RunningProcesses processes() {
    return processes.snapshot();
  }

  @Override
  public Optional<Footprint> footprint(int pid) {
    long[] kib = Process.getRss(pid);
    return kib == null || kib[RSS_TOTAL] + kib[RSS_SWAP] == 0
        ? Optional.empty()
        : Optional.of(new Footprint(kib[RSS_ANON] << 10, kib[RSS_SWAP] << 10));
  }

  @Override
  public ExitCause exitCause(int uid, int pid) {
    return processes.exitCause(uid, pid);
  }

  @Override
  public boolean killIfCached(List<RunningProcess> victims, ExitCause cause, String why) {
    return processes.killIfCached(victims, cause, why);
  }

  @Override
  public void updateScores() {
    activities.updateOomAdj(ActivityManagerInternal.OOM_ADJ_REASON_NONE);
  }

  @Override
  public void warn(String message, @Nullable Throwable cause) {
    Slog.w(AppFlowService.TAG, message, cause);
  }

  private static boolean isOf(String packageName, @Nullable ComponentName component) {
    return component != null && component.getPackageName().equals(packageName);
  }
}
