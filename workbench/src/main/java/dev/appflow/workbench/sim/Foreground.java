package dev.appflow.workbench.sim;

import static dev.appflow.workbench.model.Reads.interleave;

import dev.appflow.workbench.model.Reads;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.KernelModel;
import java.util.ArrayList;
import java.util.List;

/**
 * The app on screen, as one thread: it reads, computes and allocates in turn, and waits for each.
 * So its I/O overlaps its CPU time only where a preload, or readahead if on, has run ahead of it.
 */
final class Foreground {
  /** Steps of the simulation, not constants of a device. */
  private static final long STEP_BYTES = Units.MIB;

  private static final long STEP_US = 2000;
  private static final long USE_STEP_US = 30_000_000;
  private static final long FIRST_USE_US = 1_000_000;
  private static final long CONTENT_CHUNK_BYTES = 4L * Units.MIB;

  /** Where the pages that a fault brings come from. */
  private enum Source {
    NEW,
    SWAP_FOR_LAUNCH,
    SWAP
  }

  private final Device device;
  private final Clock clock;
  private final Memory memory;
  private final AppBehaviour behaviour;
  private final AppProcess process;

  Foreground(Device device, AppBehaviour behaviour, AppProcess process) {
    this.device = device;
    this.behaviour = behaviour;
    this.process = process;
    clock = device.clock;
    memory = device.memory;
  }

  void launchCold(int launchNumber) {
    InstalledApp app = process.app;
    List<Chunk> unpredictable =
        onceOnly(
            Units.percentOf(app.spec.fileBytes(), behaviour.getUnpredictablePercent()),
            Reads.UNPREDICTABLE_PIECE_BYTES);
    List<Chunk> reads = interleave(app.coldReads(launchNumber), unpredictable);
    run(
        interleave(reads, systemReads(launchNumber)),
        app.spec.cpuUs(),
        app.spec.anonBytes(),
        Source.NEW);
  }

  void launchHot(int launchNumber) {
    process.pages.beginHotLaunch();
    long swapInBytes = process.pages.neededBytes();
    long cpuUs = Math.round(behaviour.getHotCpuMs() * 1000) + swapInUs(swapInBytes);
    run(
        interleave(process.app.hotReads(), systemReads(launchNumber)),
        cpuUs,
        swapInBytes,
        Source.SWAP_FOR_LAUNCH);
  }

  /** Lets the user use the app until then, while every app grows. */
  void useUntil(long endUs) {
    long stepUs = clock.nowUs() + FIRST_USE_US;
    long swapInBytes = Units.percentOf(process.swappedBytes, behaviour.getInUseAnonPercent());
    List<Chunk> workingSet = interleave(device.systemFiles, process.app.hotReads());
    for (; stepUs < endUs && process.alive; stepUs = clock.nowUs() + USE_STEP_US) {
      clock.runUntil(stepUs);
      swapInBytes -= atLeisure(process, swapInBytes, Source.SWAP, endUs);
      for (Chunk chunk : workingSet) {
        if (clock.nowUs() < endUs) {
          read(chunk, 0);
        }
      }
      double minutes = Math.min(USE_STEP_US, Math.max(0, endUs - clock.nowUs())) / 60e6;
      long contentBytes = Units.bytes(behaviour.getContentMibPerMinute() * minutes);
      for (Chunk chunk : onceOnly(contentBytes, CONTENT_CHUNK_BYTES)) {
        if (clock.nowUs() < endUs) {
          read(chunk, 0);
          clock.pass(Units.micros(chunk.bytes, behaviour.getInUseMibPerSecond()));
        }
      }
      for (AppProcess growing : List.copyOf(device.activities.leastRecentFirst())) {
        double age = (clock.awakeUs() - growing.startedAwakeUs) / 60e6;
        double grown = Math.min(1, age / behaviour.getGrowthMinutes());
        long dueBytes = (long) (grown * growing.app.spec.growthBytes()) - growing.grownBytes;
        growing.grownBytes += atLeisure(growing, dueBytes, Source.NEW, endUs);
      }
      device.activities.sendSnapshot();
    }
    clock.runUntil(endUs);
  }

