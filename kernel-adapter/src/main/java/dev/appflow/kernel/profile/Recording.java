package dev.appflow.kernel.profile;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import dev.appflow.proto.AppId;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The reads of one launch, taken in the order in which they happened. Each page is kept once, at
 * its first use, so memory grows with what was read and not with how often. Not thread-safe.
 */
public final class Recording {
  /** The largest offset that {@link #add} takes: 1 TiB, as in a profile. */
  public static final long MAX_OFFSET_BYTES = 1L << 40;

  /** The smallest page of any device; a planner rounds out to its own. */
  private static final long PAGE_MASK = 4096 - 1;

  /** Threads that take turns would otherwise leave a range per read. */
  private static final long MAX_INTERLEAVED_BYTES = 256 << 10;

  private final Map<String, ReadFile> files = new LinkedHashMap<>();
  private final List<Read> reads = new ArrayList<>();
  private long totalBytes;

  /** Starts a recording with no reads. */
  public Recording() {}

  /**
   * Notes that the launch read or faulted in these bytes.
   *
   * @throws IllegalArgumentException unless they lie between 0 and {@link #MAX_OFFSET_BYTES}
   */
  public void add(String path, long offsetBytes, long lengthBytes) {
    checkArgument(
        offsetBytes >= 0 && lengthBytes >= 0 && lengthBytes <= MAX_OFFSET_BYTES - offsetBytes,
        "%s bytes at offset %s are not within a file",
        lengthBytes,
        offsetBytes);
    if (lengthBytes == 0) {
      return;
    }
    ReadFile file = files.computeIfAbsent(path, ReadFile::new);
    Range<Long> pages =
        Range.closedOpen(
            offsetBytes & ~PAGE_MASK, (offsetBytes + lengthBytes + PAGE_MASK) & ~PAGE_MASK);
    if (!file.pages.encloses(pages)) {
      for (Range<Long> fresh :
          ImmutableList.copyOf(file.pages.complement().subRangeSet(pages).asRanges())) {
        append(file, fresh.lowerEndpoint(), fresh.upperEndpoint());
      }
      file.pages.add(pages);
    }
  }

  /** Returns how much of a file has been read, in whole pages. */
  public long bytesRead(String path) {
    ReadFile file = files.get(path);
    return file == null
        ? 0
        : file.pages.asRanges().stream()
            .mapToLong(run -> run.upperEndpoint() - run.lowerEndpoint())
            .sum();
  }

  /**
   * Returns the profile of this one launch.
   *
   * @param describe gives what is known of the file at a path, or empty to leave the file out.
   *     Ranges are clipped to its size; without one, it is taken to end where its reads do.
   */
  public LaunchProfile toProfile(AppId app, Function<String, Optional<ProfiledFile>> describe) {
    Map<ReadFile, ProfiledFile> described = new LinkedHashMap<>();
    for (ReadFile file : files.values()) {
      describe.apply(file.path).ifPresent(known -> described.put(file, file.completing(known)));
    }
    ProfileWriter profile = new ProfileWriter(LaunchProfile.newBuilder().setApp(app));
    for (Read read : reads) {
      ProfiledFile file = described.get(read.file);
      if (file != null) {
        profile.append(file, read.startBytes, read.endBytes, 1);
      }
    }
    return profile.build();
  }

  private void append(ReadFile file, long startBytes, long endBytes) {
    Read last = file.lastRead;
    if (last == null
        || last.endBytes != startBytes
        || totalBytes - last.positionBytes - (last.endBytes - last.startBytes)
            > MAX_INTERLEAVED_BYTES) {
      last = new Read(file, startBytes, totalBytes);
      file.lastRead = last;
      reads.add(last);
    }
    last.endBytes = endBytes;
    totalBytes += endBytes - startBytes;
  }

  private static final class ReadFile {
    final String path;
    final RangeSet<Long> pages = TreeRangeSet.create();
    @Nullable Read lastRead;

    ReadFile(String path) {
      this.path = path;
    }

    ProfiledFile completing(ProfiledFile known) {
      ProfiledFile.Builder file = known.toBuilder().setPath(path);
      if (!known.hasSizeBytes()) {
        file.setSizeBytes(pages.span().upperEndpoint()).setSizeIsLowerBound(true);
      }
      return file.build();
    }
  }

  private static final class Read {
    final ReadFile file;
    final long startBytes;

    /** How much the launch had read before. */
    final long positionBytes;

    long endBytes;

    Read(ReadFile file, long startBytes, long positionBytes) {
      this.file = file;
      this.startBytes = startBytes;
      this.positionBytes = positionBytes;
    }
  }
}
