package dev.appflow.workbench.sim;

import dev.appflow.proto.ProcessInfo;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.function.Predicate;

/** The one process of a running app. */
final class AppProcess {
  final InstalledApp app;
  final int pid;
  final long startedAwakeUs;
  final AnonPages pages;

  /** Its hot ranges: what has been learned, and its launch set if the runtime gives that. */
  final Predicate<AnonPages.Cell> hot;

  long residentBytes;
  long swappedBytes;
  long grownBytes;
  boolean alive = true;

  /** Whether it has ever had swap advice. */
  boolean advised;

  /** When the freezer will page it out, or go on doing so. */
  long compactAtUs = Clock.NEVER;

  /** Once killed, when its memory is free. */
  long releasedAtUs = Clock.NEVER;

  private ProcessInfo info = ProcessInfo.getDefaultInstance();

  AppProcess(InstalledApp app, int pid, long startedAwakeUs, DeviceModel device) {
    this.app = app;
    this.pid = pid;
    this.startedAwakeUs = startedAwakeUs;
    pages = new AnonPages(HotTouches.of(app.spec, app.behaviour, device));
    boolean given = device.getFramework().getRuntimeGivesRegions();
    hot = cell -> cell.listing == AnonPages.Listing.KEPT || (given && cell.inLaunchSet);
  }

  /** Returns its entry in a snapshot. Most processes have not changed since the last one. */
  ProcessInfo info(int score) {
    long hotBytes = pages.bytes(hot);
    if (!info.hasPid()
        || info.getOomScoreAdj() != score
        || info.getAnonBytes() != residentBytes
        || info.getSwapBytes() != swappedBytes
        || info.getHotBytes() != hotBytes) {
      ProcessInfo.Builder changed =
          ProcessInfo.newBuilder()
              .setApp(app.id)
              .setPid(pid)
              .setOomScoreAdj(score)
              .setHasActivities(true)
              .setAnonBytes(residentBytes)
              .setSwapBytes(swappedBytes);
      info = (hotBytes == 0 ? changed : changed.setHotBytes(hotBytes)).build();
    }
    return info;
  }
}
