package dev.appflow.workbench.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The files of a tar or zip, one after another. */
interface Archive {
  /** The bytes of the current file. */
  InputStream bytes();

  /** Moves to the next file and returns its name, or null at the end. */
  @Nullable String nextFile() throws IOException;

  static Archive ofTar(InputStream packed) {
    TarArchiveInputStream tar = new TarArchiveInputStream(packed, "UTF-8");
    return new Archive() {
      @Override
      public InputStream bytes() {
        return tar;
      }

      @Override
      public @Nullable String nextFile() throws IOException {
        for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
          if (!entry.isDirectory()) {
            return entry.getName();
          }
        }
        // A tar ends before its gzip does, and the checksum comes last.
        ByteStreams.exhaust(packed);
        return null;
      }
    };
  }

  static Archive ofZip(InputStream packed, SizeLimit limit) {
    // The JDK's reader, because that of Commons Compress does not verify checksums.
    ZipInputStream zip = new ZipInputStream(packed, ISO_8859_1);
    InputStream counted = limit.unpacked(zip);
    return new Archive() {
      @Override
      public InputStream bytes() {
        return counted;
      }

      @Override
      public @Nullable String nextFile() throws IOException {
        ZipEntry entry;
        do {
          // What is passed over is unpacked too, and must count.
          ByteStreams.exhaust(counted);
          try {
            entry = zip.getNextEntry();
          } catch (IllegalArgumentException e) {
            throw new ZipException("a name is not the UTF-8 that it claims to be");
          }
        } while (entry != null && entry.isDirectory());
        return entry == null ? null : entry.getName();
      }
    };
  }
}
