package dev.appflow.kernel.preload;

import com.google.common.primitives.Longs;
import dev.appflow.proto.AppId;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One walk over a preload's ranges, a block at a time. Any thread may {@link #cancel} it; the rest
 * is for the executor's own.
 */
final class Pass {
  /** Bounds how long a cancellation can take. */
  private static final long MAX_BLOCK_BYTES = 64 << 20;

  private final Preload preload;
  private final boolean touch;
  private final int pageBytes;
  private final long blockBytes;
  private final PreloadReport.Builder report;
  private int rangeIndex;
  private long doneInRangeBytes;
  private volatile boolean cancelled;

  Pass(Preload preload, boolean touch, int pageBytes) {
    this.preload = preload;
    this.touch = touch;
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

  /**
   * Reads the next block's worth of ranges. Small ones are requested together and then awaited:
   * flash serves them side by side, and a low-priority thread is slow to wake after each.
   */
  void step(OpenFiles files, FileGate gate) {
    List<BlockRead> requested = new ArrayList<>();
    long roomBytes = blockBytes;
    for (int count = 0; count < OpenFiles.MAX_FILES && !isOver(); count++) {
      FileRange range = preload.getRanges().getRanges(rangeIndex);
      long leftBytes = Math.max(0, range.getLengthBytes() - doneInRangeBytes);
      long bytes = Math.min(leftBytes, blockBytes);
      if (bytes > roomBytes) {
        break;
      }
      BlockRead read = new BlockRead(range, range.getOffsetBytes() + doneInRangeBytes, bytes);
      boolean skipped =
          bytes == 0
              || isSkipped(range, leftBytes, () -> read.request(files, gate, pageBytes, touch));
      if (!skipped) {
        requested.add(read);
        roomBytes -= bytes;
        doneInRangeBytes += bytes;
      }
      if (skipped || bytes == leftBytes) {
        rangeIndex++;
        doneInRangeBytes = 0;
      }
    }
    for (BlockRead read : requested) {
      if (!isSkipped(read.range, read.bytes, read::await)) {
        read.count(report);
      }
    }
  }

  /** Makes the attempt, unless the file has failed before, and counts the bytes if it fails. */
  private boolean isSkipped(FileRange range, long bytes, Attempt attempt) {
    Optional<SkipReason> reason = report.skipReason(range.getPath());
    try {
      reason = reason.isPresent() ? reason : attempt.run();
    } catch (NoSuchFileException e) {
      reason = Optional.of(SkipReason.VANISHED);
    } catch (IOException e) {
      reason = Optional.of(SkipReason.UNREADABLE);
    }
    reason.ifPresent(why -> report.addSkipped(range.getPath(), why, bytes));
    return reason.isPresent();
  }

  private interface Attempt {
    Optional<SkipReason> run() throws IOException;
  }
}
