package dev.appflow.workbench.sim;

import dev.appflow.api.internal.StorageCost;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.SwapModel;

/** Flash that serves one request at a time, reads and swap writes alike. */
final class Storage {
  private final Clock clock;
  private final StorageCost cost;
  private final SwapModel swap;
  private final Metrics metrics;
  private long idleAtUs;

  Storage(DeviceModel model, Clock clock, Metrics metrics) {
    this.clock = clock;
    this.metrics = metrics;
    cost = new StorageCost(model.getStorage());
    swap = model.getSwap();
  }

  /** Queues the chunk's ranges in requests of at most this size, and returns when they are in. */
  long read(Chunk chunk, long maxRequestBytes) {
    metrics.add(Count.READ_BYTES, chunk.bytes);
    chunk.readyUs =
        queue(Math.round(chunk.ranges * cost.readUs(chunk.rangeBytes, maxRequestBytes)));
    return chunk.readyUs;
  }

  /** Queues the share of newly swapped bytes that goes to flash. */
  void swappedOut(long bytes) {
    metrics.add(Count.SWAPPED_OUT_BYTES, bytes);
    long flashBytes = Units.percentOf(bytes, swap.getFlashPercent());
    metrics.add(Count.FLASH_WRITTEN_BYTES, flashBytes);
    queue(Units.micros(flashBytes, swap.getFlashWriteMibPerSecond()));
  }

  long idleAtUs() {
    return idleAtUs;
  }

  private long queue(long us) {
    idleAtUs = Math.max(idleAtUs, clock.nowUs()) + us;
    return idleAtUs;
  }
}
