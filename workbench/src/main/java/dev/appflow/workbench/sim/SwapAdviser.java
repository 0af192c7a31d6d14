package dev.appflow.workbench.sim;

import com.google.common.primitives.Longs;
import dev.appflow.proto.AdviseSwap;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.sim.AnonPages.Cell;
import dev.appflow.workbench.sim.AnonPages.Listing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Carries out swap advice as {@code SwapExecutor} does: on one thread, a launch's work first. */
final class SwapAdviser {
  /** Steps of the simulation, not constants of a device. */
  private static final long PAGE_OUT_STEP_BYTES = 4L * Units.MIB;

  private static final long FETCH_STEP_BYTES = Units.MIB;
  private static final long DONE = -1;

  /** One sweep over some of a process's pages. */
  private abstract static class Job {
    final AppProcess process;

    Job(AppProcess process) {
      this.process = process;
    }

    /** Does a slice of the work, and returns the time that it takes; or {@link #DONE}. */
    abstract long step();
  }

  private final class PageOut extends Job {
    private final boolean hotToo;
    private long leftBytes;

    PageOut(AppProcess process, long bytes, boolean hotToo) {
      super(process);
      this.hotToo = hotToo;
      leftBytes = bytes;
    }

    @Override
    long step() {
      if (activities.isForeground(process)) {
        return DONE;
      }
      long maxBytes = Math.min(leftBytes, PAGE_OUT_STEP_BYTES);
      long bytes = memory.swapOut(process, process.hot.negate(), maxBytes);
      if (bytes == 0 && hotToo) {
        bytes = memory.swapOut(process, process.hot, maxBytes);
      }
      if (bytes == 0) {
        watch(process);
        return DONE;
      }
      leftBytes -= bytes;
      storage.swappedOut(bytes);
      return Units.micros(bytes, model.getSwap().getOutMibPerSecond());
    }
  }

  private final class Fetch extends Job {
    private final Predicate<Cell> which;

    /** A sweep ends even if reclaim swaps its pages as fast as they come back. */
    private long leftBytes;

    Fetch(AppProcess process, Predicate<Cell> which) {
      super(process);
      this.which = which;
      leftBytes = process.pages.swappedBytes(which);
    }

    @Override
    long step() {
      long bytes = Longs.min(leftBytes, FETCH_STEP_BYTES, process.pages.swappedBytes(which));
      if (bytes == 0) {
        return DONE;
      }
      if (!reclaimer.fits(bytes)) {
        long us = reclaimer.reclaimDirectly();
        return us == Reclaimer.NO_PROGRESS ? DONE : us;
      }
      // The pages are of use only once they are read, and the launch may get to them first.
      arrival = () -> arrive(bytes);
      long us = Units.micros(bytes, model.getSwap().getInMibPerSecond());
      stalls.add(us);
      leftBytes -= bytes;
      return us;
    }

    private void arrive(long bytes) {
      // A launch may have used the room meanwhile; what is reclaimed for it is this thread's cost.
      while (process.alive && !reclaimer.fits(bytes)) {
        long us = reclaimer.reclaimDirectly();
        if (us == Reclaimer.NO_PROGRESS) {
          return;
        }
        idleAtUs += us;
      }
      if (process.alive) {
        memory.swapIn(process, which, bytes);
        reclaimer.wakeIfShort();
      }
    }
  }

  private final DeviceModel model;
  private final Clock clock;
  private final Memory memory;
  private final Storage storage;
  private final Stalls stalls;
  private final Reclaimer reclaimer;
  private final ActivityManager activities;
  private final Clock.Timer worker;
  private final Deque<Job> urgent = new ArrayDeque<>();
  private final Deque<Job> background = new ArrayDeque<>();
  private @Nullable Runnable arrival;
  private long idleAtUs;

  SwapAdviser(
      DeviceModel model,
      Clock clock,
      Memory memory,
      Storage storage,
      Stalls stalls,
      Reclaimer reclaimer,
      ActivityManager activities) {
    this.model = model;
    this.clock = clock;
    this.memory = memory;
    this.storage = storage;
    this.stalls = stalls;
    this.reclaimer = reclaimer;
    this.activities = activities;
    worker = clock.newTimer(this::work);
  }

  void advise(AdviseSwap advice) {
    for (AppProcess process : activities.leastRecentFirst()) {
      if (process.pid == advice.getPid()) {
        process.advised = true;
        advise(process, advice);
        worker.set(idleAtUs);
      }
    }
  }

  /** At each snapshot, it looks at what the kernel has swapped of the processes that it knows. */
  void watchAdvised() {
    for (AppProcess process : activities.leastRecentFirst()) {
      if (process.advised) {
        watch(process);
      }
    }
  }

  private void advise(AppProcess process, AdviseSwap advice) {
    switch (advice.getAdvice()) {
      case SWAP_ADVICE_PAGE_OUT_COLD ->
          background.add(new PageOut(process, advice.getBytes(), false));
      case SWAP_ADVICE_PAGE_OUT_ALL ->
          background.add(new PageOut(process, advice.getBytes(), true));
      case SWAP_ADVICE_REFRESH -> background.add(new Fetch(process, process.hot));
      case SWAP_ADVICE_PREFETCH -> {
        cancel(process);
        urgent.add(new Fetch(process, cell -> cell.listing == Listing.ON_TRIAL));
        urgent.add(new Fetch(process, process.hot));
      }
      case SWAP_ADVICE_LEARN -> {
        cancel(process);
        process.pages.learn();
      }
      case SWAP_ADVICE_STOP -> {
        cancel(process);
        process.pages.stopWatching();
      }
      case SWAP_ADVICE_UNSPECIFIED -> {}
    }
  }

  private void cancel(AppProcess process) {
    urgent.removeIf(job -> job.process == process);
    background.removeIf(job -> job.process == process);
  }

  private void watch(AppProcess process) {
    if (model.getFramework().getPagemapReadable() && !activities.isForeground(process)) {
      process.pages.watch();
    }
  }

  private void work() {
    idleAtUs = clock.nowUs();
    if (arrival != null) {
      arrival.run();
      arrival = null;
    }
    while (!urgent.isEmpty() || !background.isEmpty()) {
      Deque<Job> queue = urgent.isEmpty() ? background : urgent;
      Job job = queue.element();
      long us = job.process.alive ? job.step() : DONE;
      if (us != DONE) {
        idleAtUs += us;
        worker.set(idleAtUs);
        return;
      }
      queue.remove();
    }
  }
}
