package dev.appflow.kernel.preload;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Files with a page cache, in memory. */
public final class FakeFiles implements FileAccess {
  public static final int PAGE = 16384;

  interface Hook {
    void run() throws IOException;
  }

  public static final class File {
    public final BitSet cached = new BitSet();
    public String realPath;
    long sizeBytes;
    public long modifiedTimeMs;
    public boolean regular = true;
    public boolean probeable = true;
    Hook onLoad = () -> {};
  }

  /** Each as "path firstPage+pages". */
  public final List<String> loads = new CopyOnWriteArrayList<>();

  public final AtomicInteger open = new AtomicInteger();
  public final AtomicInteger mostOpen = new AtomicInteger();
  final AtomicLong requestedBytes = new AtomicLong();
  public final AtomicLong mostRequestedBytes = new AtomicLong();
  public final AtomicLong probedPages = new AtomicLong();
  public final Map<String, File> files = new ConcurrentHashMap<>();
  volatile Thread lowered;

  public File add(String path, long sizeBytes) {
    File file = new File();
    file.realPath = path;
    file.sizeBytes = sizeBytes;
    files.put(path, file);
    return file;
  }

  @Override
  public int pageSizeBytes() {
    return PAGE;
  }

  @Override
  public void lowerThreadPriority() {
    lowered = Thread.currentThread();
  }

  @Override
  public Handle locate(String path) throws IOException {
    File file = files.get(path);
    if (file == null) {
      throw new NoSuchFileException(path);
    }
    mostOpen.accumulateAndGet(open.incrementAndGet(), Math::max);
    return new FakeHandle(path, file);
  }

  private final class FakeHandle implements Handle {
    private final String path;
    private final File file;
    private final long sizeBytes;

    FakeHandle(String path, File file) {
      this.path = path;
      this.file = file;
      sizeBytes = file.sizeBytes;
    }

    @Override
    public String realPath() {
      return file.realPath;
    }

    @Override
    public boolean isRegular() {
      return file.regular;
    }

    @Override
    public long sizeBytes() {
      return sizeBytes;
    }

    @Override
    public long modifiedTimeMs() {
      return file.modifiedTimeMs;
    }

    @Override
    public Optional<BitSet> cachedPages(long firstPage, int pageCount) {
      probedPages.addAndGet(pageCount);
      return Optional.of(file.cached.get((int) firstPage, (int) firstPage + pageCount))
          .filter(unused -> file.probeable);
    }

    @Override
    public void request(long offsetBytes, long lengthBytes) {
      mostRequestedBytes.accumulateAndGet(requestedBytes.addAndGet(lengthBytes), Math::max);
    }

    @Override
    public long load(long offsetBytes, long lengthBytes) throws IOException {
      if (!Thread.currentThread().equals(lowered)) {
        throw new AssertionError("read at normal priority");
      }
      requestedBytes.updateAndGet(bytes -> Math.max(0, bytes - lengthBytes));
      file.onLoad.run();
      int first = (int) (offsetBytes / PAGE);
      int end = (int) ((offsetBytes + lengthBytes + PAGE - 1) / PAGE);
      loads.add(path + " " + first + "+" + (end - first));
      file.cached.set(first, end);
      return Math.max(0, Math.min(lengthBytes, file.sizeBytes - offsetBytes));
    }

    @Override
    public void close() {
      open.decrementAndGet();
    }
  }
}
