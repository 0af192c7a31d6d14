package dev.appflow.linux;

import dev.appflow.kernel.preload.FileAccess;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file held by an {@code O_PATH} descriptor, and opened through it once it is to be read. */
public final class LinuxFile implements FileAccess.Handle {
  private static final int POSIX_FADV_NORMAL = 0;
  private static final int POSIX_FADV_RANDOM = 1;
  private static final int POSIX_FADV_WILLNEED = 3;
  private static final int POSIX_FADV_DONTNEED = 4;
  private static final int PROT_READ = 1;
  private static final int MAP_SHARED = 1;

  // struct statfs, as longs.
  private static final int STATFS_LONGS = 15;
  private static final int F_TYPE = 0;
  private static final int F_BLOCKS = 2;
  private static final long TMPFS_MAGIC = 0x01021994;

  /** Further past the end of a file than any folio reaches. */
  private static final long BEYOND_END_BYTES = 1L << 30;

  /** The kernel cuts longer advice to the device's largest request, which is seldom less. */
  private static final long MAX_ADVICE_BYTES = 512 << 10;

  private static final int NOT_OPEN = -1;

  /** /dev/null, opened once for the process. */
  private static int sinkFd = NOT_OPEN;

  private final String realPath;
  private final BasicFileAttributes attributes;
  private final long[] fileSystem = new long[STATFS_LONGS];
  private int pathFd;
  private int readFd = NOT_OPEN;
  private @Nullable Boolean residencyVisible;

  private LinuxFile(int pathFd) throws IOException {
    this.pathFd = pathFd;
    realPath = Libc.readlink(linkTo(pathFd));
    attributes = Files.readAttributes(Path.of(linkTo(pathFd)), BasicFileAttributes.class);
    Libc.check(Libc.fstatfs(pathFd, fileSystem), realPath);
  }

  static LinuxFile locate(String path) throws IOException {
    int fd = Libc.open(path, Libc.O_PATH);
    try {
      return new LinuxFile(fd);
    } catch (IOException | RuntimeException e) {
      Libc.close(fd);
      throw e;
    }
  }

  @Override
  public String realPath() {
    return realPath;
  }

  @Override
  public boolean isRegular() {
    // procfs, sysfs and their kind have no blocks, and reading their files can block or act.
    return attributes.isRegularFile() && fileSystem[F_BLOCKS] != 0;
  }

  /** Returns whether its file system is tmpfs, whose pages are never read from storage. */
  public boolean isInMemory() {
    return fileSystem[F_TYPE] == TMPFS_MAGIC;
  }

  @Override
  public long sizeBytes() {
    return attributes.size();
  }

  @Override
  public long modifiedTimeMs() {
    return attributes.lastModifiedTime().toMillis();
  }

  @Override
  public Optional<BitSet> cachedPages(long firstPage, int pageCount) throws IOException {
    if (residencyVisible == null) {
      // For a file that the caller neither owns nor may write, mincore calls every page resident.
      residencyVisible = mincore((sizeBytes() + BEYOND_END_BYTES) / Libc.PAGE_BYTES, 1).isEmpty();
    }
    return residencyVisible ? Optional.of(mincore(firstPage, pageCount)) : Optional.empty();
  }

  @Override
  public void request(long offsetBytes, long lengthBytes) throws IOException {
    for (long doneBytes = 0; doneBytes < lengthBytes; doneBytes += MAX_ADVICE_BYTES) {
      long bytes = Math.min(MAX_ADVICE_BYTES, lengthBytes - doneBytes);
      Libc.posix_fadvise(readFd(), offsetBytes + doneBytes, bytes, POSIX_FADV_WILLNEED);
    }
  }

  @Override
  public long load(long offsetBytes, long lengthBytes) throws IOException {
    // sendfile to /dev/null waits for each page, and copies none.
    long endBytes = offsetBytes + lengthBytes;
    long[] position = {offsetBytes};
    while (position[0] < endBytes) {
      long sent = Libc.sendfile(sinkFd(), readFd(), position, endBytes - position[0]);
      if (sent == 0) {
        break;
      }
      if (sent == -1 && Libc.errno() != Libc.EINTR) {
        Libc.check(sent, realPath);
      }
    }
    return position[0] - offsetBytes;
  }

  /** Reads the whole file as an ordinary program would, with the kernel's readahead. */
  public void loadWithReadahead() throws IOException {
    Libc.posix_fadvise(readFd(), 0, 0, POSIX_FADV_NORMAL);
    load(0, sizeBytes());
    Libc.posix_fadvise(readFd(), 0, 0, POSIX_FADV_RANDOM);
  }

  /** Asks the kernel to drop the file's pages. It keeps any that a process has mapped. */
  public void evict() throws IOException {
    // Dirty pages would stay too. A read-only file system may refuse, and then has none.
    Libc.fdatasync(readFd());
    Libc.posix_fadvise(readFd(), 0, 0, POSIX_FADV_DONTNEED);
  }

  @Override
  public void close() {
    for (int fd : new int[] {pathFd, readFd}) {
      if (fd != NOT_OPEN) {
        Libc.close(fd);
      }
    }
    pathFd = readFd = NOT_OPEN;
  }

  private int readFd() throws IOException {
    if (readFd == NOT_OPEN) {
      if (!isRegular()) {
        throw new FileSystemException(realPath, null, "not a regular file");
      }
      // O_NONBLOCK: fail rather than wait for another process to give up a lease.
      readFd = Libc.open(linkTo(pathFd), Libc.O_RDONLY | Libc.O_NONBLOCK);
      // Readahead can be megabytes, and would spend the budget on pages that nobody planned.
      Libc.posix_fadvise(readFd, 0, 0, POSIX_FADV_RANDOM);
    }
    return readFd;
  }

  private BitSet mincore(long firstPage, int pageCount) throws IOException {
    long bytes = (long) pageCount * Libc.PAGE_BYTES;
    long address =
        Libc.check(
            Libc.mmap(0, bytes, PROT_READ, MAP_SHARED, readFd(), firstPage * Libc.PAGE_BYTES),
            realPath);
    try {
      byte[] vector = new byte[pageCount];
      Libc.check(Libc.mincore(address, bytes, vector), realPath);
      BitSet cached = new BitSet(pageCount);
      for (int page = 0; page < pageCount; page++) {
        cached.set(page, (vector[page] & 1) != 0);
      }
      return cached;
    } finally {
      Libc.munmap(address, bytes);
    }
  }

  private static synchronized int sinkFd() throws IOException {
    if (sinkFd == NOT_OPEN) {
      sinkFd = Libc.open("/dev/null", Libc.O_WRONLY);
    }
    return sinkFd;
  }

  private static String linkTo(int fd) {
    return "/proc/self/fd/" + fd;
  }
}
