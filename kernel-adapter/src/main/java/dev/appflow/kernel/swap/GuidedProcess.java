package dev.appflow.kernel.swap;

import dev.appflow.api.internal.OomScores;
import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.kernel.proc.AnonMappings;
import dev.appflow.kernel.proc.ProcessSampler;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.proto.ProcessInfo;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One process's ranges, and the work on them. Only the executor's thread calls it, except for
 * {@link #setRegions} and {@link #hotBytes}.
 */
final class GuidedProcess {
  /** Work that is done a slice at a time. */
  interface Steps {
    /** Returns whether there is more. */
    boolean step() throws IOException;
  }

  static final Steps DONE = () -> false;

  final HeldProcess held;
  private final Path directory;
  private final int pageBytes;
  private final Tally<SwapCounter> tally;
  private final LaunchPages learned = new LaunchPages();
  private volatile Regions regions = Regions.NONE;

  /** A copy of {@code learned.kept()} for other threads. */
  private volatile PageSet kept = PageSet.EMPTY;

  /** Page-outs go on from here, so that what its background work has fetched back stays. */
  private Sweep.Position pagedUpTo = Sweep.Position.START;

  private Regions pagedWith = Regions.NONE;
  private long watchedSwapBytes;
  private boolean pagemapRefused;

  GuidedProcess(HeldProcess held, Path proc, int pageBytes, Tally<SwapCounter> tally) {
    this.held = held;
    this.pageBytes = pageBytes;
    this.tally = tally;
    directory = proc.resolve(Integer.toString(held.pid()));
  }

  void setRegions(Regions regions) {
    this.regions = regions;
  }

  long hotBytes() {
    return hot().size() * pageBytes;
  }

  /** Takes the runtime's cold regions, then what is not known to be hot, and last what is. */
  Steps pageOut(long bytes, boolean hotToo) throws IOException {
    Regions given = regions;
    if (!given.equals(pagedWith)) {
      pagedWith = given;
      pagedUpTo = Sweep.Position.START;
    }
    PageSet mapped = mapped();
    PageSet hot = hot().within(mapped);
    PageSet cold = given.cold().within(mapped).minus(hot);
    PageSet rest = mapped.minus(hot).minus(cold);
    Sweep sweep =
        new Sweep(hotToo ? List.of(cold, rest, hot) : List.of(cold, rest), pagedUpTo, pageBytes);
    // Most address space is empty or out already, so only the process's own count shows progress.
    long goalBytes = swapBytes() + bytes;
    return () -> {
      boolean more = pageOutSlice(sweep, goalBytes);
      pagedUpTo = sweep.position();
      if (!more && isIdle()) {
        watch(mapped);
      }
      return more;
    };
  }

  Steps refresh() throws IOException {
    // What the kernel has swapped by itself can be watched too.
    if (swapBytes() > watchedSwapBytes && isIdle()) {
      watch(mapped());
    }
    return fetch(List.of(hot()), SwapCounter.REFRESHED_BYTES);
  }

  /** Pages on trial come first: the others are most likely in RAM. */
  Steps prefetch() {
    pagedUpTo = Sweep.Position.START;
    return fetch(List.of(learned.onTrial(), hot()), SwapCounter.PREFETCHED_BYTES);
  }

  Steps learn() throws IOException {
    if (!learned.watched().isEmpty()) {
      PageSet touched = Pagemap.read(directory, learned.watched()).present();
      learned.launched(touched);
      kept = learned.kept();
      tally.count(SwapCounter.LEARNED_LAUNCHES);
      tally.add(SwapCounter.LAUNCH_TOUCHED_BYTES, touched.size() * pageBytes);
    }
    return stop();
  }

  Steps stop() {
    learned.stopWatching();
    watchedSwapBytes = 0;
    pagedUpTo = Sweep.Position.START;
    return DONE;
  }

  private boolean pageOutSlice(Sweep sweep, long goalBytes) throws IOException {
    // A decision can be older than a launch.
    if (!isIdle()) {
      tally.count(SwapCounter.INTERRUPTED_PAGE_OUTS);
      return false;
    }
    long beforeBytes = swapBytes();
    long[] ranges = sweep.next(Math.max(0, goalBytes - beforeBytes));
    if (ranges.length > 0) {
      held.advise(PageAdvice.PAGE_OUT, ranges);
      tally.add(SwapCounter.PAGED_OUT_BYTES, Math.max(0, swapBytes() - beforeBytes));
    }
    return ranges.length > 0;
  }

  private Steps fetch(List<PageSet> sets, SwapCounter counter) {
    Sweep sweep = new Sweep(sets, Sweep.Position.START, pageBytes);
    return () -> {
      long[] ranges = sweep.next(Sweep.SLICE_BYTES);
      if (ranges.length > 0) {
        tally.add(counter, held.advise(PageAdvice.WILL_NEED, ranges));
      }
      return ranges.length > 0;
    };
  }

  private void watch(PageSet mapped) throws IOException {
    if (pagemapRefused) {
      return;
    }
    try {
      watchedSwapBytes = swapBytes();
      learned.sawSwapped(Pagemap.read(directory, mapped).swapped());
    } catch (FileNotFoundException e) {
      pagemapRefused = true;
      if (held.isAlive()) {
        tally.note("launch pages cannot be learned where /proc/PID/pagemap cannot be read");
      }
    }
  }

  private PageSet hot() {
    return regions.hot().plus(kept);
  }

  /** Where there is too much, the largest mappings are left out: they are mostly reservations. */
  private PageSet mapped() throws IOException {
    List<AddressRange> mappings = AnonMappings.read(directory);
    mappings.sort(Comparator.comparingLong(AddressRange::lengthBytes));
    List<AddressRange> taken = new ArrayList<>();
    long leftBytes = Regions.MAX_BYTES;
    for (AddressRange mapping : mappings) {
      leftBytes -= mapping.lengthBytes();
      if (leftBytes >= 0) {
        taken.add(mapping);
      }
    }
    PageSet mapped = Regions.pages(taken, pageBytes);
    learned.retain(mapped);
    kept = learned.kept();
    return mapped;
  }

  // What is read under its pid may be a later process's, but advice goes through the pidfd, and
  // reaches no other.
  private boolean isIdle() throws IOException {
    try (ProcessSampler sampler = new ProcessSampler(directory)) {
      return OomScores.isIdle(sampler.readScore()) && held.isAlive();
    }
  }

  private long swapBytes() throws IOException {
    try (ProcessSampler sampler = new ProcessSampler(directory)) {
      ProcessInfo.Builder process = ProcessInfo.newBuilder();
      sampler.readMemory(process);
      return process.getSwapBytes();
    }
  }
}
