package dev.appflow.workbench.heap;

import dev.appflow.reclaim.heap.BackgroundCollector;
import dev.appflow.reclaim.heap.Category;
import dev.appflow.reclaim.heap.Classification;
import dev.appflow.reclaim.heap.Grouping;
import dev.appflow.reclaim.heap.HeapSettings;
import dev.appflow.reclaim.heap.ObjectUse;
import dev.appflow.reclaim.heap.RegionKind;
import dev.appflow.reclaim.heap.Survivors;
import dev.appflow.workbench.heap.UseTable.Use;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What the heap policy makes of a dump. */
public final class HeapAnalysis {
  /** Some objects. */
  public record Part(long objects, long bytes) {}

  /** The reachable objects of at most a size, and above that of the bin before. */
  public record SizeBin(long maxBytes, Part part) {}

  /** The launch set if near-root objects were those within a depth. */
  public record LaunchSet(int depth, Part part) {}

  /**
   * Pages of the foreground objects.
   *
   * @param all those that hold any, where they lie now
   * @param keptAsDumped those of them that hold a launch or working-set object
   * @param keptGrouped those that such objects fill once they are grouped
   */
  public record Pages(long all, long keptAsDumped, long keptGrouped) {}

  private static final long[] SIZE_BINS = {16, 32, 64, 128, 512, 4096, 65_536, Long.MAX_VALUE};
  private static final int DEEPEST_SHOWN = 8;

  private final DumpedHeap heap;
  private final UseTable uses;
  private final HeapSettings settings;
  private final Classification classes;
  private final IntPredicate isForeground;
  private final Grouping grouping;

  public HeapAnalysis(DumpedHeap heap, UseTable uses, HeapSettings settings) {
    this.heap = heap;
    this.uses = uses;
    this.settings = settings;
    ObjectUse use = new ObjectUse(uses.has(Use.YOUNG), uses.has(Use.WORKING_SET));
    classes = Classification.of(heap, use, settings);
    isForeground = uses.has(Use.BACKGROUND).negate().and(classes::isReachable);
    grouping = Grouping.of(heap, classes, settings, isForeground);
  }

  /** These are also what a full collection visits. */
  public Part reachable() {
    return part(classes::isReachable);
  }

  public Part unreachable() {
    return part(object -> !classes.isReachable(object));
  }

  public Part foreground() {
    return part(isForeground);
  }

  /** Of the foreground objects. */
  public Part of(Category category) {
    return part(isForeground.and(object -> classes.category(object) == category));
  }

  public List<SizeBin> sizes() {
    long[] objects = new long[SIZE_BINS.length];
    long[] bytes = new long[SIZE_BINS.length];
    objects(classes::isReachable)
        .mapToLong(heap::sizeBytes)
        .forEach(
            size -> {
              int bin = 0;
              while (size > SIZE_BINS[bin]) {
                bin++;
              }
              objects[bin]++;
              bytes[bin] += size;
            });
    return IntStream.range(0, SIZE_BINS.length)
        .mapToObj(bin -> new SizeBin(SIZE_BINS[bin], new Part(objects[bin], bytes[bin])))
        .toList();
  }

  /** Includes the depth in use. Young objects are in each, if they are known. */
  public List<LaunchSet> launchSets() {
    IntPredicate isYoung = uses.has(Use.YOUNG);
    return IntStream.concat(
            IntStream.rangeClosed(0, DEEPEST_SHOWN), IntStream.of(settings.nearRootDepth()))
        .distinct()
        .mapToObj(
            depth ->
                new LaunchSet(
                    depth,
                    part(isForeground.and(o -> classes.depth(o) <= depth || isYoung.test(o)))))
        .toList();
  }

  public Pages pages(int pageSizeBytes) {
    IntPredicate isKept = isForeground.and(o -> classes.category(o).region() != RegionKind.COLD);
    return new Pages(
        pagesUnder(isForeground, pageSizeBytes),
        pagesUnder(isKept, pageSizeBytes),
        grouping.pages(RegionKind.LAUNCH, pageSizeBytes)
            + grouping.pages(RegionKind.WORKING_SET, pageSizeBytes));
  }

  public long regions(RegionKind kind) {
    return grouping.regions().stream()
        .filter(region -> region.kind() == kind)
        .mapToLong(region -> (region.usedBytes() - 1) / settings.regionBytes() + 1)
        .sum();
  }

  /**
   * Returns the first collection in the background, if it is known what the app allocated there.
   * Without the written objects, it visits the fewest that it could.
   */
  public Optional<Survivors> backgroundCollection() {
    if (!uses.knows(Use.BACKGROUND)) {
      return Optional.empty();
    }
    BackgroundCollector collector = new BackgroundCollector(heap, grouping);
    objects(uses.has(Use.WRITTEN)).forEach(collector::recordWrite);
    return Optional.of(collector.collect());
  }

  /** Objects come in the order of their addresses, so only the last page can be counted twice. */
  private long pagesUnder(IntPredicate which, int pageSizeBytes) {
    long pages = 0;
    long lastPage = -1;
    for (int object = 0; object < heap.objectLimit(); object++) {
      if (which.test(object)) {
        long first = Long.divideUnsigned(heap.address(object), pageSizeBytes);
        long last =
            Long.divideUnsigned(heap.address(object) + heap.sizeBytes(object) - 1, pageSizeBytes);
        pages += last - first + (first == lastPage ? 0 : 1);
        lastPage = last;
      }
    }
    return pages;
  }

  private Part part(IntPredicate which) {
    var sizes = objects(which).mapToLong(heap::sizeBytes).summaryStatistics();
    return new Part(sizes.getCount(), sizes.getSum());
  }

  private IntStream objects(IntPredicate which) {
    return IntStream.range(0, heap.objectLimit()).filter(which);
  }
}
