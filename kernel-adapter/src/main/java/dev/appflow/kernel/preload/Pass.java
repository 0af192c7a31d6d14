package dev.appflow.kernel.preload;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import java.io.IOException;
import java.math.RoundingMode;
import java.nio.file.NoSuchFileException;
import java.util.BitSet;
import java.util.Optional;

/**
 * One walk over a preload's ranges, a block at a time. Any thread may {@link #cancel} it; the rest
 * is for the executor's own.
 */
final class Pass {
  /** Bounds how long a cancellation can take. */
  private static final long MAX_BLOCK_BYTES = 64 << 20;

  private final Preload preload;
  private final int pageBytes;
  private final long blockBytes;
  private final PreloadReport.Builder report;
  private int rangeIndex;
  private long doneInRangeBytes;
  private volatile boolean cancelled;

  Pass(Preload preload, boolean touch, int pageBytes) {
    this.preload = preload;
    this.pageBytes = pageBytes;
    blockBytes = Longs.constrainToRange(preload.getBlockBytes(), pageBytes, MAX_BLOCK_BYTES);
    report = new PreloadReport.Builder(preload, touch);
  }

  AppId app() {
    return preload.getApp();
  }

  boolean isStream() {
    return preload.getPhase() == PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
  }

  void cancel() {
    cancelled = true;
  }

  boolean isCancelled() {
    return cancelled;
  }

  boolean isOver() {
    return cancelled || rangeIndex == preload.getRanges().getRangesCount();
  }

  PreloadReport report() {
    return report.build();
  }

  /** Reads the next block, or skips the rest of its range. */
  void step(OpenFiles files, FileGate gate) {
    FileRange range = preload.getRanges().getRanges(rangeIndex);
    long leftBytes = Math.max(0, range.getLengthBytes() - doneInRangeBytes);
    long bytes = Math.min(leftBytes, blockBytes);
    Optional<SkipReason> skip = report.skipReason(range.getPath());
    if (!skip.isPresent() && bytes > 0) {
      skip = readBlock(files, gate, range, bytes);
    }
    skip.ifPresent(reason -> report.addSkipped(range.getPath(), reason, leftBytes));
    doneInRangeBytes += bytes;
    if (skip.isPresent() || bytes == leftBytes) {
      rangeIndex++;
      doneInRangeBytes = 0;
    }
  }

  private Optional<SkipReason> readBlock(
      OpenFiles files, FileGate gate, FileRange range, long bytes) {
    try {
      FileAccess.Handle file = files.get(range.getPath());
      Optional<SkipReason> refusal = gate.refusal(file, range);
      return refusal.isPresent()
          ? refusal
          : load(file, range.getPath(), range.getOffsetBytes() + doneInRangeBytes, bytes);
    } catch (NoSuchFileException e) {
      return Optional.of(SkipReason.VANISHED);
    } catch (IOException e) {
      return Optional.of(SkipReason.UNREADABLE);
    }
  }

  private Optional<SkipReason> load(FileAccess.Handle file, String path, long start, long bytes)
      throws IOException {
    if (start < 0) {
      return Optional.of(SkipReason.UNREADABLE);
    }
    // A planned range is whole pages, so its last block may run past the end of the file.
    long storedBytes = Math.min(bytes, file.sizeBytes() - start);
    if (storedBytes <= 0) {
      return Optional.of(SkipReason.SHRUNK);
    }
    long firstPage = start / pageBytes;
    int pageCount =
        (int) (LongMath.divide(start + storedBytes, pageBytes, RoundingMode.CEILING) - firstPage);
    Optional<BitSet> cached = file.cachedPages(firstPage, pageCount);
    boolean allCached = cached.isPresent() && cached.get().cardinality() == pageCount;
    // Reading a cached page does nothing for a stream, but is what keeps a warm one.
    if (!(allCached && isStream()) && file.load(start, storedBytes) < storedBytes) {
      return Optional.of(SkipReason.SHRUNK);
    }
    if (cached.isPresent()) {
      countByResidency(path, start, start + bytes, cached.get(), pageCount);
    } else {
      report.addUnprobed(path, start, start + bytes);
    }
    return Optional.empty();
  }

  private void countByResidency(String path, long start, long end, BitSet cached, int pageCount) {
    long firstPage = start / pageBytes;
    int page = 0;
    while (page < pageCount) {
      boolean wasCached = cached.get(page);
      long runStart = Math.max(start, (firstPage + page) * pageBytes);
      do {
        page++;
      } while (page < pageCount && cached.get(page) == wasCached);
      long runEnd = page == pageCount ? end : (firstPage + page) * pageBytes;
      if (wasCached) {
        report.addCached(runEnd - runStart);
      } else {
        report.addLoaded(path, runStart, runEnd);
      }
    }
  }
}
