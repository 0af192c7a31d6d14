package dev.appflow.kernel.reclaim;

import dev.appflow.kernel.preload.FileAccess;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The system calls that a {@link ReclaimExecutor} needs. An implementation decides nothing. It must
 * be thread-safe, though a held file has one user at a time.
 */
public interface MemoryCalls {
  /** Returns the size of a page of the page cache. */
  int pageSizeBytes();

  /**
   * Opens one of the kernel's files, gives it ASCII text in a single {@code write}, and closes it.
   *
   * @throws NoSuchFileException if the file is not there
   * @throws RefusedException if the write itself fails
   */
  void write(Path file, String text) throws IOException;

  /**
   * Takes an exclusive {@code flock} on an existing file, until the result is closed or the process
   * ends. Returns empty at once if another holds it.
   */
  Optional<Closeable> claim(Path file) throws IOException;

  /** Takes hold of whatever the path leads to without opening it, as {@link FileAccess} does. */
  HeldFile locate(String path) throws IOException;

  /** One file. It stays that file even if its path is then made to lead elsewhere. */
  interface HeldFile extends Closeable {
    /** Returns the same file, to be asked what it is and what of it is cached. */
    FileAccess.Handle handle();

    /** Returns a descriptor open for reading, valid until {@link #close}. Regular files only. */
    int descriptor() throws IOException;

    /**
     * Maps these whole pages without readahead, and locks them in memory. Any that is not cached is
     * read. The lock outlasts this object. Regular files only.
     *
     * @throws RefusedException if {@code mlock} fails, which leaves nothing mapped
     */
    LockedPages lock(long offsetBytes, long lengthBytes) throws IOException;
  }

  /** Pages held in memory. */
  interface LockedPages {
    /** Makes them ordinary page cache again. A second call does nothing. */
    void unlock();
  }
}
