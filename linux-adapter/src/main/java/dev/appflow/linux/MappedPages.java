package dev.appflow.linux;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the file pages that a process has faulted in, from its page tables. Unlike the page cache,
 * they do not show what readahead or another program loaded.
 */
final class MappedPages {
  /** A line of /proc/PID/maps: addresses, permissions, offset, device, inode and path. */
  private static final Pattern FILE_MAPPING =
      Pattern.compile(
          "^(\\p{XDigit}+)-(\\p{XDigit}+) \\S+ (\\p{XDigit}+) \\S+ \\d+ +(/.*)$",
          Pattern.MULTILINE | Pattern.UNIX_LINES);

  /** Present, or swapped out. A private page that was written had to be read first. */
  private static final long TOUCHED = 3L << 62;

  private record Mapping(long address, long lengthBytes, String path, long offsetBytes) {}

  private final StoredFiles files;
  private final ByteBuffer entries =
      ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.nativeOrder());

  MappedPages(StoredFiles files) {
    this.files = files;
  }

  /** Records the touched pages of each file mapping that overlaps these addresses. */
  void scan(int tid, long fromAddress, long toAddress) throws IOException {
    List<Mapping> mappings = mappings(tid, fromAddress, toAddress);
    if (!mappings.isEmpty()) {
      try (FileChannel pagemap = FileChannel.open(ProcFiles.of(tid, "pagemap"))) {
        for (Mapping mapping : mappings) {
          scan(pagemap, mapping);
        }
      }
    }
  }

  private List<Mapping> mappings(int tid, long fromAddress, long toAddress) throws IOException {
    List<Mapping> mappings = new ArrayList<>();
    Matcher line = FILE_MAPPING.matcher(ProcFiles.read(ProcFiles.of(tid, "maps")));
    while (line.find()) {
      long start = Long.parseUnsignedLong(line.group(1), 16);
      long end = Long.parseUnsignedLong(line.group(2), 16);
      long offsetBytes = Long.parseUnsignedLong(line.group(3), 16);
      if (start < toAddress && end > fromAddress && offsetBytes >= 0) {
        String path = line.group(4).replace("\\012", "\n");
        // A database may map terabytes of a small file.
        long lengthBytes = Math.min(end - start, files.sizeBytes(path) - offsetBytes);
        if (lengthBytes > 0) {
          mappings.add(new Mapping(start, lengthBytes, path, offsetBytes));
        }
      }
    }
    return mappings;
  }

  private void scan(FileChannel pagemap, Mapping mapping) throws IOException {
    long pageBytes = Libc.PAGE_BYTES;
    long pageCount = (mapping.lengthBytes + pageBytes - 1) / pageBytes;
    long runStart = 0;
    long page = 0;
    while (page < pageCount) {
      entries.clear().limit((int) Math.min(entries.capacity(), (pageCount - page) * Long.BYTES));
      if (pagemap.read(entries, (mapping.address / pageBytes + page) * Long.BYTES) <= 0) {
        break; // The process has ended.
      }
      for (entries.flip(); entries.hasRemaining(); page++) {
        if ((entries.getLong() & TOUCHED) == 0) {
          addRun(mapping, runStart, page);
          runStart = page + 1;
        }
      }
    }
    addRun(mapping, runStart, page);
  }

  private void addRun(Mapping mapping, long fromPage, long toPage) {
    if (fromPage < toPage) {
      files.add(
          mapping.path,
          mapping.offsetBytes + fromPage * Libc.PAGE_BYTES,
          (toPage - fromPage) * Libc.PAGE_BYTES);
    }
  }
}
