package dev.appflow.kernel.swap;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * Where a process's pages are, from /proc/PID/pagemap. A page that was only prefetched still counts
 * as swapped, so a page turns present by the process's own touch alone.
 */
record Pagemap(PageSet present, PageSet swapped) {
  private static final int ENTRIES_PER_READ = 4096;
  private static final long PRESENT = 1L << 63;
  private static final long SWAPPED = 1L << 62;

  /** Looks at these pages of the process in a directory such as /proc/1234. */
  static Pagemap read(Path directory, PageSet pages) throws IOException {
    PageSet.Builder present = new PageSet.Builder();
    PageSet.Builder swapped = new PageSet.Builder();
    ByteBuffer entries =
        ByteBuffer.allocate(ENTRIES_PER_READ * Long.BYTES).order(ByteOrder.nativeOrder());
    try (RandomAccessFile file = new RandomAccessFile(directory.resolve("pagemap").toFile(), "r")) {
      // Reading the gaps too takes far fewer calls than reading each run.
      for (long first = pages.next(0); first != PageSet.NONE; ) {
        file.seek(first * Long.BYTES);
        int count = file.read(entries.array()) / Long.BYTES;
        if (count == 0) {
          break; // It has ended, or the pages lie past its address space.
        }
        for (int i = 0; i < count; i++) {
          long entry = entries.getLong(i * Long.BYTES);
          if ((entry & PRESENT) != 0) {
            present.add(first + i);
          } else if ((entry & SWAPPED) != 0) {
            swapped.add(first + i);
          }
        }
        first = pages.next(first + count);
      }
    }
    return new Pagemap(present.build().within(pages), swapped.build().within(pages));
  }
}
