package dev.appflow.kernel.preload;

import static com.google.common.base.Preconditions.checkNotNull;

import com.google.common.collect.Range;
import com.google.common.math.LongMath;
import dev.appflow.proto.FileRange;
import java.io.IOException;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The read of up to a block of one range: requested, awaited, and then counted. */
final class BlockRead {
  final FileRange range;
  final long bytes;
  private final long startBytes;

  /** A planned range is whole pages, so its last block may run past the end of the file. */
  private long storedEndBytes;

  /** What was not cached; null where the kernel will not say. */
  private @Nullable List<Range<Long>> missing;

  private List<Range<Long>> awaited = List.of();
  private FileAccess.@Nullable Handle file;

  BlockRead(FileRange range, long startBytes, long bytes) {
    this.range = range;
    this.startBytes = startBytes;
    this.bytes = bytes;
  }

  /** Starts the read, or returns why the file is to be skipped. */
  Optional<SkipReason> request(OpenFiles files, FileGate gate, int pageBytes, boolean touch)
      throws IOException {
    file = files.get(range.getPath());
    Optional<SkipReason> refusal = gate.refusal(file, range);
    if (refusal.isPresent()) {
      return refusal;
    }
    if (startBytes < 0 || startBytes >= file.sizeBytes()) {
      return Optional.of(startBytes < 0 ? SkipReason.UNREADABLE : SkipReason.SHRUNK);
    }
    storedEndBytes = startBytes + Math.min(bytes, file.sizeBytes() - startBytes);
    missing = findMissing(file, pageBytes);
    List<Range<Long>> whole = List.of(Range.closedOpen(startBytes, startBytes + bytes));
    for (Range<Long> run : missing == null ? whole : missing) {
      file.request(run.lowerEndpoint(), storedBytes(run));
    }
    // Only a touch reads cached pages: one that another reader left marked sets off readahead.
    awaited = missing == null || touch ? whole : missing;
    return Optional.empty();
  }

  /** Waits for the read, and returns why the file is to be skipped if it came up short. */
  Optional<SkipReason> await() throws IOException {
    for (Range<Long> run : awaited) {
      if (checkNotNull(file).load(run.lowerEndpoint(), storedBytes(run)) < storedBytes(run)) {
        return Optional.of(SkipReason.SHRUNK);
      }
    }
    return Optional.empty();
  }

  void count(PreloadReport.Builder report) {
    if (missing == null) {
      report.addUnprobed(range.getPath(), startBytes, startBytes + bytes);
      return;
    }
    long cachedBytes = bytes;
    for (Range<Long> run : missing) {
      report.addLoaded(range.getPath(), run.lowerEndpoint(), run.upperEndpoint());
      cachedBytes -= run.upperEndpoint() - run.lowerEndpoint();
    }
    report.addCached(cachedBytes);
  }

  private @Nullable List<Range<Long>> findMissing(FileAccess.Handle file, int pageBytes)
      throws IOException {
    long firstPage = startBytes / pageBytes;
    int pageCount =
        (int) (LongMath.divide(storedEndBytes, pageBytes, RoundingMode.CEILING) - firstPage);
    BitSet cached = file.cachedPages(firstPage, pageCount).orElse(null);
    if (cached == null) {
      return null;
    }
    List<Range<Long>> runs = new ArrayList<>();
    int from = cached.nextClearBit(0);
    while (from < pageCount) {
      int to = cached.nextSetBit(from);
      runs.add(
          Range.closedOpen(
              Math.max(startBytes, (firstPage + from) * pageBytes),
              to < 0 ? startBytes + bytes : (firstPage + to) * pageBytes));
      from = to < 0 ? pageCount : cached.nextClearBit(to);
    }
    return runs;
  }

  private long storedBytes(Range<Long> run) {
    return Math.min(run.upperEndpoint(), storedEndBytes) - run.lowerEndpoint();
  }
}
