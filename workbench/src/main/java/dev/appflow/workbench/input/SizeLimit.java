package dev.appflow.workbench.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.CountingInputStream;
import com.google.common.math.LongMath;
import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Refuses a file that is, or unpacks to, far more than any real capture or table. */
final class SizeLimit {
  /**
   * The limits.
   *
   * @param maxExpansions by the bytes unpacked, past which each applies
   */
  record Bounds(long maxBytes, ImmutableMap<Long, Integer> maxExpansions) {
    /** Logs pack to about a tenth, one line repeated to a 300th, and one byte to a thousandth. */
    static final Bounds USUAL =
        new Bounds(8L << 30, ImmutableMap.of(32L << 20, 600, 1L << 30, 100));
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

  /**
   * Refuses a file on disk before it is read: by its size, and by what a zip says that it holds.
   */
  void checkAhead(File onDisk) {
    check(onDisk.length(), 0);
    if (onDisk.isFile()) {
      try (ZipFile zip = new ZipFile(onDisk, ISO_8859_1)) {
        long declared = zip.stream().mapToLong(ZipEntry::getSize).reduce(0, LongMath::saturatedAdd);
        check(onDisk.length(), declared);
      } catch (IOException | IllegalArgumentException e) {
        // It is no zip, or a damaged one, which reading it will say.
      }
    }
  }

  private void check(long packedBytes, long unpacked) {
    if (Math.max(packedBytes, unpacked) > bounds.maxBytes()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s: holds more than the limit of %,d MiB; give a shorter capture",
              name,
              bounds.maxBytes() >> 20));
    }
    bounds
        .maxExpansions()
        .forEach(
            (pastBytes, times) -> {
              if (unpacked > Math.max(pastBytes, times * packedBytes)) {
                throw new InputException(
                    "%s: unpacks to over %s times its size, which is the limit; if it is genuine, unpack it first"
                        .formatted(name, times));
              }
            });
  }

  private InputStream checked(InputStream stream, boolean unpacks) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        unpackedBytes += unpacks ? Math.max(count, 0) : 0;
        check(file.getCount(), unpackedBytes);
        HeapGuard.check(name);
        return count;
      }
    };
  }
}
