package dev.appflow.kernel.profile;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingDouble;

import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Merges the profiles of an app's launches, counting how many of them read each byte. Thread-safe.
 */
public final class ProfileMerger {
  private static final int EARLIER = 0;
  private static final int LATER = 1;

  private static final Comparator<ProfiledFile> BY_PRECISION =
      comparing((ProfiledFile file) -> !file.getSizeIsLowerBound())
          .thenComparingLong(ProfiledFile::getSizeBytes)
          .thenComparing(ProfiledFile::hasModifiedTimeMs);

  private ProfileMerger() {}

  /**
   * Returns the profile of the launches of both. What both read takes the mean of its places in the
   * two, weighted by their launches, and a tie goes by the later. What only one read stays behind
   * whatever it followed there.
   *
   * <p>If the package version differs, the earlier profile is dropped. If a single file has
   * changed, only its earlier ranges are. So a file that is rewritten between launches counts as
   * read by the last alone, and is soon too rare to be planned.
   *
   * @throws IllegalArgumentException if they are of different apps
   * @throws InvalidMessageException if either is invalid, or together they pass a profile's limits
   */
  public static LaunchProfile merge(LaunchProfile earlier, LaunchProfile later) {
    Validation.checkProfile(earlier);
    Validation.checkProfile(later);
    checkArgument(
        AppIds.ORDER.compare(earlier.getApp(), later.getApp()) == 0,
        "cannot merge a profile of %s with one of %s",
        AppIds.describe(earlier.getApp()),
        AppIds.describe(later.getApp()));
    if (earlier.getPackageVersion() != later.getPackageVersion()) {
      return later;
    }
    Map<String, MergedFile> files = new LinkedHashMap<>();
    List<MergedFile> earlierFiles = cutFiles(earlier, EARLIER, files);
    List<MergedFile> laterFiles = cutFiles(later, LATER, files);
    List<Piece> pieces =
        inMergedOrder(count(earlier, EARLIER, earlierFiles), count(later, LATER, laterFiles));

    int launchCount = earlier.getLaunchCount() + later.getLaunchCount();
    LaunchProfile.Builder header =
        later.toBuilder().clearFiles().clearRanges().setLaunchCount(launchCount);
    if (earlier.getAnonBytes() > later.getAnonBytes()) {
      header.setAnonBytes(earlier.getAnonBytes());
    }
    ProfileWriter merged = new ProfileWriter(header);
    for (Piece piece : pieces) {
      merged.append(piece.file.listed, piece.startBytes, piece.endBytes, piece.readCount());
    }
    return Validation.checkProfile(merged.build());
  }

  /** Returns the profile's files by index, each cut at the ends of its ranges. */
  private static List<MergedFile> cutFiles(
      LaunchProfile profile, int side, Map<String, MergedFile> files) {
    List<MergedFile> byIndex = new ArrayList<>();
    for (ProfiledFile listed : profile.getFilesList()) {
      MergedFile file = files.computeIfAbsent(listed.getPath(), path -> new MergedFile(listed));
      file.update(listed, side);
      byIndex.add(file);
    }
    for (ProfiledRange range : profile.getRangesList()) {
      byIndex.get(range.getFileIndex()).cutAt(range.getOffsetBytes());
      byIndex.get(range.getFileIndex()).cutAt(range.getOffsetBytes() + range.getLengthBytes());
    }
    return byIndex;
  }

  /** Gives the pieces their counts and places in one profile, and returns them in its order. */
  private static List<Piece> count(LaunchProfile profile, int side, List<MergedFile> files) {
    List<Piece> pieces = new ArrayList<>();
    long totalBytes = 0;
    for (ProfiledRange range : profile.getRangesList()) {
      MergedFile file = files.get(range.getFileIndex());
      if (file.changed && side == EARLIER) {
        continue;
      }
      long endBytes = range.getOffsetBytes() + range.getLengthBytes();
      for (Piece piece : file.pieces.subMap(range.getOffsetBytes(), endBytes).values()) {
        if (piece.counts[side] == 0) {
          piece.progress[side] = (double) totalBytes;
          totalBytes += piece.endBytes - piece.startBytes;
          pieces.add(piece);
        }
        // Ranges of one profile may overlap, and then speak of the same launches.
        piece.counts[side] = Math.max(piece.counts[side], range.getReadCount());
      }
    }
    for (Piece piece : pieces) {
      piece.progress[side] /= (double) totalBytes;
    }
    return pieces;
  }

  private static List<Piece> inMergedOrder(List<Piece> earlier, List<Piece> later) {
    List<Piece> first = new ArrayList<>();
    attachToShared(earlier, first);
    attachToShared(later, first);
    first.sort(comparingDouble(Piece::meanProgress));

    List<Piece> shared = new ArrayList<>(later);
    shared.removeIf(piece -> !piece.isShared());
    shared.sort(comparingDouble(Piece::meanProgress));
    List<Piece> order = new ArrayList<>(first);
    for (Piece piece : shared) {
      order.add(piece);
      order.addAll(piece.followers);
    }
    return order;
  }

  /** Makes each piece that only this profile has follow the last one before it that both have. */
  private static void attachToShared(List<Piece> pieces, List<Piece> first) {
    List<Piece> followers = first;
    for (Piece piece : pieces) {
      if (piece.isShared()) {
        followers = piece.followers;
      } else {
        followers.add(piece);
      }
    }
  }

  /** A file, cut wherever a range of either profile starts or ends. */
  private static final class MergedFile {
    final NavigableMap<Long, Piece> pieces = new TreeMap<>();
    ProfiledFile listed;
    int listedBy = -1;
    boolean changed;

    MergedFile(ProfiledFile listed) {
      this.listed = listed;
      pieces.put(0L, new Piece(this, 0, Long.MAX_VALUE));
    }

    void update(ProfiledFile other, int side) {
      if (listedBy == EARLIER && side == LATER && contradicts(other)) {
        changed = true;
        listed = other;
      } else if (BY_PRECISION.compare(other, listed) > 0) {
        listed = other;
      }
      listedBy = side;
    }

    private boolean contradicts(ProfiledFile other) {
      boolean bothSized = !listed.getSizeIsLowerBound() && !other.getSizeIsLowerBound();
      boolean bothDated = listed.hasModifiedTimeMs() && other.hasModifiedTimeMs();
      return (bothSized && listed.getSizeBytes() != other.getSizeBytes())
          || (bothDated && listed.getModifiedTimeMs() != other.getModifiedTimeMs());
    }

    void cutAt(long offsetBytes) {
      Piece head = pieces.floorEntry(offsetBytes).getValue();
      if (head.startBytes < offsetBytes) {
        pieces.put(offsetBytes, new Piece(this, offsetBytes, head.endBytes));
        head.endBytes = offsetBytes;
      }
    }
  }

  /** Bytes that the same launches read. The arrays are indexed by profile. */
  private static final class Piece {
    final MergedFile file;
    final long startBytes;
    final int[] counts = new int[2];
    final double[] progress = new double[2];
    final List<Piece> followers = new ArrayList<>();
    long endBytes;

    Piece(MergedFile file, long startBytes, long endBytes) {
      this.file = file;
      this.startBytes = startBytes;
      this.endBytes = endBytes;
    }

    boolean isShared() {
      return counts[EARLIER] > 0 && counts[LATER] > 0;
    }

    int readCount() {
      return counts[EARLIER] + counts[LATER];
    }

    double meanProgress() {
      return (counts[EARLIER] * progress[EARLIER] + counts[LATER] * progress[LATER]) / readCount();
    }
  }
}
