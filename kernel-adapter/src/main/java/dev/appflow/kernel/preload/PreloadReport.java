package dev.appflow.kernel.preload;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.common.math.LongMath;
import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.ProfiledRange;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What one pass over a preload's ranges did. Each planned byte was loaded, already cached, skipped
 * or cancelled. Immutable.
 */
public final class PreloadReport {
  private final Preload preload;
  private final boolean touch;
  private final Map<String, RangeSet<Long>> loaded;
  private final ImmutableMap<String, SkipReason> skippedFiles;
  private final long loadedBytes;
  private final long unprobedBytes;
  private final long cachedBytes;
  private final long skippedBytes;
  private final long staleBytes;

  private PreloadReport(Builder builder) {
    preload = builder.preload;
    touch = builder.touch;
    loaded = builder.loaded;
    skippedFiles = ImmutableMap.copyOf(builder.skippedFiles);
    loadedBytes = builder.loadedBytes;
    unprobedBytes = builder.unprobedBytes;
    cachedBytes = builder.cachedBytes;
    skippedBytes = builder.skippedBytes;
    staleBytes = builder.staleBytes;
  }

  /** Returns the app that the preload was for. */
  public AppId app() {
    return preload.getApp();
  }

  /** Returns the preload's phase. */
  public PreloadPhase phase() {
    return preload.getPhase();
  }

  /** Returns whether this pass was a touch. What a touch loads had been lost since the last. */
  public boolean isTouch() {
    return touch;
  }

  /** Returns the length of all the preload's ranges. */
  public long plannedBytes() {
    long bytes = 0;
    for (FileRange range : preload.getRanges().getRangesList()) {
      bytes = LongMath.saturatedAdd(bytes, Math.max(0, range.getLengthBytes()));
    }
    return bytes;
  }

  /** Returns the bytes that were read from storage, with the {@link #unprobedBytes}. */
  public long loadedBytes() {
    return loadedBytes;
  }

  /** Returns the loaded bytes of which the kernel would not say whether they had been cached. */
  public long unprobedBytes() {
    return unprobedBytes;
  }

  /** Returns the bytes that were in the page cache when their turn came. */
  public long cachedBytes() {
    return cachedBytes;
  }

  /** Returns the bytes left unread in the {@link #skippedFiles}. */
  public long skippedBytes() {
    return skippedBytes;
  }

  /** Returns the bytes whose turn had not come when the pass was cancelled. */
  public long cancelledBytes() {
    return Math.max(0, plannedBytes() - skippedBytes - loadedBytes - cachedBytes);
  }

  /** Returns the files that were skipped, by their planned paths and in the plan's order. */
  public ImmutableMap<String, SkipReason> skippedFiles() {
    return skippedFiles;
  }

  /** Returns the engine's account of this pass, which does not say what was used. */
  public PreloadOutcome outcome() {
    return PreloadOutcome.newBuilder()
        .setApp(app())
        .setLoadedBytes(loadedBytes)
        .setStaleFiles((int) skippedFiles.values().stream().filter(SkipReason::isStale).count())
        .setStaleBytes(staleBytes)
        .build();
  }

  /**
   * As {@link #outcome()}, with the loaded bytes that were used. The others were wasted.
   *
   * @param launch what the launch itself read or faulted in. The page cache cannot tell that, so it
   *     has to come from a recording.
   */
  public PreloadOutcome outcome(LaunchProfile launch) {
    Map<String, RangeSet<Long>> unused = new LinkedHashMap<>();
    loaded.forEach((path, ranges) -> unused.put(path, TreeRangeSet.create(ranges)));
    for (ProfiledRange range : launch.getRangesList()) {
      var file = launch.getFiles(range.getFileIndex());
      RangeSet<Long> ranges = unused.get(file.getPath());
      if (ranges != null) {
        long endBytes = range.getOffsetBytes() + range.getLengthBytes();
        // A file's last byte uses the whole of its last page.
        ranges.remove(
            endBytes >= file.getSizeBytes() && !file.getSizeIsLowerBound()
                ? Range.atLeast(range.getOffsetBytes())
                : Range.closedOpen(range.getOffsetBytes(), endBytes));
      }
    }
    return outcome().toBuilder().setUsedBytes(totalBytes(loaded) - totalBytes(unused)).build();
  }

  private static long totalBytes(Map<String, RangeSet<Long>> files) {
    long bytes = 0;
    for (RangeSet<Long> ranges : files.values()) {
      for (Range<Long> range : ranges.asRanges()) {
        bytes += range.upperEndpoint() - range.lowerEndpoint();
      }
    }
    return bytes;
  }

  /** Counts as a pass goes. Not to be used after {@link #build}. */
  static final class Builder {
    private final Preload preload;
    private final boolean touch;
    private final Map<String, RangeSet<Long>> loaded = new LinkedHashMap<>();
    private final Map<String, SkipReason> skippedFiles = new LinkedHashMap<>();
    private long loadedBytes;
    private long unprobedBytes;
    private long cachedBytes;
    private long skippedBytes;
    private long staleBytes;

    Builder(Preload preload, boolean touch) {
      this.preload = preload;
      this.touch = touch;
    }

    void addLoaded(String path, long startBytes, long endBytes) {
      loaded
          .computeIfAbsent(path, unused -> TreeRangeSet.create())
          .add(Range.closedOpen(startBytes, endBytes));
      loadedBytes += endBytes - startBytes;
    }

    void addUnprobed(String path, long startBytes, long endBytes) {
      addLoaded(path, startBytes, endBytes);
      unprobedBytes += endBytes - startBytes;
    }

    void addCached(long bytes) {
      cachedBytes += bytes;
    }

    void addSkipped(String path, SkipReason reason, long bytes) {
      skippedFiles.put(path, reason);
      skippedBytes = LongMath.saturatedAdd(skippedBytes, bytes);
      staleBytes = LongMath.saturatedAdd(staleBytes, reason.isStale() ? bytes : 0);
    }

    Optional<SkipReason> skipReason(String path) {
      return Optional.ofNullable(skippedFiles.get(path));
    }

    PreloadReport build() {
      return new PreloadReport(this);
    }
  }
}