  /** Spreads the CPU time and the allocation evenly between the reads. */
  private void run(List<Chunk> reads, long cpuUs, long anonBytes, Source source) {
    long doneUs = 0;
    long doneBytes = 0;
    int count = reads.size();
    for (int i = 0; i <= count && process.alive; i++) {
      long dueUs = i == count ? cpuUs : cpuUs * i / count;
      // Runs of cached chunks are taken in one step, which changes nothing but the speed.
      if (i == count || !isReady(reads.get(i)) || dueUs - doneUs >= STEP_US) {
        long dueBytes = i == count ? anonBytes : anonBytes * i / count;
        long pieces = Math.max(1, (dueBytes - doneBytes + STEP_BYTES - 1) / STEP_BYTES);
        for (; pieces > 0; pieces--) {
          long bytes = (dueBytes - doneBytes) / pieces;
          long us = (dueUs - doneUs) / pieces;
          // Whatever a prefetch has brought back by now need not be waited for.
          long faultedBytes =
              source == Source.NEW || !process.alive
                  ? bytes
                  : AnonPages.share(bytes, process.pages.neededBytes(), anonBytes - doneBytes);
          fault(process, faultedBytes, source);
          clock.pass(Math.max(0, us - swapInUs(bytes - faultedBytes)));
          doneBytes += bytes;
          doneUs += us;
        }
      }
      if (i < count) {
        read(reads.get(i), cpuUs / count);
      }
    }
  }

  /** Allocates at the pace of ordinary use, and returns how much it got to before the end. */
  private long atLeisure(AppProcess owner, long bytes, Source source, long endUs) {
    long doneBytes = 0;
    while (doneBytes < bytes && owner.alive && clock.nowUs() < endUs) {
      long step = Math.min(4 * STEP_BYTES, bytes - doneBytes);
      fault(owner, step, source);
      clock.pass(Units.micros(step, behaviour.getInUseMibPerSecond()));
      doneBytes += step;
    }
    return doneBytes;
  }

  private void fault(AppProcess owner, long bytes, Source source) {
    if (!waitForRoom(owner, bytes)) {
      return;
    }
    switch (source) {
      case NEW -> memory.allocate(owner, bytes);
      case SWAP_FOR_LAUNCH -> memory.swapInNeeded(owner, bytes);
      case SWAP -> memory.swapIn(owner, AnonPages.ANY, bytes);
    }
    if (source != Source.NEW) {
      device.stalls.add(swapInUs(bytes));
    }
    device.reclaimer.wakeIfShort();
  }

  private long swapInUs(long bytes) {
    return Units.micros(bytes, device.model.getSwap().getInMibPerSecond());
  }

  private boolean isReady(Chunk chunk) {
    return chunk.cached() && chunk.readyUs <= clock.nowUs();
  }

  /** Waits for a chunk that the app will then compute on for this long. */
  private void read(Chunk chunk, long computeUs) {
    if (!chunk.cached() && !waitForRoom(process, chunk.bytes)) {
      return;
    }
    long overlapUs = 0;
    // A preload may have begun to read it during that wait.
    if (!chunk.cached()) {
      memory.cache(chunk);
      device.reclaimer.wakeIfShort();
      KernelModel kernel = device.model.getKernel();
      device.storage.read(chunk, kernel.getReadaheadBytes());
      if (kernel.getAsyncReadahead() && chunk.rangeBytes > kernel.getReadaheadBytes()) {
        // All but the first window can arrive while the app computes.
        double laterShare = 1 - (double) kernel.getReadaheadBytes() / chunk.rangeBytes;
        overlapUs = (long) (Math.min(computeUs, chunk.readyUs - clock.nowUs()) * laterShare);
      }
    }
    boolean refaultedActive = chunk.wasActive;
    chunk.streamed = false;
    memory.cache.use(chunk);
    long waitUs = chunk.readyUs - overlapUs - clock.nowUs();
    if (waitUs > 0) {
      if (refaultedActive) {
        device.stalls.add(waitUs);
      }
      clock.pass(waitUs);
    }
  }

  /** Returns false if the owner is killed first. */
  private boolean waitForRoom(AppProcess owner, long bytes) {
    while (owner.alive && !device.reclaimer.fits(bytes)) {
      long us = device.reclaimer.reclaimDirectly();
      if (us == Reclaimer.NO_PROGRESS) {
        long ioUs = device.storage.idleAtUs();
        if (ioUs <= clock.nowUs() && device.activities.nextReleaseUs() == Clock.NEVER) {
          device.lmkd.outOfMemory();
        }
        us = (ioUs > clock.nowUs() ? ioUs : device.activities.nextReleaseUs()) - clock.nowUs();
        device.stalls.add(us);
      }
      clock.pass(us);
    }
    return owner.alive;
  }

  private List<Chunk> systemReads(int launchNumber) {
    return Reads.ofSystem(device.systemFiles, behaviour, launchNumber);
  }

  private static List<Chunk> onceOnly(long bytes, long chunkBytes) {
    List<Chunk> chunks = new ArrayList<>();
    for (long left = bytes; left > 0; left -= chunkBytes) {
      chunks.add(new Chunk(1, Math.min(left, chunkBytes)));
    }
    return chunks;
  }
}
