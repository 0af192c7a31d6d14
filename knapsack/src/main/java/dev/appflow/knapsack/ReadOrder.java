package dev.appflow.knapsack;

import dev.appflow.proto.FileRange;
import dev.appflow.proto.RangeList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Merges an app's extents into runs, and orders those by first use.
 *
 * <p>Joining an extent to its neighbour in the file saves a request, but reads it before its turn
 * and so delays everything that was due in between. Such early bytes draw on one allowance, which
 * they return when their turn comes. No byte therefore waits behind more than the allowance of
 * bytes that are needed after it, however many files are being merged.
 */
final class ReadOrder {
  /** Extents {@code first} to {@code last}, inclusive, which are adjacent in one file. */
  static final class Run {
    private int first;
    private int last;

    private Run(int extent) {
      first = extent;
      last = extent;
    }
  }

  private final List<Extent> extents;
  private final int[] byFirstUse;

  /** Whether each extent ends where the next begins. Every cutoff's merge asks. */
  private final boolean[] touchesNext;

  /** The range last built from each first extent; most recur from one cutoff to the next. */
  private final @Nullable FileRange[] sharedRanges;

  /** Takes extents in the order of {@link Extents#of}. */
  ReadOrder(List<Extent> extents) {
    this.extents = extents;
    byFirstUse = byFirstUse(extents);
    touchesNext = new boolean[extents.size()];
    for (int i = 0; i + 1 < extents.size(); i++) {
      touchesNext[i] = extents.get(i).isFollowedBy(extents.get(i + 1));
    }
    sharedRanges = new FileRange[extents.size()];
  }

  private static int[] byFirstUse(List<Extent> extents) {
    // The use above the position, so that plain numbers are sorted.
    long[] keys = new long[extents.size()];
    Arrays.setAll(keys, i -> (long) extents.get(i).firstUse << Integer.SIZE | i);
    Arrays.sort(keys);
    int[] positions = new int[keys.length];
    Arrays.setAll(positions, i -> (int) keys[i]);
    return positions;
  }

  /** Returns the selected extents as runs, in the order in which to read them. */
  List<Run> merge(Predicate<Extent> selected, long allowanceBytes) {
    Merger merger = new Merger(selected, allowanceBytes);
    for (int extent : byFirstUse) {
      if (selected.test(extents.get(extent))) {
        merger.takeTurn(extent);
      }
    }
    return merger.runs;
  }

  long lengthBytes(Run run) {
    return extents.get(run.last).endBytes - extents.get(run.first).startBytes;
  }

  RangeList toRangeList(List<Run> runs) {
    RangeList.Builder list = RangeList.newBuilder();
    long totalBytes = 0;
    for (Run run : runs) {
      list.addRanges(toFileRange(run));
      totalBytes += lengthBytes(run);
    }
    return list.setTotalBytes(totalBytes).build();
  }

  private FileRange toFileRange(Run run) {
    FileRange range = sharedRanges[run.first];
    if (range == null || range.getLengthBytes() != lengthBytes(run)) {
      Extent first = extents.get(run.first);
      FileRange.Builder built =
          FileRange.newBuilder()
              .setPath(first.file.getPath())
              .setOffsetBytes(first.startBytes)
              .setLengthBytes(lengthBytes(run));
      if (!first.file.getSizeIsLowerBound()) {
        built.setFileSizeBytes(first.file.getSizeBytes());
      }
      if (first.file.hasModifiedTimeMs()) {
        built.setFileModifiedTimeMs(first.file.getModifiedTimeMs());
      }
      range = built.build();
      sharedRanges[run.first] = range;
    }
    return range;
  }

  private final class Merger {
    private final List<Run> runs = new ArrayList<>();
    private final boolean[] placed = new boolean[extents.size()];
    private final Predicate<Extent> selected;
    private long allowanceBytes;

    Merger(Predicate<Extent> selected, long allowanceBytes) {
      this.selected = selected;
      this.allowanceBytes = allowanceBytes;
    }

    void takeTurn(int extent) {
      if (placed[extent]) {
        allowanceBytes += extents.get(extent).lengthBytes();
        return;
      }
      placed[extent] = true;
      Run run = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (run != null && run.last == extent - 1 && touchesNext(run.last)) {
        // In file order and in order of use at once, so it delays nothing.
        run.last = extent;
      } else {
        run = new Run(extent);
        runs.add(run);
        while (touchesNext(run.first - 1) && placeEarly(run.first - 1)) {
          run.first--;
        }
      }
      while (touchesNext(run.last) && placeEarly(run.last + 1)) {
        run.last++;
      }
    }

    private boolean touchesNext(int extent) {
      return extent >= 0 && touchesNext[extent];
    }

    private boolean placeEarly(int extent) {
      Extent early = extents.get(extent);
      if (placed[extent] || !selected.test(early) || early.lengthBytes() > allowanceBytes) {
        return false;
      }
      placed[extent] = true;
      allowanceBytes -= early.lengthBytes();
      return true;
    }
  }
}
