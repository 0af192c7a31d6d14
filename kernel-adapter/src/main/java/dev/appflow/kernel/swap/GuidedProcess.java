package dev.appflow.kernel.swap;

import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * One process's ranges, and the work on them. Only the executor's thread calls it, except for
 * {@link #setRegions}, {@link #hotBytes} and {@link #isWorthWatching}.
 */
final class GuidedProcess {
  /** A smaller change in its swap is not worth a look at the pagemap. */
  private static final long WATCH_STEP_BYTES = 256 << 10;

  final HeldProcess held;
  private final ProcessFiles files;
  private final int pageBytes;
  private final Tally<SwapCounter> tally;
  private final LaunchPages learned = new LaunchPages();
  private volatile Regions given = Regions.NONE;

  /** The last of {@link #given} that was used, and the part of it that was anonymous memory. */
  private Regions lastGiven = Regions.NONE;

  private Regions regions = Regions.NONE;

  /** Page-outs go on from here, so that what its background work has fetched back goes last. */
  private Sweep.Position pagedUpTo = Sweep.Position.START;

  private volatile long watchedSwapBytes;
  private volatile boolean mayWatch = true;

  GuidedProcess(HeldProcess held, Path proc, int pageBytes, Tally<SwapCounter> tally) {
    this.held = held;
    this.pageBytes = pageBytes;
    this.tally = tally;
    files = new ProcessFiles(proc.resolve(Integer.toString(held.pid())), pageBytes);
  }

  void setRegions(Regions regions) {
    given = regions;
  }

  long hotBytes() {
    return given.hot().plus(learned.kept()).size() * pageBytes;
  }

  /** Returns whether the kernel has swapped more of it, or it has fetched some back itself. */
  boolean isWorthWatching(long swapBytes) {
    return mayWatch && Math.abs(swapBytes - watchedSwapBytes) >= WATCH_STEP_BYTES;
  }

  /** Takes the runtime's cold regions, then what is not known to be hot, and last what is. */
  Steps pageOut(long bytes, boolean hotToo) throws IOException {
    mayWatch = true;
    PageSet hot = hot();
    PageSet mapped = files.anonPages();
    PageSet cold = regions.cold().within(mapped).minus(hot);
    PageSet rest = mapped.minus(hot).minus(cold);
    List<PageSet> sets = hotToo ? List.of(cold, rest, hot.within(mapped)) : List.of(cold, rest);
    long goalBytes = files.swapBytes() + bytes;
    boolean fromStart = pagedUpTo.equals(Sweep.Position.START);
    return new PageOut(new Sweep(sets, pagedUpTo, pageBytes), goalBytes)
        .then(
            () ->
                fromStart || files.swapBytes() >= goalBytes
                    ? Steps.DONE
                    : new PageOut(new Sweep(sets, Sweep.Position.START, pageBytes), goalBytes))
        .then(this::watch);
  }

  /** Notes what is in swap now. What has come back since the last look was not for a launch. */
  Steps watch() throws IOException {
    if (!mayWatch || !files.isIdle()) {
      return Steps.DONE;
    }
    PageSet mapped = files.anonPages();
    learned.retain(mapped);
    watchedSwapBytes = files.swapBytes();
    Pagemap pagemap = new Pagemap(files.directory(), mapped, Pagemap.SWAPPED);
    return () -> {
      try {
        if (pagemap.step()) {
          return true;
        }
        learned.watch(pagemap.found());
      } catch (FileNotFoundException e) {
        mayWatch = false;
        if (held.isAlive()) {
          tally.note("launch pages cannot be learned where /proc/PID/pagemap cannot be read");
        }
      }
      return false;
    };
  }

  /** Where the pagemap shows what is out, that is usually nothing, and no call is made. */
  Steps refresh() throws IOException {
    Steps look = isWorthWatching(files.swapBytes()) ? watch() : Steps.DONE;
    return look.then(
        () ->
            fetch(mayWatch ? hot().within(learned.watched()) : hot(), SwapCounter.REFRESHED_BYTES));
  }

  /** Pages on trial come first: the others are most likely in RAM. */
  Steps prefetch() {
    // Its score may still say that it is idle.
    mayWatch = false;
    pagedUpTo = Sweep.Position.START;
    return fetch(learned.onTrial(), SwapCounter.PREFETCHED_BYTES)
        .then(() -> fetch(hot(), SwapCounter.PREFETCHED_BYTES));
  }

  Steps learn() {
    if (learned.watched().isEmpty()) {
      return stop();
    }
    Pagemap pagemap = new Pagemap(files.directory(), learned.watched(), Pagemap.PRESENT);
    Steps reading = pagemap::step;
    return reading.then(
        () -> {
          PageSet touched = pagemap.found();
          learned.launched(touched);
          tally.count(SwapCounter.LEARNED_LAUNCHES);
          tally.add(SwapCounter.LAUNCH_TOUCHED_BYTES, touched.size() * pageBytes);
          return stop();
        });
  }

  /** From here on, pages come back through ordinary use. */
  Steps stop() {
    learned.watch(PageSet.EMPTY);
    watchedSwapBytes = 0;
    mayWatch = true;
    pagedUpTo = Sweep.Position.START;
    return Steps.DONE;
  }

  private Steps fetch(PageSet pages, SwapCounter counter) {
    Sweep sweep = new Sweep(List.of(pages), Sweep.Position.START, pageBytes);
    return () -> {
      long[] ranges = sweep.next(Sweep.SLICE_BYTES);
      if (ranges.length > 0) {
        tally.add(counter, held.advise(PageAdvice.WILL_NEED, ranges));
      }
      return ranges.length > 0;
    };
  }

  private PageSet hot() throws IOException {
    Regions latest = given;
    if (!latest.equals(lastGiven)) {
      // A region over a file would have that file read at every refresh.
      PageSet mapped = latest.equals(Regions.NONE) ? PageSet.EMPTY : files.anonPages();
      regions = new Regions(latest.hot().within(mapped), latest.cold().within(mapped));
      lastGiven = latest;
      pagedUpTo = Sweep.Position.START;
    }
    return regions.hot().plus(learned.kept());
  }

  /** Most address space is empty or out already, so only the process's own count shows progress. */
  private final class PageOut implements Steps {
    private final Sweep sweep;
    private final long goalBytes;

    /** Doubles while slices gain nothing, so that a small remainder does not crawl. */
    private long strideBytes;

    PageOut(Sweep sweep, long goalBytes) {
      this.sweep = sweep;
      this.goalBytes = goalBytes;
    }

    @Override
    public boolean step() throws IOException {
      // A decision can be older than a launch.
      if (!files.isIdle()) {
        tally.count(SwapCounter.INTERRUPTED_PAGE_OUTS);
        return false;
      }
      long beforeBytes = files.swapBytes();
      long sliceBytes = Math.min(Sweep.SLICE_BYTES, Math.max(goalBytes - beforeBytes, strideBytes));
      long[] ranges = sweep.next(beforeBytes < goalBytes ? sliceBytes : 0);
      pagedUpTo = sweep.position();
      if (ranges.length == 0) {
        return false;
      }
      held.advise(PageAdvice.PAGE_OUT, ranges);
      long gainedBytes = Math.max(0, files.swapBytes() - beforeBytes);
      tally.add(SwapCounter.PAGED_OUT_BYTES, gainedBytes);
      strideBytes = gainedBytes == 0 ? 2 * sliceBytes : 0;
      return true;
    }
  }
}
