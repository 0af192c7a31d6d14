package com.android.server.appflow;

import static dev.appflow.android.aosp.Members.inert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.ArgumentMatchers.anyLong;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.when;

import android.app.ActivityManager.RunningTaskInfo;
import android.app.IProcessObserver;
import android.content.BroadcastReceiver;
import android.content.ComponentName;
import android.content.Intent;
import android.content.IntentFilter;
import android.content.pm.ApplicationInfo;
import android.content.pm.PackageManager;
import android.content.pm.PackageManagerInternal;
import android.content.pm.UserInfo;
import android.net.Uri;
import android.os.PowerManager;
import android.os.UserHandle;
import android.provider.DeviceConfig;
import com.android.server.SystemService;
import com.android.server.SystemService.TargetUser;
import com.android.server.SystemServiceManager;
import com.android.server.am.HostedActivityManager;
import com.android.server.am.HostedActivityManager.Adjuster;
import com.android.server.pm.UserManagerInternal;
import com.android.server.wm.ActivityMetricsLaunchObserver;
import com.android.server.wm.ActivityMetricsLaunchObserverRegistry;
import dev.appflow.android.Device;
import dev.appflow.android.PolicyService;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The real service in a stand-in for system_server, with AOSP's real adjuster and a folder for a
 * file system. It reaches the service only as Android would. The clock moves when a test moves it.
 */
final class HostedPhone implements AutoCloseable {
  static final String HOME = "launcher";

  final Path root;
  final HostedActivityManager am;
  final PackageManager features = inert(PackageManager.class);
  final UserManagerInternal userManager = inert(UserManagerInternal.class);
  final SystemServiceManager system = inert(SystemServiceManager.class);
  final List<Integer> users = new CopyOnWriteArrayList<>(List.of(0));
  final List<RunningTaskInfo> tasks = new CopyOnWriteArrayList<>();
  final Map<Integer, Long> anonMibByPid = new ConcurrentHashMap<>();

  /** By default the native library is missing. */
  Callable<SystemCalls> calls =
      () -> {
        throw new IOException("no library in this test");
      };

  UnaryOperator<Device> deviceWrapper = UnaryOperator.identity();

  /** Takes effect at the next {@link #setMemory}. */
  long swapMib;

  AppFlowService service;
  AppFlowBinder binder;
  ActivityMetricsLaunchObserver launchObserver;
  IProcessObserver processObserver;
  private final Map<String, String> flags = new ConcurrentHashMap<>();
  private final Map<String, ApplicationInfo> installed = new ConcurrentHashMap<>();
  private final Map<IntentFilter, BroadcastReceiver> receivers = new ConcurrentHashMap<>();
  private DeviceConfig.OnPropertiesChangedListener flagListener;
  private PolicyService policy;

  HostedPhone(Path root) {
    this.root = root;
    Outside.reset();
    am = new HostedActivityManager(Adjuster.usual());
    answerQuestions();
    takeRegistrations();
    write("data/system/.keep", "");
    setMemory(2000, 1500);
    install(0, HOME);
  }

  /** Takes the service through its boot phases, and unlocks the first user. */
  void boot() {
    start();
    unlock(users.get(0));
  }

  void start() {
    service =
        new AppFlowService(
            am.context,
            device -> policy = new PolicyService(deviceWrapper.apply(device), root, calls));
    service.onStart();
    service.onBootPhase(SystemService.PHASE_ACTIVITY_MANAGER_READY);
    service.onBootPhase(SystemService.PHASE_THIRD_PARTY_APPS_CAN_START);
  }

  void unlock(int userId) {
    write("data/system_ce/" + userId + "/.keep", "");
    service.onUserUnlocking(new TargetUser(new UserInfo(userId, "", 0)));
    settle();
  }

  void stopUser(int userId) {
    service.onUserStopping(new TargetUser(new UserInfo(userId, "", 0)));
  }

  void setFlag(String name, String value) {
    storeFlag(name, value);
    if (flagListener != null) {
      settle();
    }
  }

  private boolean storeFlag(String name, String value) {
    flags.put(name, value);
    if (flagListener != null) {
      flagListener.onPropertiesChanged(Outside.properties(Map.of(name, value)));
    }
    return true;
  }

  /** Writes in place, as the reclaim thread may be reading. */
  void setMemory(long freeMib, long fileMib) {
    write(
        root.resolve("proc/meminfo"),
        """
        MemTotal: 6000000 kB
        MemFree: %9d kB
        Active(anon): 2000000 kB
        Inactive(anon): 0 kB
        Active(file): %9d kB
        Inactive(file): 0 kB
        SwapTotal: %3$d kB
        SwapFree: %3$d kB
        """
            .formatted(freeMib << 10, fileMib << 10, swapMib << 10)
            .getBytes(UTF_8),
        StandardOpenOption.CREATE);
  }

  /** Returns the app's uid. */
  int install(int userId, String packageName) {
    ApplicationInfo info = new ApplicationInfo();
    info.uid = UserHandle.getUid(userId, 10_000 + Math.floorMod(packageName.hashCode(), 9000));
    info.sourceDir = apk(packageName).toString();
    installed.putIfAbsent(userId + "/" + packageName, info);
    return info.uid;
  }

