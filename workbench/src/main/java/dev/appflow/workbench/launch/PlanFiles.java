package dev.appflow.workbench.launch;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.math.LongMath;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.FileRange;
import java.io.File;
import java.io.IOException;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The files of one app's plan, as wholes. It touches none that the executor would refuse. */
public final class PlanFiles {
  /**
   * How much of the files is in the page cache.
   *
   * @param cachedBytes over the whole files
   * @param plannedCachedBytes over their planned ranges
   * @param plannedBytes those ranges, cached or not
   * @param unprobedFiles files of which the kernel would not say; they count as not cached
   */
  public record Residency(
      long cachedBytes, long plannedCachedBytes, long plannedBytes, int unprobedFiles) {}

  private interface Action {
    void apply(KernelFile file, List<FileRange> ranges) throws IOException;
  }

  private static final int MAX_EVICTIONS = 4;
  private static final long SETTLE_MS = 20;

  private final KernelFileAccess access;
  private final FileGate gate;
  private final Map<String, List<FileRange>> byPath = new LinkedHashMap<>();

  PlanFiles(Bench bench) {
    access = bench.access();
    gate = bench.gate();
    for (FileRange range : rangesOf(bench.plan())) {
      byPath.computeIfAbsent(range.getPath(), unused -> new ArrayList<>()).add(range);
    }
  }

  /** Returns the directories in which the plan's files lie, but none that has become a link. */
  public static List<String> directoriesOf(AppPlan plan, KernelFileAccess access) {
    return directoriesOf(Streams.stream(rangesOf(plan)).map(FileRange::getPath).toList(), access);
  }

  /** As above, for the files with these paths. */
  public static List<String> directoriesOf(List<String> paths, KernelFileAccess access) {
    return paths.stream()
        .filter(path -> path.startsWith("/"))
        .map(path -> path.substring(0, path.lastIndexOf('/') + 1))
        .distinct()
        .filter(directory -> !isLinked(directory, access))
        .toList();
  }

  /** Returns whether the executor would read any of the plan's files. */
  public static boolean anyUsable(Bench bench) {
    return new PlanFiles(bench).residency().plannedBytes() > 0;
  }

  private static boolean isLinked(String directory, KernelFileAccess access) {
    try (KernelFile real = access.locate(directory)) {
      return !new File(real.realPath()).equals(new File(directory));
    } catch (IOException e) {
      return false;
    }
  }

  /** Drops the files from the page cache, and returns what stayed. */
  Residency evict() throws InterruptedException {
    forEach((file, ranges) -> file.evict());
    Residency left = residency();
    // Pages that readahead was still filling are passed over, so try until no more leave.
    for (int round = 1; round < MAX_EVICTIONS && left.cachedBytes > 0; round++) {
      long beforeBytes = left.cachedBytes;
      Thread.sleep(SETTLE_MS);
      forEach((file, ranges) -> file.evict());
      left = residency();
      if (left.cachedBytes >= beforeBytes) {
        break;
      }
    }
    return left;
  }

  /** Reads every file from start to end, with the kernel's readahead, as vmtouch -t does. */
  void loadWhole() {
    forEach((file, ranges) -> file.loadWithReadahead());
  }

  Residency residency() {
    List<Residency> files = new ArrayList<>();
    forEach((file, ranges) -> files.add(residency(file, ranges)));
    return new Residency(
        files.stream().mapToLong(Residency::cachedBytes).sum(),
        files.stream().mapToLong(Residency::plannedCachedBytes).sum(),
        files.stream().mapToLong(Residency::plannedBytes).sum(),
        files.stream().mapToInt(Residency::unprobedFiles).sum());
  }

  private Residency residency(KernelFile file, List<FileRange> ranges) throws IOException {
    long pageBytes = access.pageSizeBytes();
    Optional<BitSet> cached = file.cachedPages(0, pagesIn(file.sizeBytes()));
    BitSet pages = cached.orElseGet(BitSet::new);
    BitSet planned = new BitSet();
    for (FileRange range : ranges) {
      long endBytes = Math.min(range.getOffsetBytes() + range.getLengthBytes(), file.sizeBytes());
      planned.set(
          (int) (Math.min(range.getOffsetBytes(), endBytes) / pageBytes), pagesIn(endBytes));
    }
    long plannedPages = planned.cardinality();
    planned.and(pages);
    return new Residency(
        pages.cardinality() * pageBytes,
        planned.cardinality() * pageBytes,
        plannedPages * pageBytes,
        cached.isEmpty() ? 1 : 0);
  }

  private int pagesIn(long bytes) {
    return Math.toIntExact(LongMath.divide(bytes, access.pageSizeBytes(), RoundingMode.CEILING));
  }

  private void forEach(Action action) {
    byPath.forEach(
        (path, ranges) -> {
          try (KernelFile file = access.locate(path)) {
            if (gate.refusal(file, ranges.get(0)).isEmpty()) {
              action.apply(file, ranges);
            }
          } catch (IOException ignored) {
            // The executor meets the same fault, and reports it.
          }
        });
  }

  private static Iterable<FileRange> rangesOf(AppPlan plan) {
    return Iterables.concat(
        plan.getBeforeLaunch().getRangesList(), plan.getDuringLaunch().getRangesList());
  }
}
