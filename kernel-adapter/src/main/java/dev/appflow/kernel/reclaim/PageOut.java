package dev.appflow.kernel.reclaim;

import dev.appflow.api.internal.OomScores;
import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.kernel.proc.AnonMappings;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RankedApp;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Swaps out the private anonymous memory of cached apps, first victim first. Swappiness alone
 * cannot rebalance: at any value, the kernel scans only files while inactive ones are plentiful.
 */
final class PageOut {
  /** Compressing this much is the longest that a mode change waits. */
  static final long MAX_SLICE_BYTES = 4 << 20;

  private static final int MAX_CALLS_PER_SLICE = 16;

  private final Path proc;
  private final IntFunction<Optional<HeldProcess>> processes;
  private final int pageBytes;
  private final Tally<ReclaimCounter> tally;
  private final Set<Integer> rankedPids = new LinkedHashSet<>();
  private final Set<Integer> visitedPids = new LinkedHashSet<>();
  private final Deque<AddressRange> mappings = new ArrayDeque<>();
  private @Nullable HeldProcess current;

  PageOut(
      KernelPaths paths,
      IntFunction<Optional<HeldProcess>> processes,
      int pageBytes,
      Tally<ReclaimCounter> tally) {
    proc = paths.proc();
    this.processes = processes;
    this.pageBytes = pageBytes;
    this.tally = tally;
  }

  void rank(KillRanking ranking) {
    rankedPids.clear();
    for (RankedApp app : ranking.getAppsList()) {
      // From this tier on, the user is still using the app or is about to.
      if (app.getTier().getNumber() < KillTier.KILL_TIER_SIBLING_IN_USE.getNumber()) {
        app.getProcessesList().stream().map(ProcessInfo::getPid).forEach(rankedPids::add);
      }
    }
    visitedPids.retainAll(rankedPids);
    if (current != null && !rankedPids.contains(current.pid())) {
      mappings.clear();
    }
  }

  /** Begins a spell of rebalancing, in which each process is gone through once. */
  void restart() {
    visitedPids.clear();
    mappings.clear();
  }

  /** Pages out at most this much, rounded up to a page. Returns false if nothing is left to try. */
  boolean pageOut(long shortBytes) {
    HeldProcess process = mappings.isEmpty() ? nextProcess() : current;
    current = process;
    if (process == null) {
      return false;
    }
    try {
      // A ranking can be older than a launch.
      if (TextFiles.readNumber(directoryOf(process).resolve("oom_score_adj"))
          < OomScores.CACHED_MIN) {
        mappings.clear();
        return true;
      }
      if (mappings.isEmpty()) {
        mappings.addAll(AnonMappings.read(directoryOf(process)));
      }
    } catch (IOException e) {
      mappings.clear();
      return true;
    }
    advise(
        process, (Math.min(shortBytes, MAX_SLICE_BYTES) + pageBytes - 1) / pageBytes * pageBytes);
    return true;
  }

  private void advise(HeldProcess process, long sliceBytes) {
    // What was read under its pid is its own only if it is alive afterwards.
    if (!process.isAlive()) {
      mappings.clear();
    }
    long leftBytes = sliceBytes;
    for (int i = 0; i < MAX_CALLS_PER_SLICE && leftBytes > 0 && !mappings.isEmpty(); i++) {
      AddressRange mapping = mappings.removeFirst();
      long bytes = Math.min(leftBytes, mapping.lengthBytes());
      try {
        if (process.advise(PageAdvice.PAGE_OUT, mapping.start(), bytes) > 0) {
          tally.add(ReclaimCounter.ADVISED_BYTES, bytes);
          leftBytes -= bytes;
          if (mapping.start() + bytes < mapping.end()) {
            mappings.addFirst(new AddressRange(mapping.start() + bytes, mapping.end()));
          }
        }
      } catch (IOException e) {
        tally.note("a process could not be paged out: " + e.getMessage());
        mappings.clear();
      }
    }
  }

  private @Nullable HeldProcess nextProcess() {
    for (int pid : rankedPids) {
      if (!visitedPids.contains(pid)) {
        Optional<HeldProcess> process = processes.apply(pid);
        if (process.isPresent()) {
          visitedPids.add(pid);
          return process.get();
        }
      }
    }
    return null;
  }

  private Path directoryOf(HeldProcess process) {
    return proc.resolve(Integer.toString(process.pid()));
  }
}
