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

/** Merges the profiles of an app's launches, counting how many of them read each byte. */
public final class ProfileMerger {
  private static final int EARLIER = 0;
  private static final int LATER = 1;

  private static final Comparator<ProfiledFile> BY_PRECISION =
      comparing((ProfiledFile file) -> !file.getSizeIsLowerBound())
          .thenComparingLong(ProfiledFile::getSizeBytes)
          .thenComparing(ProfiledFile::hasModifiedTimeMs);

  private ProfileMerger() {}

  /**
   * Returns the profile of the launches of both. A range's place in the order is the mean of its
   * places in the two, weighted by their launches; a tie goes by the later.
   *
   * <p>If the package version differs, the earlier profile is dropped. If a single file has
   * changed, only its earlier ranges are, and its later ones keep the share of launches that they
   * had.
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
    addReads(earlier, EARLIER, files);
    addReads(later, LATER, files);

    int launchCount = earlier.getLaunchCount() + later.getLaunchCount();
    LaunchProfile.Builder header =
        later.toBuilder().clearFiles().clearRanges().setLaunchCount(launchCount);
    if (earlier.getAnonBytes() > later.getAnonBytes()) {
      header.setAnonBytes(earlier.getAnonBytes());
    }
    List<Piece> pieces = new ArrayList<>();
    files.values().forEach(file -> pieces.addAll(file.pieces.values()));
    pieces.removeIf(piece -> piece.readCount() == 0);
    pieces.sort(comparingDouble(Piece::meanProgress).thenComparingDouble(p -> p.progress[LATER]));

    ProfileWriter merged = new ProfileWriter(header);
    for (Piece piece : pieces) {
      long readCount = piece.readCount();
      if (piece.file.changed) {
        readCount = readCount * launchCount / later.getLaunchCount();
      }
      merged.append(piece.file.listed, piece.startBytes, piece.endBytes, (int) readCount);
    }
    return Validation.checkProfile(merged.build());
  }

  private static void addReads(LaunchProfile profile, int side, Map<String, MergedFile> files) {
    List<MergedFile> byIndex = new ArrayList<>();
    for (ProfiledFile listed : profile.getFilesList()) {
      MergedFile file = files.computeIfAbsent(listed.getPath(), path -> new MergedFile(listed));
      file.update(listed, side);
      byIndex.add(file);
    }
    double totalBytes = 0;
    for (ProfiledRange range : profile.getRangesList()) {
      totalBytes += (double) range.getLengthBytes();
    }
    double bytesBefore = 0;
    for (ProfiledRange range : profile.getRangesList()) {
      MergedFile file = byIndex.get(range.getFileIndex());
      long startBytes = range.getOffsetBytes();
      for (Piece piece : file.piecesOf(startBytes, startBytes + range.getLengthBytes())) {
        if (piece.counts[side] == 0) {
          piece.progress[side] = bytesBefore / totalBytes;
        }
        // Ranges of one profile may overlap, and then speak of the same launches.
        piece.counts[side] = Math.max(piece.counts[side], range.getReadCount());
      }
      bytesBefore += (double) range.getLengthBytes();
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
      forgetReads();
    }

    void update(ProfiledFile other, int side) {
      if (listedBy == EARLIER && side == LATER && contradicts(other)) {
        changed = true;
        forgetReads();
        listed = other;
      } else if (BY_PRECISION.compare(other, listed) > 0) {
        listed = other;
      }
      listedBy = side;
    }

    Iterable<Piece> piecesOf(long startBytes, long endBytes) {
      cutAt(startBytes);
      cutAt(endBytes);
      return pieces.subMap(startBytes, endBytes).values();
    }

    private boolean contradicts(ProfiledFile other) {
      boolean bothSized = !listed.getSizeIsLowerBound() && !other.getSizeIsLowerBound();
      boolean bothDated = listed.hasModifiedTimeMs() && other.hasModifiedTimeMs();
      return (bothSized && listed.getSizeBytes() != other.getSizeBytes())
          || (bothDated && listed.getModifiedTimeMs() != other.getModifiedTimeMs());
    }

    private void forgetReads() {
      pieces.clear();
      pieces.put(0L, new Piece(this, 0, Long.MAX_VALUE));
    }

    private void cutAt(long offsetBytes) {
      Piece head = pieces.floorEntry(offsetBytes).getValue();
      if (head.startBytes < offsetBytes) {
        Piece tail = new Piece(this, offsetBytes, head.endBytes);
        tail.counts = head.counts.clone();
        tail.progress = head.progress.clone();
        head.endBytes = offsetBytes;
        pieces.put(offsetBytes, tail);
      }
    }
  }

  /** Bytes that the same launches read. The arrays are indexed by profile. */
  private static final class Piece {
    final MergedFile file;
    final long startBytes;
    long endBytes;
    int[] counts = new int[2];
    double[] progress = new double[2];

    Piece(MergedFile file, long startBytes, long endBytes) {
      this.file = file;
      this.startBytes = startBytes;
      this.endBytes = endBytes;
    }

    int readCount() {
      return counts[EARLIER] + counts[LATER];
    }

    double meanProgress() {
      return (counts[EARLIER] * progress[EARLIER] + counts[LATER] * progress[LATER]) / readCount();
    }
  }
}
