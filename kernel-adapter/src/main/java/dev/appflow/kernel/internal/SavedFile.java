package dev.appflow.kernel.internal;

import static java.nio.file.StandardOpenOption.READ;

import com.google.common.io.ByteStreams;
import com.google.protobuf.ByteString;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A file that is replaced in one step: a kill, a power cut or a full disk leaves the old or the
 * new.
 */
public final class SavedFile {
  /** The steps of a save, so that a test can fail each. */
  interface Disk {
    Disk REAL = new Disk() {};

    default FileOutputStream create(Path file) throws IOException {
      // Not a channel, which an interrupt would close.
      return new FileOutputStream(file.toFile());
    }

    default void sync(FileOutputStream out) throws IOException {
      out.getFD().sync();
    }

    default void rename(Path from, Path to) throws IOException {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    default void syncDirectory(Path directory) throws IOException {
      try (FileChannel channel = FileChannel.open(directory, READ)) {
        channel.force(true);
      }
    }
  }

  private final Path file;
  private final Disk disk;

  public SavedFile(Path file) {
    this(file, Disk.REAL);
  }

  SavedFile(Path file, Disk disk) {
    this.file = file;
    this.disk = disk;
  }

  /** Returns a file's bytes; of one that is over the limit, the first {@code maxBytes + 1}. */
  public static ByteString read(Path file, int maxBytes) throws IOException {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return ByteString.readFrom(ByteStreams.limit(in, maxBytes + 1L));
    } catch (FileNotFoundException e) {
      IOException precise =
          Files.notExists(file)
              ? new NoSuchFileException(file.toString())
              : new AccessDeniedException(file.toString(), null, e.getMessage());
      precise.initCause(e);
      throw precise;
    }
  }

  /** If this throws, the file is as it was. */
  public void replace(ByteString content) throws IOException {
    try {
      try (FileOutputStream out = disk.create(draft())) {
        content.writeTo(out);
        disk.sync(out);
      }
      disk.rename(draft(), file);
    } catch (IOException e) {
      draft().toFile().delete();
      throw e;
    }
    syncDirectory();
  }

  /** Renames a damaged file, over any earlier one, and returns its new path. */
  public Path setAside() throws IOException {
    disk.rename(file, damaged());
    return damaged();
  }

  /** Deletes the file, and any draft that a kill has left. */
  public void delete() throws IOException {
    Files.deleteIfExists(file);
    Files.deleteIfExists(draft());
  }

  /** Deletes every copy, a damaged one too, so that a power cut brings none back. */
  public void erase() throws IOException {
    delete();
    Files.deleteIfExists(damaged());
    syncDirectory();
  }

  private void syncDirectory() {
    try {
      disk.syncDirectory(file.toAbsolutePath().resolveSibling("."));
    } catch (IOException ignored) {
      // Not every file system can. A power cut may then bring back the old file, which is whole.
    }
  }

  private Path draft() {
    return file.resolveSibling(file.getFileName() + ".new");
  }

  private Path damaged() {
    return file.resolveSibling(file.getFileName() + ".damaged");
  }
}
