package dev.appflow.knapsack;

import dev.appflow.proto.ProfiledFile;

/** Adjacent whole pages of a file that one profiled range reads first, all hot or all not. */
final class Extent {
  final ProfiledFile file;
  final long startBytes;
  final long endBytes;

  /** The position in the profile of the first range that reads these pages. */
  final int firstUse;

  /** The least cutoff, not necessarily a power of two, that loads them before the launch. */
  final long minCutoffBytes;

  Extent(ProfiledFile file, long startBytes, long endBytes, int firstUse, long minCutoffBytes) {
    this.file = file;
    this.startBytes = startBytes;
    this.endBytes = endBytes;
    this.firstUse = firstUse;
    this.minCutoffBytes = minCutoffBytes;
  }

  long lengthBytes() {
    return endBytes - startBytes;
  }

  boolean isFollowedBy(Extent other) {
    return endBytes == other.startBytes && file.getPath().equals(other.file.getPath());
  }
}
