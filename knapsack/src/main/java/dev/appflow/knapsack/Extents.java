package dev.appflow.knapsack;

import static java.util.Comparator.comparingInt;
import static java.util.Comparator.comparingLong;

import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** Turns the overlapping byte ranges of a profile into disjoint extents of whole pages. */
final class Extents {
  private Extents() {}

  /** Returns the extents worth planning, file by file and by offset within a file. */
  static List<Extent> of(LaunchProfile profile, Config config) {
    Map<String, FileReads> byPath = new LinkedHashMap<>();
    List<FileReads> byIndex = new ArrayList<>(profile.getFilesCount());
    for (ProfiledFile listed : profile.getFilesList()) {
      FileReads file = byPath.computeIfAbsent(listed.getPath(), path -> new FileReads(listed));
      // A file that grew between recordings is listed with both sizes.
      if (listed.getSizeBytes() > file.sizeBytes()) {
        file.listed = listed;
      }
      byIndex.add(file);
    }

    PreloadConfig preload = config.getPreload();
    long pageMask = config.getPlatform().getPageSizeBytes() - 1L;
    for (int use = 0; use < profile.getRangesCount(); use++) {
      ProfiledRange range = profile.getRanges(use);
      long readPercent = 100L * range.getReadCount() / profile.getLaunchCount();
      if (readPercent >= preload.getMinReadPercent()) {
        FileReads file = byIndex.get(range.getFileIndex());
        long endBytes = Math.min(range.getOffsetBytes() + range.getLengthBytes(), file.sizeBytes());
        file.reads.add(
            new Read(
                range.getOffsetBytes() & ~pageMask,
                (endBytes + pageMask) & ~pageMask,
                use,
                readPercent >= preload.getHotReadPercent()));
      }
    }

    List<Extent> extents = new ArrayList<>();
    for (FileReads file : byPath.values()) {
      addExtents(file, withoutOverlaps(file.reads), extents);
    }
    return extents;
  }

  /** Sweeps a file: a page belongs to the first read that covers it, and is hot if any is. */
  private static List<Read> withoutOverlaps(List<Read> reads) {
    if (reads.size() <= 1) {
      return reads; // Most files are small, and are read in one go.
    }
    reads.sort(comparingLong(read -> read.startBytes));
    PriorityQueue<Read> covering = new PriorityQueue<>(comparingInt(read -> read.use));
    List<Read> disjoint = new ArrayList<>();
    int upcoming = 0;
    long offsetBytes = 0;
    long hotUntilBytes = 0;
    while (upcoming < reads.size() || !covering.isEmpty()) {
      long nextStartBytes =
          upcoming < reads.size() ? reads.get(upcoming).startBytes : Long.MAX_VALUE;
      Read owner = covering.peek();
      if (nextStartBytes == offsetBytes) {
        Read read = reads.get(upcoming++);
        covering.add(read);
        if (read.hot) {
          hotUntilBytes = Math.max(hotUntilBytes, read.endBytes);
        }
      } else if (owner == null) {
        offsetBytes = nextStartBytes;
      } else if (owner.endBytes <= offsetBytes) {
        covering.remove();
      } else {
        boolean hot = offsetBytes < hotUntilBytes;
        long endBytes = Math.min(owner.endBytes, nextStartBytes);
        if (hot) {
          endBytes = Math.min(endBytes, hotUntilBytes);
        }
        append(disjoint, new Read(offsetBytes, endBytes, owner.use, hot));
        offsetBytes = endBytes;
      }
    }
    return disjoint;
  }

  private static void append(List<Read> disjoint, Read read) {
    int last = disjoint.size() - 1;
    if (last >= 0 && disjoint.get(last).use == read.use && disjoint.get(last).continuesIn(read)) {
      disjoint.set(
          last, new Read(disjoint.get(last).startBytes, read.endBytes, read.use, read.hot));
    } else {
      disjoint.add(read);
    }
  }

  /** Gives each read the size that a cutoff must reach: its hot segment's, or its file's. */
  private static void addExtents(FileReads file, List<Read> disjoint, List<Extent> extents) {
    int from = 0;
    while (from < disjoint.size()) {
      int to = from + 1;
      while (to < disjoint.size() && disjoint.get(to - 1).continuesIn(disjoint.get(to))) {
        to++;
      }
      long segmentBytes = disjoint.get(to - 1).endBytes - disjoint.get(from).startBytes;
      long minCutoffBytes =
          disjoint.get(from).hot ? Math.min(segmentBytes, file.sizeBytes()) : file.sizeBytes();
      for (Read read : disjoint.subList(from, to)) {
        extents.add(
            new Extent(file.listed, read.startBytes, read.endBytes, read.use, minCutoffBytes));
      }
      from = to;
    }
  }

  private static final class FileReads {
    final List<Read> reads = new ArrayList<>(1);
    ProfiledFile listed;

    FileReads(ProfiledFile listed) {
      this.listed = listed;
    }

    long sizeBytes() {
      return listed.getSizeBytes();
    }
  }

  private static final class Read {
    final long startBytes;
    final long endBytes;
    final int use;
    final boolean hot;

    Read(long startBytes, long endBytes, int use, boolean hot) {
      this.startBytes = startBytes;
      this.endBytes = endBytes;
      this.use = use;
      this.hot = hot;
    }

    boolean continuesIn(Read other) {
      return endBytes == other.startBytes && hot == other.hot;
    }
  }
}
