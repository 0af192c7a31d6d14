package dev.appflow.workbench.sim;

import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.JavaHeap;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.DeviceModel;

/**
 * Which of an app's anonymous memory a hot launch touches.
 *
 * @param launchSetShare the part that it touches every time, from 0 to 1
 * @param chancePercent the chance that it touches any other page
 */
record HotTouches(double launchSetShare, double chancePercent) {
  static HotTouches of(AppSpec app, AppBehaviour behaviour, DeviceModel device) {
    double touchedPercent = behaviour.getHotAnonPercent();
    double repeatedPercent = touchedPercent * behaviour.getHotRepeatPercent() / 100;
    double share = repeatedPercent / 100;
    JavaHeap heap = app.javaHeap();
    long heapSetBytes =
        device.getFramework().getRuntimeGivesRegions() ? heap.groupedBytes() : heap.residentBytes();
    return new HotTouches(
        Math.min(1, (heapSetBytes + share * (app.anonBytes() - heap.bytes())) / app.anonBytes()),
        share < 1 ? (touchedPercent - repeatedPercent) / (1 - share) : 0);
  }

  /** Returns how much of all the memory is touched. */
  double percent() {
    return 100 * launchSetShare + (1 - launchSetShare) * chancePercent;
  }
}
