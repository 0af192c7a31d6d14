package dev.appflow.lab;

import static dev.appflow.workbench.model.Units.MIB;

import dev.appflow.proto.Config;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KnownApp;

/**
 * Shrinks a phone to a guest. Amounts of memory, and the times that pass between launches, become
 * an eighth. Storage is an eighth as fast, so a launch takes about as long as on the phone. Times
 * within a launch, and the sizes of files and requests, stay as they are.
 */
final class Scale {
  static final int FACTOR = 8;

  private Scale() {}

  static KnownApp app(AppSpec app, String name) {
    return KnownApp.newBuilder()
        .addNames(name)
        .setAnonMib(mib(app.anonBytes()))
        .setFileMib(mib(app.fileBytes()))
        .setSmallFileMib(mib(app.smallFileBytes()))
        .setCpuMs(app.cpuUs() / 1000.0)
        .build();
  }

  /** Returns the fields that change. A rate of use is bytes over user time, and so does not. */
  static AppBehaviour behaviour(AppBehaviour phone) {
    return AppBehaviour.newBuilder()
        .setLargeAppMib(phone.getLargeAppMib() / FACTOR)
        .setGrowthMinutes(phone.getGrowthMinutes() / FACTOR)
        .build();
  }

  /** Returns what the guest's device file holds besides measurements. */
  static DeviceModel device(DeviceModel phone) {
    DeviceModel.Builder guest =
        DeviceModel.newBuilder().setSystemFileMib(phone.getSystemFileMib() / FACTOR);
    guest
        .getFrameworkBuilder()
        .setPreviousAppMs(phone.getFramework().getPreviousAppMs() / FACTOR)
        .setFreezeAfterMs(phone.getFramework().getFreezeAfterMs() / FACTOR)
        .setCompactMinSwapFreePercent(phone.getFramework().getCompactMinSwapFreePercent())
        .setCachedActivityLimit(Workload.MAX_APPS)
        .setCompactFrozenApps(false);
    return guest.build();
  }

  static Config config(Config phone) {
    Config.Builder guest = phone.toBuilder();
    guest
        .getPreloadBuilder()
        .setBudgetBytes(phone.getPreload().getBudgetBytes() / FACTOR)
        .setBootBudgetBytes(phone.getPreload().getBootBudgetBytes() / FACTOR)
        .setBootWindowMs(phone.getPreload().getBootWindowMs() / FACTOR)
        .setMaxProtectedBytes(phone.getPreload().getMaxProtectedBytes() / FACTOR)
        .setTouchIntervalMs(phone.getPreload().getTouchIntervalMs() / FACTOR)
        .setBackoffMs(phone.getPreload().getBackoffMs() / FACTOR);
    guest
        .getReclaimBuilder()
        .setLowFreeBytes(phone.getReclaim().getLowFreeBytes() / FACTOR)
        .setBurstBytesPerSecond(phone.getReclaim().getBurstBytesPerSecond() / FACTOR)
        .setFileFloorBytes(phone.getReclaim().getFileFloorBytes() / FACTOR)
        .setHeadroomBytes(phone.getReclaim().getHeadroomBytes() / FACTOR)
        .setMaxRebalanceMs(phone.getReclaim().getMaxRebalanceMs() / FACTOR);
    guest
        .getSwapBuilder()
        .setStartAfterMs(phone.getSwap().getStartAfterMs() / FACTOR)
        .setStopAfterMs(phone.getSwap().getStopAfterMs() / FACTOR)
        .setRefreshIntervalMs(phone.getSwap().getRefreshIntervalMs() / FACTOR)
        .setFlashBytesPerDay(phone.getSwap().getFlashBytesPerDay() / FACTOR)
        .setMaxHotBytes(phone.getSwap().getMaxHotBytes() / FACTOR)
        .setRoomBytes(phone.getSwap().getRoomBytes() / FACTOR);
    guest
        .getKillBuilder()
        .setMinVictimBytes(phone.getKill().getMinVictimBytes() / FACTOR)
        .setRecentMs(phone.getKill().getRecentMs() / FACTOR)
        .setRestartWindowMs(phone.getKill().getRestartWindowMs() / FACTOR);
    guest.getLaunchBuilder().setFailureWindowMs(phone.getLaunch().getFailureWindowMs() / FACTOR);
    return guest.build();
  }

  private static double mib(long bytes) {
    return Math.round(100.0 * bytes / FACTOR / MIB) / 100.0;
  }
}
