package dev.appflow.workbench.input;

import com.google.common.io.CountingInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;

/** Refuses a file that is, or unpacks to, far more than any real capture or table. */
final class SizeLimit {
  /**
   * The limits.
   *
   * @param freeBytes how much may be unpacked before {@code maxExpansion} applies
   */
  record Bounds(long maxBytes, long freeBytes, int maxExpansion) {
    /** Logs pack to about a tenth; deflate can reach a thousandth. */
    static final Bounds USUAL = new Bounds(8L << 30, 1L << 30, 100);
  }

  private final String name;
  private final Bounds bounds;
  private final CountingInputStream file;
  private long unpackedBytes;

  SizeLimit(String name, InputStream file, Bounds bounds) {
    this.name = name;
    this.bounds = bounds;
    this.file = new CountingInputStream(file);
  }

  /** The file's own bytes. */
  InputStream file() {
    return checked(file, false);
  }

  /** Counts what a layer of packing gives out. */
  InputStream unpacked(InputStream layer) {
    return checked(layer, true);
  }

  /** Checks a size that is known before the bytes are read. */
  void checkSize(long bytes) {
    if (bytes > bounds.maxBytes()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s: holds more than the limit of %,d MiB; give a shorter capture",
              name,
              bounds.maxBytes() >> 20));
    }
  }

  private void check() {
    checkSize(Math.max(file.getCount(), unpackedBytes));
    if (unpackedBytes > Math.max(bounds.freeBytes(), bounds.maxExpansion() * file.getCount())) {
      throw new InputException(
          "%s: unpacks to over %s times its size, which is the limit; if it is genuine, unpack it first"
              .formatted(name, bounds.maxExpansion()));
    }
  }

  private InputStream checked(InputStream stream, boolean unpacks) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        unpackedBytes += unpacks ? Math.max(count, 0) : 0;
        check();
        return count;
      }
    };
  }
}
