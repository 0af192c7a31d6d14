package dev.appflow.workbench.sim;

import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.DeviceModel;

/**
 * The most anonymous memory, resident or swapped, that the other apps can hold as a launch makes
 * its last allocation, whatever the policy: no file is cached, swap is as full as it can be, and
 * free memory is at the min watermark.
 *
 * <p>It holds for a launch that dies too, because lmkd takes the app on screen last of all.
 */
public final class MemoryCeiling {
  /** Covers the ledger's rounding to whole bytes, and that of the doubles here. */
  private static final long SLACK_BYTES = 16;

  private final long ramBytes;
  private final long swapBytes;
  private final double swapRamShare;
  private final DeviceModel model;
  private final AppBehaviour behaviour;

  public MemoryCeiling(DeviceModel model, AppBehaviour behaviour) {
    Memory memory = new Memory(model);
    ramBytes = memory.usableBytes - memory.minBytes;
    swapBytes = memory.swapTotalBytes;
    swapRamShare = memory.swapRamShare;
    this.model = model;
    this.behaviour = behaviour;
  }

  /** Returns false if the app dies in every launch: while on screen, none of it is swapped out. */
  public boolean canStart(AppSpec app) {
    return app.anonBytes() <= ramBytes;
  }

  public long besideColdLaunchBytes(AppSpec app) {
    return beside(app, app.anonBytes());
  }

  /** For a launch that may be hot, and so may leave most of the app in swap. */
  public long besideAnyLaunchBytes(AppSpec app) {
    double touchedPercent = HotTouches.of(app, behaviour, model).percent();
    return beside(app, Units.percentOf(app.anonBytes(), touchedPercent));
  }

  private long beside(AppSpec app, long residentBytes) {
    if (!canStart(app)) {
      return 0;
    }
    long leftBytes = ramBytes - residentBytes + SLACK_BYTES;
    // Swap is full unless its compressed pages fill the RAM first.
    double swappedBytes = Math.min((double) swapBytes, leftBytes / swapRamShare);
    long heldBytes = residentBytes + leftBytes + (long) (swappedBytes * (1 - swapRamShare));
    return heldBytes - app.anonBytes();
  }
}
