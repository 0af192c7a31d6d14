package dev.appflow.kernel.sys;

import dev.appflow.api.internal.Internal;
import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.SystemCalls.Access;
import dev.appflow.kernel.sys.SystemCalls.Advice;
import dev.appflow.kernel.sys.SystemCalls.Mapping;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file held by an {@code O_PATH} descriptor, and opened through it once it is to be read. */
public final class KernelFile implements FileAccess.Handle {
  private static final long TMPFS_MAGIC = 0x01021994;

  /** Further past the end of a file than any folio reaches. */
  private static final long BEYOND_END_BYTES = 1L << 30;

  /** The kernel cuts longer advice to the device's largest request, which is seldom less. */
  private static final long MAX_ADVICE_BYTES = 512 << 10;

  /** A 32-bit process has no room to map a large file whole. */
  private static final int MAX_PROBE_BYTES = 32 << 20;

  private static final int NOT_OPEN = -1;

  private final SystemCalls calls;
  private final String realPath;
  private final SystemCalls.Status status;
  private int pathFd;
  private int readFd = NOT_OPEN;
  private int sinkFd = NOT_OPEN;
  private @Nullable Boolean residencyVisible;

  private KernelFile(SystemCalls calls, int pathFd) throws IOException {
    this.calls = calls;
    this.pathFd = pathFd;
    realPath = calls.readLink(linkTo(pathFd));
    status = calls.status(pathFd);
  }

  static KernelFile locate(SystemCalls calls, String path) throws IOException {
    int fd = Errno.open(calls, path, Access.PATH);
    try {
      return new KernelFile(calls, fd);
    } catch (RefusedException e) {
      calls.close(fd);
      throw Errno.explain(path, e);
    } catch (IOException | RuntimeException e) {
      calls.close(fd);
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
    return status.regular() && status.fileSystemBlocks() != 0;
  }

  /** Returns whether its file system is tmpfs, whose pages are never read from storage. */
  @Internal
  public boolean isInMemory() {
    return status.fileSystemType() == TMPFS_MAGIC;
  }

  @Override
  public long sizeBytes() {
    return status.sizeBytes();
  }

  @Override
  public long modifiedTimeMs() {
    return status.modifiedTimeMs();
  }

  @Override
  public Optional<BitSet> cachedPages(long firstPage, int pageCount) throws IOException {
    if (residencyVisible == null) {
      // For a file that the caller neither owns nor may write, mincore calls every page resident.
      long absentPage = (sizeBytes() + BEYOND_END_BYTES) / calls.pageSizeBytes();
      residencyVisible = mincore(absentPage, 1).isEmpty();
    }
    return residencyVisible ? Optional.of(mincore(firstPage, pageCount)) : Optional.empty();
  }

  @Override
  public void request(long offsetBytes, long lengthBytes) throws IOException {
    for (long doneBytes = 0; doneBytes < lengthBytes; doneBytes += MAX_ADVICE_BYTES) {
      long bytes = Math.min(MAX_ADVICE_BYTES, lengthBytes - doneBytes);
      calls.advise(readFd(), offsetBytes + doneBytes, bytes, Advice.WILL_NEED);
    }
  }

  @Override
  public long load(long offsetBytes, long lengthBytes) throws IOException {
    int fd = readFd();
    if (sinkFd == NOT_OPEN) {
      sinkFd = Errno.open(calls, "/dev/null", Access.WRITE);
    }
    long doneBytes = 0;
    try {
      while (doneBytes < lengthBytes) {
        // sendfile to /dev/null waits for each page, and copies none.
        long sent = calls.send(sinkFd, fd, offsetBytes + doneBytes, lengthBytes - doneBytes);
        if (sent == 0) {
          break;
        }
        doneBytes += sent;
      }
    } catch (RefusedException e) {
      throw Errno.explain(realPath, e);
    }
    return doneBytes;
  }

  /** Reads the whole file as an ordinary program would, with the kernel's readahead. */
  @Internal
  public void loadWithReadahead() throws IOException {
    calls.advise(readFd(), 0, 0, Advice.NORMAL);
    load(0, sizeBytes());
    calls.advise(readFd(), 0, 0, Advice.RANDOM);
  }

  /** Asks the kernel to drop the file's pages. It keeps any that a process has mapped. */
  @Internal
  public void evict() throws IOException {
    int fd = readFd();
    try {
      calls.flush(fd); // Dirty pages would stay too.
    } catch (RefusedException ignored) {
      // A read-only file system may refuse, and then has none.
    }
    calls.advise(fd, 0, 0, Advice.DONT_NEED);
  }

  @Override
  public void close() {
    for (int fd : new int[] {pathFd, readFd, sinkFd}) {
      if (fd != NOT_OPEN) {
        calls.close(fd);
      }
    }
    pathFd = readFd = sinkFd = NOT_OPEN;
  }

  int readFd() throws IOException {
    if (readFd == NOT_OPEN) {
      if (pathFd == NOT_OPEN || !isRegular()) {
        throw new FileSystemException(
            realPath, null, isRegular() ? "it has been closed" : "not a regular file");
      }
      try {
        readFd = calls.open(linkTo(pathFd), Access.READ);
      } catch (RefusedException e) {
        throw Errno.explain(realPath, e);
      }
      // Readahead can be megabytes, and would spend the budget on pages that nobody planned.
      calls.advise(readFd, 0, 0, Advice.RANDOM);
    }
    return readFd;
  }

  Mapping map(long offsetBytes, long lengthBytes) throws IOException {
    try {
      return calls.map(readFd(), offsetBytes, lengthBytes);
    } catch (RefusedException e) {
      throw Errno.explain(realPath, e);
    }
  }

  private BitSet mincore(long firstPage, int pageCount) throws IOException {
    int pageBytes = calls.pageSizeBytes();
    BitSet cached = new BitSet();
    int done = 0;
    while (done < pageCount) {
      byte[] pages = new byte[Math.min(pageCount - done, MAX_PROBE_BYTES / pageBytes)];
      try (Mapping mapping = map((firstPage + done) * pageBytes, (long) pages.length * pageBytes)) {
        mapping.residency(pages);
      } catch (RefusedException e) {
        throw Errno.explain(realPath, e);
      }
      for (int page = 0; page < pages.length; page++) {
        if ((pages[page] & 1) != 0) {
          cached.set(done + page);
        }
      }
      done += pages.length;
    }
    return cached;
  }

  private static String linkTo(int fd) {
    return "/proc/self/fd/" + fd;
  }
}
