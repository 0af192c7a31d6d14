package dev.appflow.workbench.sim;

import dev.appflow.proto.AppBackgrounded;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Plays one script on one device under one policy. The result depends on nothing else. */
public final class Simulation {
  /** From the end of a boot to the first launch. */
  private static final long BOOT_SETTLE_US = 10_000_000;

  private final DeviceModel model;
  private final Catalog catalog;
  private final Policy policy;
  private final Observer observer;
  private final boolean audited;
  private final Metrics metrics = new Metrics();
  private final Map<String, InstalledApp> installed = new HashMap<>();
  private final Set<InstalledApp> launchedSinceBoot = new HashSet<>();
  private final ColdPenalties penalties;
  private @Nullable InstalledApp onScreen;

  private Simulation(
      DeviceModel model, Catalog catalog, Policy policy, Observer observer, boolean audited) {
    this.observer = observer;
    this.model = model;
    this.catalog = catalog;
    this.policy = policy;
    this.audited = audited;
    penalties = new ColdPenalties(model, catalog.behaviour());
  }

  /**
   * Returns the totals over the script's measured launches.
   *
   * @param policy one that has seen no events
   * @param afterLaunch called after every launch, to show progress
   */
  public static Metrics run(
      DeviceModel model, Catalog catalog, Policy policy, Script script, Runnable afterLaunch) {
    return new Simulation(model, catalog, policy, Observer.NONE, false).play(script, afterLaunch);
  }

  /**
   * As {@link #run}, but keeps each launch and kill.
   *
   * @param withMemory whether to keep memory use and reclaim phases too
   */
  public static Recording record(
      DeviceModel model,
      Catalog catalog,
      Policy policy,
      Script script,
      boolean withMemory,
      Runnable afterLaunch) {
    Recorder recorder = new Recorder(withMemory);
    Metrics totals =
        new Simulation(model, catalog, policy, recorder, false).play(script, afterLaunch);
    return recorder.finish(script.history().user(), totals);
  }

  /** As {@link #run}, but recounts all memory after every step, which is far slower. */
  static Metrics runAudited(DeviceModel model, Catalog catalog, Policy policy, Script script) {
    return new Simulation(model, catalog, policy, Observer.NONE, true).play(script, () -> {});
  }

  private Metrics play(Script script, Runnable afterLaunch) {
    UserHistory history = script.history();
    for (int i = 0; i < history.size(); ) {
      long zeroUs = history.timeMs(i) * 1000 - BOOT_SETTLE_US;
      observer.booted(zeroUs);
      Device device = boot(script.measured().test(i));
      do {
        device.clock.sleepUntil(history.timeMs(i) * 1000 - zeroUs);
        measure(device, script.measured().test(i));
        Foreground foreground = launch(device, app(history.app(i)), i, history.timeMs(i));
        i++;
        long sleepsUs = device.clock.nowUs() + model.getFramework().getScreenOnMs() * 1000L;
        boolean last = i == history.size() || script.rebootsBefore().test(i);
        if (!last) {
          foreground.useUntil(Math.min(sleepsUs, history.timeMs(i) * 1000 - zeroUs));
        }
        device.observer.sample(device);
        afterLaunch.run();
      } while (i < history.size() && !script.rebootsBefore().test(i));
    }
    return metrics;
  }

  private void measure(Device device, boolean measured) {
    metrics.setPaused(!measured);
    device.observer = measured ? observer : Observer.NONE;
  }

  private Device boot(boolean measured) {
    onScreen = null;
    launchedSinceBoot.clear();
    installed.values().forEach(InstalledApp::reboot);
    policy.reboot();
    Device device = new Device(model, policy, id -> app(id.getPackageName()), metrics, audited);
    measure(device, measured);
    device.sendSample();
    device.clock.pass(BOOT_SETTLE_US);
    return device;
  }

  private Foreground launch(Device device, InstalledApp app, int launchNumber, long localTimeMs) {
    AppId id = app.id;
    long startUs = device.clock.nowUs();
    device.observer.sample(device);
    device.sendSample();
    metrics.add(Count.RUNNING_APPS, device.activities.leastRecentFirst().size());
    boolean cold = device.activities.processOf(app) == null;
    device.observer.opening(device, app);
    AppProcess process = device.activities.moveToFront(app);
    device.send(
        Event.newBuilder()
            .setLaunchStarted(
                LaunchStarted.newBuilder()
                    .setApp(id)
                    .setLocalTimeMs(localTimeMs)
                    .setKind(cold ? LaunchKind.LAUNCH_KIND_COLD : LaunchKind.LAUNCH_KIND_HOT)));
    if (onScreen != null && onScreen != app) {
      device.send(
          Event.newBuilder().setAppBackgrounded(AppBackgrounded.newBuilder().setApp(onScreen.id)));
    }
    onScreen = app;

    Foreground foreground = new Foreground(device, catalog.behaviour(), process);
    if (cold) {
      foreground.launchCold(launchNumber);
    } else {
      foreground.launchHot(launchNumber);
    }
    metrics.addLaunch(device.clock.nowUs() - startUs, cold, app.spec.large(), !process.alive);
    device.observer.launched(device, process, startUs, cold);
    device.observer.sample(device);
    boolean first = launchedSinceBoot.add(app);
    if (cold && !first) {
      metrics.add(Count.COLD_RELAUNCHES, 1);
      metrics.add(Count.COLD_RELAUNCH_PENALTY_US, penalties.us(app));
    }

    device.send(
        Event.newBuilder()
            .setLaunchFinished(
                LaunchFinished.newBuilder().setApp(id).setCancelled(!process.alive)));
    device.activities.sendSnapshot();
    device
        .preloader
        .takeOutcome(app)
        .filter(unused -> process.alive)
        .ifPresent(outcome -> device.send(Event.newBuilder().setPreloadOutcome(outcome)));
    app.recorder
        .finish()
        .ifPresent(profile -> device.send(Event.newBuilder().setLaunchProfile(profile)));
    return foreground;
  }

  private InstalledApp app(String name) {
    return installed.computeIfAbsent(
        name,
        unused ->
            new InstalledApp(catalog.spec(name), catalog.behaviour(), model.getPageSizeBytes()));
  }
}
