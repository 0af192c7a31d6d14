package dev.appflow.kernel.preload;

import com.google.common.math.LongMath;
import dev.appflow.proto.FileRange;
import java.io.IOException;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The read of up to a block of one range: requested, awaited, and then counted. */
final class BlockRead {
  final FileRange range;
  final long bytes;
  private final long startBytes;

  /** A planned range is whole pages, so its last block may run past the end of the file. */
  private long storedBytes;

  private int pageCount;

  /** Null where the kernel will not say. */
  private @Nullable BitSet cachedBefore;

  /** Null while there is nothing to wait for. */
  private FileAccess.@Nullable Handle awaited;

  BlockRead(FileRange range, long startBytes, long bytes) {
    this.range = range;
    this.startBytes = startBytes;
    this.bytes = bytes;
  }

  /** Starts the read, or returns why the file is to be skipped. */
  Optional<SkipReason> request(OpenFiles files, FileGate gate, int pageBytes, boolean stream)
      throws IOException {
    FileAccess.Handle file = files.get(range.getPath());
    Optional<SkipReason> refusal = gate.refusal(file, range);
    if (refusal.isPresent()) {
      return refusal;
    }
    if (startBytes < 0 || startBytes >= file.sizeBytes()) {
      return Optional.of(startBytes < 0 ? SkipReason.UNREADABLE : SkipReason.SHRUNK);
    }
    storedBytes = Math.min(bytes, file.sizeBytes() - startBytes);
    long firstPage = startBytes / pageBytes;
    long endPage = LongMath.divide(startBytes + storedBytes, pageBytes, RoundingMode.CEILING);
    pageCount = (int) (endPage - firstPage);
    cachedBefore = file.cachedPages(firstPage, pageCount).orElse(null);
    boolean allCached = cachedBefore != null && cachedBefore.cardinality() == pageCount;
    if (!allCached) {
      file.request(startBytes, storedBytes);
    }
    // Reading a cached page does nothing for a stream, but is what keeps a warm one.
    awaited = allCached && stream ? null : file;
    return Optional.empty();
  }

  /** Waits for the read, and returns why the file is to be skipped if it came up short. */
  Optional<SkipReason> await() throws IOException {
    return awaited != null && awaited.load(startBytes, storedBytes) < storedBytes
        ? Optional.of(SkipReason.SHRUNK)
        : Optional.empty();
  }

  void count(PreloadReport.Builder report, int pageBytes) {
    BitSet cached = cachedBefore;
    if (cached == null) {
      report.addUnprobed(range.getPath(), startBytes, startBytes + bytes);
      return;
    }
    long firstPage = startBytes / pageBytes;
    int page = 0;
    while (page < pageCount) {
      boolean wasCached = cached.get(page);
      long fromBytes = Math.max(startBytes, (firstPage + page) * pageBytes);
      do {
        page++;
      } while (page < pageCount && cached.get(page) == wasCached);
      long toBytes = page == pageCount ? startBytes + bytes : (firstPage + page) * pageBytes;
      if (wasCached) {
        report.addCached(toBytes - fromBytes);
      } else {
        report.addLoaded(range.getPath(), fromBytes, toBytes);
      }
    }
  }
}
