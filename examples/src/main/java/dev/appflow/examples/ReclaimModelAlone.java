package dev.appflow.examples;

import dev.appflow.api.Explanations;
import dev.appflow.proto.Config;
import dev.appflow.proto.MemorySample;
import dev.appflow.reclaim.MemoryMonitor;
import dev.appflow.reclaim.ReclaimController;

/** With {@code reclaim-model} alone: the modes through half a second of fast allocation. */
public final class ReclaimModelAlone {
  private ReclaimModelAlone() {}

  public static void main(String[] args) {
    var monitor = new MemoryMonitor(Config.getDefaultInstance());
    var reclaim = new ReclaimController(Config.getDefaultInstance());
    var sample =
        MemorySample.newBuilder()
            .setFreeBytes(300 << 20)
            .setFileBytes(1500 << 20)
            .setSwapTotalBytes(2000 << 20)
            .setSwapFreeBytes(1500 << 20)
            .setAllocatedPages(0);
    for (long nowMs = 0; nowMs < 8000; nowMs += 100) {
      if (nowMs > 1000 && nowMs <= 1500) {
        sample.setAllocatedPages(sample.getAllocatedPages() + 25_600);
        sample.setFileBytes(sample.getFileBytes() - (100 << 20));
      }
      var decision = reclaim.decide(nowMs, monitor.read(nowMs, sample.build()));
      if (decision.isPresent()) {
        System.out.println(nowMs + " ms: " + Explanations.explain(decision.get()));
      }
    }
  }
}
