package dev.appflow.kernel.proc;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file of /proc or /sys that is read again and again through one descriptor. */
final class ProcFile implements Closeable {
  private final Path path;
  private final String name;
  private final ProcText text;

  // Not a channel, which an interrupt of the reading thread would close.
  private @Nullable RandomAccessFile file;
  private boolean unavailable;

  /** The text may be shared by files that are read one after another. */
  ProcFile(Path path, ProcText text) {
    this.path = path;
    this.text = text;
    name = path.toString();
  }

  /** Returns what the file holds now, valid until the text is next loaded. */
  ProcText read() throws IOException {
    if (file == null) {
      file = new RandomAccessFile(path.toFile(), "r");
    }
    file.seek(0);
    text.load(name, file);
    return text;
  }

  /**
   * As {@link #read}, but null if the kernel lacks the file, has switched it off or forbids it. It
   * is then not asked again until {@link #retry}, as each failure costs an exception.
   */
  @Nullable ProcText readIfAvailable() throws IOException {
    if (unavailable) {
      return null;
    }
    try {
      return read();
    } catch (ProcFormatException e) {
      throw e;
    } catch (IOException e) {
      unavailable = true;
      close();
      return null;
    }
  }

  void retry() {
    unavailable = false;
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException ignored) {
      // Nothing was written, and the descriptor is gone either way.
    }
    file = null;
  }
}