  Path apk(String packageName) {
    return root.resolve("data/app/" + packageName + "-1/base.apk");
  }

  void broadcast(Intent intent) {
    receivers.forEach(
        (filter, receiver) -> {
          if (filter.hasAction(intent.getAction())
              && filter.hasDataScheme("package") == (intent.getData() != null)) {
            receiver.onReceive(am.context, intent);
          }
        });
  }

  static Intent packageIntent(String action, int userId, String packageName) {
    return new Intent(action, Uri.fromParts("package", packageName, null))
        .putExtra(Intent.EXTRA_USER_HANDLE, userId);
  }

  /** Waits until the service has dealt with all that it has been told. */
  void settle() {
    dump();
  }

  void advance(long ms) {
    settle();
    Outside.CLOCK_MS.addAndGet(ms);
    settle();
  }

  /** Asks until it answers, as dumpsys gives up after three real seconds. */
  String dump() {
    return Stream.generate(this::dumpOnce)
        .limit(8)
        .filter(text -> !text.contains("does not answer"))
        .findFirst()
        .orElseThrow(() -> new AssertionError(dumpOnce()));
  }

  String dumpOnce() {
    StringWriter text = new StringWriter();
    binder.dump(null, new PrintWriter(text), new String[0]);
    return text.toString();
  }

  long counter(String name) {
    String line = dump().lines().filter(l -> l.startsWith("  " + name + "=")).findFirst().get();
    return Long.parseLong(line.substring(line.indexOf('=') + 1));
  }

  /**
   * Returns the service's private session, for what a test cannot bring about or await from
   * outside.
   */
  Object session() {
    return Members.get(Members.get(Members.get(policy, "loop"), "supervisor"), "session");
  }

  void awaitExecutors() {
    settle();
    Object parts = Members.get(session(), "kernel");
    for (String executor : List.of("preload", "reclaim")) {
      assertThat(Members.call(Members.get(parts, executor), "awaitIdle", 60_000L)).isEqualTo(true);
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  record Result(int status, byte[] out, String err) {}

  int cmd(OutputStream out, String... arguments) {
    return policy.command(List.of(arguments), out, new PrintWriter(new StringWriter()));
  }

  Result cmd(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    int status = policy.command(List.of(arguments), out, new PrintWriter(err));
    return new Result(status, out.toByteArray(), err.toString());
  }

  Path write(String path, String text) {
    return write(root.resolve(path), text.getBytes(UTF_8));
  }

  static Path write(Path file, byte[] bytes, StandardOpenOption... options) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes, options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      if (policy != null) {
        policy.stop();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void answerQuestions() {
    PackageManagerInternal packages = inert(PackageManagerInternal.class);
    when(packages.getApplicationInfo(any(), anyLong(), anyInt(), anyInt()))
        .thenAnswer(asked -> installed.get(asked.getArgument(3) + "/" + asked.getArgument(0)));
    HostedActivityManager.publish(PackageManagerInternal.class, packages);
    when(userManager.isUserVisible(anyInt())).thenReturn(true);
    HostedActivityManager.publish(UserManagerInternal.class, userManager);
    HostedActivityManager.publish(SystemServiceManager.class, system);
    when(am.internal.getStartedUserIds())
        .thenAnswer(unused -> users.stream().mapToInt(Integer::intValue).toArray());
    when(packages.getDefaultHomeActivity(anyInt())).thenReturn(new ComponentName(HOME, "Home"));
    PowerManager power = inert(PowerManager.class);
    when(power.isInteractive()).thenReturn(true);
    when(am.context.getSystemService(PowerManager.class)).thenReturn(power);
    when(am.context.getPackageManager()).thenReturn(features);
    Outside.answer("DeviceConfig.getProperties", unused -> Outside.properties(flags));
    Outside.answer("DeviceConfig.setProperty", a -> storeFlag((String) a[1], (String) a[2]));
    Outside.answer("ActivityTaskManager.getTasks", unused -> tasks);
    Outside.answer(
        "Process.getRss",
        arguments -> {
          long anonKib = anonMibByPid.getOrDefault((int) arguments[0], 0L) << 10;
          return new long[] {anonKib, 0, anonKib, 0};
        });
  }

  private void takeRegistrations() {
    ActivityMetricsLaunchObserverRegistry registry =
        inert(ActivityMetricsLaunchObserverRegistry.class);
    when(am.tasks.getLaunchObserverRegistry()).thenReturn(registry);
    doAnswer(call -> launchObserver = call.getArgument(0))
        .when(registry)
        .registerLaunchObserver(any());
    doAnswer(call -> processObserver = call.getArgument(0))
        .when(am.internal)
        .registerProcessObserver(any());
    when(am.context.registerReceiverForAllUsers(any(), any(), any(), any()))
        .thenAnswer(
            call -> {
              receivers.put(call.getArgument(1), call.getArgument(0));
              return null;
            });
    Outside.answer(
        "ServiceManager.addService",
        arguments -> binder = arguments[0].equals("appflow") ? (AppFlowBinder) arguments[1] : null);
    Outside.answer(
        "DeviceConfig.addOnPropertiesChangedListener",
        arguments -> flagListener = (DeviceConfig.OnPropertiesChangedListener) arguments[2]);
  }
}
