package dev.appflow.kernel.profile;

import com.google.common.math.LongMath;
import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.proto.ProfiledFile;
import java.io.IOException;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.Optional;

/** A held file, and which of its pages have been seen in the page cache. */
final class WatchedFile {
  final String path;
  final int pageCount;
  final BitSet cachedAtStart;

  private final FileAccess.Handle handle;
  private final BitSet seen;
  private boolean lost;

  /** Takes the first look, or throws if the kernel will not say what is cached. */
  WatchedFile(String path, FileAccess.Handle handle, int pageCount) throws IOException {
    this.path = path;
    this.handle = handle;
    this.pageCount = pageCount;
    cachedAtStart = cachedPages(0, pageCount);
    seen = (BitSet) cachedAtStart.clone();
  }

  static long pagesOf(long bytes, int pageBytes) {
    return LongMath.divide(bytes, pageBytes, RoundingMode.CEILING);
  }

  /** Returns those of these pages that are cached for the first time, bit 0 being the first. */
  BitSet arrivals(int firstPage, int count) {
    BitSet known = seen.get(firstPage, firstPage + count);
    if (lost || known.cardinality() == count) {
      return new BitSet();
    }
    try {
      BitSet arrived = cachedPages(firstPage, count);
      arrived.andNot(known);
      arrived.stream().forEach(page -> seen.set(firstPage + page));
      return arrived;
    } catch (IOException e) {
      lost = true;
      return new BitSet();
    }
  }

  int arrivedPages() {
    return seen.cardinality() - cachedAtStart.cardinality();
  }

  /** Returns whether a look has failed, so that what was seen is only part of what was read. */
  boolean isLost() {
    return lost;
  }

  ProfiledFile describe() {
    return ProfiledFile.newBuilder()
        .setPath(path)
        .setSizeBytes(handle.sizeBytes())
        .setModifiedTimeMs(handle.modifiedTimeMs())
        .build();
  }

  void close() {
    release(handle);
  }

  static void release(FileAccess.Handle handle) {
    try {
      handle.close();
    } catch (IOException ignored) {
      // Nothing was written, so nothing is lost.
    }
  }

  private BitSet cachedPages(int firstPage, int count) throws IOException {
    Optional<BitSet> cached = handle.cachedPages(firstPage, count);
    return cached.orElseThrow(() -> new IOException(path + ": what is cached of it is hidden"));
  }
}
