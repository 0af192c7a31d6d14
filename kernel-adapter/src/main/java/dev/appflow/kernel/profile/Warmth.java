package dev.appflow.kernel.profile;

import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.BitSet;
import java.util.List;

/**
 * Judges whether a launch was too warm to learn from.
 *
 * <p>A page that was cached at the start may or may not have been used. If AppFlow was keeping it
 * warm, an earlier launch used it, and it is <i>vouched for</i>, like a page that arrived during
 * the launch. Any other is <i>doubtful</i>. A launch is too warm if over a fifth of its pages are.
 */
final class Warmth {
  private static final int PAGES_PER_DOUBTFUL_PAGE = 5;

  private final List<WatchedFile> files;
  private final int pageBytes;

  Warmth(List<WatchedFile> files, int pageBytes) {
    this.files = files;
    this.pageBytes = pageBytes;
  }

  /** Vouches for what the app's earlier profile has of files that have not changed since. */
  boolean isTooWarmGiven(LaunchProfile earlier) {
    long vouchedPages = 0;
    for (WatchedFile file : files) {
      BitSet profiled = profiledPages(file, earlier);
      profiled.and(file.cachedAtStart);
      vouchedPages += profiled.cardinality();
    }
    long cachedPages = files.stream().mapToLong(file -> file.cachedAtStart.cardinality()).sum();
    long arrivedPages = files.stream().mapToLong(WatchedFile::arrivedPages).sum();
    return (cachedPages - vouchedPages) * PAGES_PER_DOUBTFUL_PAGE > cachedPages + arrivedPages;
  }

  private BitSet profiledPages(WatchedFile file, LaunchProfile profile) {
    ProfiledFile now = file.describe();
    BitSet pages = new BitSet();
    for (ProfiledRange range : profile.getRangesList()) {
      if (isUnchanged(profile.getFiles(range.getFileIndex()), now)) {
        long end = WatchedFile.pagesOf(range.getOffsetBytes() + range.getLengthBytes(), pageBytes);
        pages.set((int) (range.getOffsetBytes() / pageBytes), (int) Math.min(end, file.pageCount));
      }
    }
    return pages;
  }

  /** A profile that came from a trace may lack the time, and know only a least size. */
  private static boolean isUnchanged(ProfiledFile then, ProfiledFile now) {
    return (then.getSizeIsLowerBound()
            ? then.getSizeBytes() <= now.getSizeBytes()
            : then.getSizeBytes() == now.getSizeBytes())
        && (!then.hasModifiedTimeMs() || then.getModifiedTimeMs() == now.getModifiedTimeMs())
        && then.getPath().equals(now.getPath());
  }
}
