package dev.appflow.kernel.preload;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.BitSet;
import java.util.Optional;

/**
 * The system calls that a {@link PreloadExecutor} needs. An implementation decides nothing: which
 * files may be read is the executor's to check. It must be thread-safe, though a handle has one
 * user at a time.
 */
public interface FileAccess {
  /** Returns the size of a page of the page cache. */
  int pageSizeBytes();

  /** Puts the calling thread's CPU time and reads behind those of apps. */
  void lowerThreadPriority() throws IOException;

  /**
   * Takes hold of whatever the path leads to without opening it, as {@code O_PATH} does: opening a
   * FIFO can block, and opening a device can act on it.
   *
   * @throws NoSuchFileException if nothing is there
   */
  Handle locate(String path) throws IOException;

  /** One file. It stays that file even if its path is then made to lead elsewhere. */
  interface Handle extends Closeable {
    /** Returns its absolute path, with no links. */
    String realPath();

    /** Returns whether it is a regular file with stored content, which those in /proc are not. */
    boolean isRegular();

    /** Returns its size when it was located. */
    long sizeBytes();

    /** Returns when it had last been written, since 1970. */
    long modifiedTimeMs();

    /**
     * Returns which of these pages are cached, bit 0 being {@code firstPage}; or empty if the
     * kernel will not say. Only for a regular file.
     */
    Optional<BitSet> cachedPages(long firstPage, int pageCount) throws IOException;

    /** Starts reading these bytes, and does not wait. It is a hint, so it may do nothing. */
    void request(long offsetBytes, long lengthBytes) throws IOException;

    /**
     * Reads these bytes into the page cache and waits for them, which counts as a use of each page.
     * The file is opened read-only, and without readahead where the platform can turn it off. Only
     * for a regular file.
     *
     * @return the bytes read: fewer than asked only at the end of the file
     */
    long load(long offsetBytes, long lengthBytes) throws IOException;
  }
}
