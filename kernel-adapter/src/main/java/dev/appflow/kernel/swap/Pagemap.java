package dev.appflow.kernel.swap;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * Finds where some of a process's pages are, from /proc/PID/pagemap. A page that was only
 * prefetched still counts as swapped, so a page turns present by the process's own touch alone.
 */
final class Pagemap {
  static final long PRESENT = 1L << 63;
  static final long SWAPPED = 1L << 62;

  private static final int ENTRIES_PER_READ = 4096;
  private static final int READS_PER_STEP = 8;

  private final Path file;
  private final PageSet pages;
  private final long flag;
  private final PageSet.Builder found = new PageSet.Builder();
  private final ByteBuffer entries =
      ByteBuffer.allocate(ENTRIES_PER_READ * Long.BYTES).order(ByteOrder.nativeOrder());
  private long next;

  /** Looks for the flag among these pages, of the process in a directory such as /proc/1234. */
  Pagemap(Path directory, PageSet pages, long flag) {
    this.pages = pages;
    this.flag = flag;
    file = directory.resolve("pagemap");
    next = pages.next(0);
  }

  /** Reads on, and returns whether there is more. The file is not held, as work may be dropped. */
  boolean step() throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      // Reading the gaps too takes far fewer calls than reading each run.
      for (int reads = 0; reads < READS_PER_STEP && next != PageSet.NONE; reads++) {
        in.seek(next * Long.BYTES);
        int count = in.read(entries.array()) / Long.BYTES;
        for (int i = 0; i < count; i++) {
          if ((entries.getLong(i * Long.BYTES) & flag) != 0) {
            found.add(next + i);
          }
        }
        // With nothing read, it has ended, or the pages lie past its address space.
        next = count == 0 ? PageSet.NONE : pages.next(next + count);
      }
    }
    return next != PageSet.NONE;
  }

  PageSet found() {
    return found.build().within(pages);
  }
}
