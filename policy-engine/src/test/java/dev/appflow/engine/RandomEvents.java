package dev.appflow.engine;

import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.Phone.profile;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppBackgrounded;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Booted;
import dev.appflow.proto.Config;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchKind;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.PackageChange;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.Platform;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.SwapConfig;
import dev.appflow.proto.Tick;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Valid events in no sensible order, with clock jumps and reused pids and launch ids. */
final class RandomEvents {
  /** Small enough for the events to reach every limit. */
  static final Config CONFIG =
      Config.newBuilder()
          .setMaxTrackedApps(8)
          .setPlatform(
              Platform.newBuilder()
                  .setCachedActivityLimit(4)
                  .setSwapFlashPercent(100)
                  .setSwapInBytesPerSecond(20 * MIB))
          .setSwap(
              SwapConfig.newBuilder()
                  .setEnabled(true)
                  .setStartAfterMs(1000)
                  .setRefreshIntervalMs(2000)
                  .setFlashBytesPerDay(20_000 * MIB))
          .setPreload(
              PreloadConfig.newBuilder()
                  .setBudgetBytes(4 * MIB)
                  .setBootBudgetBytes(400 * MIB)
                  .setMaxProtectedBytes(300 * MIB))
          .build();

  private RandomEvents() {}

  static List<Event> of(long seed, int count) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Event> events = new ArrayList<>();
    long nowMs = 1L << 40;
    while (events.size() < count) {
      nowMs += random.nextInt(30) == 0 ? random.nextLong(-100_000, 100_000) : random.nextInt(1500);
      events.add(randomEvent(random).setTimeMs(nowMs).build());
    }
    return events;
  }

  private static AppId randomApp(SplittableRandom random) {
    return AppIds.of(10 * random.nextInt(2), "com.example.n" + random.nextInt(6));
  }

  private static Event.Builder randomEvent(SplittableRandom random) {
    Event.Builder event = Event.newBuilder();
    AppId app = randomApp(random);
    return switch (random.nextInt(18)) {
      case 0, 11 -> event.setLaunchStarted(randomStart(random, app));
      case 1, 2 -> event.setLaunchFinished(randomFinish(random, app));
      case 12 ->
          random.nextInt(10) == 0
              ? event.setBooted(Booted.newBuilder())
              : event.setTick(Tick.newBuilder());
      case 3 -> event.setAppBackgrounded(AppBackgrounded.newBuilder().setApp(app));
      case 4 -> event.setProcessSnapshot(randomSnapshot(random));
      case 5 ->
          event.setProcessDied(
              ProcessDied.newBuilder()
                  .setApp(app)
                  .setPid(1 + random.nextInt(12))
                  .setCause(DeathCause.forNumber(random.nextInt(6))));
      case 6, 7 ->
          event.setLaunchProfile(
              profile(app, random.nextInt(40), random.nextInt(400), random.nextInt(2000)));
      case 8 ->
          event.setPackageChanged(
              PackageChanged.newBuilder()
                  .setApp(app)
                  .setChange(PackageChange.forNumber(random.nextInt(4))));
      case 10 ->
          event.setPreloadOutcome(
              PreloadOutcome.newBuilder()
                  .setApp(app)
                  .setLoadedBytes(random.nextLong(100 * MIB))
                  .setStaleFiles(random.nextInt(9) / 8));
      case 9 -> event.setTick(Tick.newBuilder());
      default ->
          event.setMemorySample(
              MemorySample.newBuilder()
                  .setFreeBytes(random.nextLong(2000 * MIB))
                  .setFileBytes(random.nextLong(2000 * MIB))
                  .setHighWatermarkBytes(200 * MIB)
                  .setSwapTotalBytes(2000 * MIB)
                  .setSwapFreeBytes(random.nextLong(2000 * MIB))
                  .setAllocatedPages(random.nextInt(9) == 0 ? Long.MAX_VALUE : 0)
                  .setRefaultedPages(random.nextInt(9) == 0 ? Long.MAX_VALUE : 0)
                  .setStallUs(random.nextLong(100_000)));
    };
  }

  private static LaunchStarted.Builder randomStart(SplittableRandom random, AppId app) {
    LaunchStarted.Builder launch =
        LaunchStarted.newBuilder()
            .setApp(app)
            .setKind(LaunchKind.forNumber(random.nextInt(4)))
            .setPassingThrough(random.nextInt(8) == 0);
    if (random.nextBoolean()) {
      launch.setLaunchId(random.nextInt(3));
    }
    if (random.nextInt(4) > 0) {
      launch.setLocalTimeMs(random.nextLong(1L << 41));
    }
    return launch;
  }

  private static LaunchFinished.Builder randomFinish(SplittableRandom random, AppId app) {
    LaunchFinished.Builder finish = LaunchFinished.newBuilder().setCancelled(random.nextBoolean());
    if (random.nextBoolean()) {
      finish.setLaunchId(random.nextInt(3));
    }
    return finish.hasLaunchId() && random.nextBoolean() ? finish : finish.setApp(app);
  }

  private static ProcessSnapshot.Builder randomSnapshot(SplittableRandom random) {
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    for (int pid = random.nextInt(13); pid > 0; pid--) {
      AppId app = randomApp(random);
      ProcessInfo.Builder process =
          ProcessInfo.newBuilder()
              .setApp(app)
              .setPid(pid)
              .setProcessName(
                  random.nextInt(4) == 0 ? app.getPackageName() : "side" + random.nextInt(3))
              .setHasActivities(random.nextBoolean())
              .setOomScoreAdj(
                  random.nextInt(3) == 0 ? random.nextInt(900) : random.nextInt(900, 1000))
              .setAnonBytes(random.nextLong(900 * MIB))
              .setSwapBytes(random.nextLong(300 * MIB));
      snapshot.addProcesses(pid % 2 == 0 ? process.setHotBytes(20 * MIB * pid) : process);
    }
    return snapshot;
  }
}
