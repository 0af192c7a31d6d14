package dev.appflow.kernel.reclaim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.kernel.preload.FileAccess;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.proto.MemorySample;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A kernel of 1 GiB: its /proc and cgroup files in a folder, its page cache and module in memory.
 */
final class FakeKernel implements MemoryCalls {
  static final int PAGE = 16384;
  static final long MIB = 1 << 20;

  interface Hook {
    void run() throws IOException;
  }

  final class File implements FileAccess.Handle {
    final BitSet cached = new BitSet();
    final BitSet locked = new BitSet();
    String realPath;
    long sizeBytes;
    boolean regular = true;
    boolean probeable = true;
    boolean moduleTakesIt = true;
    boolean opened;

    @Override
    public Optional<BitSet> cachedPages(long firstPage, int pageCount) {
      probes++;
      return probeable
          ? Optional.of(cached.get((int) firstPage, (int) firstPage + pageCount))
          : Optional.empty();
    }

    @Override
    public boolean isRegular() {
      return regular;
    }

    @Override
    public long sizeBytes() {
      return sizeBytes;
    }

    @Override
    public String realPath() {
      return realPath;
    }

    @Override
    public long modifiedTimeMs() {
      return 0;
    }

    @Override
    public void request(long offsetBytes, long lengthBytes) {
      throw new AssertionError("read from storage");
    }

    @Override
    public long load(long offsetBytes, long lengthBytes) {
      throw new AssertionError("read from storage");
    }

    @Override
    public void close() {}
  }

  final KernelPaths paths;
  final Path stateDir;
  final MemorySample.Builder memory =
      MemorySample.newBuilder()
          .setFreeBytes(200 * MIB)
          .setFileBytes(400 * MIB)
          .setSwapFreeBytes(500 * MIB)
          .setHighWatermarkBytes(20 * MIB)
          .setStallUs(0);

  /** The first line of each command that the module accepted. */
  final List<String> commands = new CopyOnWriteArrayList<>();

  /** By set, each as "path offset+length". */
  final Map<String, List<String>> sets = new HashMap<>();

  final List<Long> reclaims = new ArrayList<>();
  final Map<Integer, File> descriptors = new HashMap<>();
  long nowMs = 1_000_000;
  volatile Hook onSample = () -> {};
  int reclaimErrno;
  long maxSwappiness = 200;
  long memlockLimitBytes = Long.MAX_VALUE;
  long moduleCapBytes = 512 * MIB;
  int held;
  int probes;
  int locks;

  private final Map<String, File> files = new HashMap<>();
  private final Map<String, Long> bytesBySet = new HashMap<>();
  private final AtomicBoolean claimed = new AtomicBoolean();
  private String modes = "";
  private long lockedBytes;
  private int lastDescriptor = 1_000_000_000;

  FakeKernel(Path dir) throws IOException {
    paths = new KernelPaths(dir.resolve("proc"), dir.resolve("cgroup"));
    stateDir = Files.createDirectories(dir.resolve("state"));
    put("meminfo", "MemTotal:        1048576 kB");
    put("pressure/memory", "");
    put("sys/vm/swappiness", "60");
    put("sys/kernel/random/boot_id", "first-boot");
    Files.createFile(Files.createDirectories(paths.cgroup()).resolve("memory.reclaim"));
  }

  ReclaimExecutor.Builder builder() {
    FileAccess noRoots =
        new FileAccess() {
          @Override
          public Handle locate(String path) throws IOException {
            throw new NoSuchFileException(path);
          }

          @Override
          public void lowerThreadPriority() {}

          @Override
          public int pageSizeBytes() {
            return PAGE;
          }
        };
    return ReclaimExecutor.builder(
            this, new FileGate(noRoots, List.of("/app")), this::sample, stateDir)
        .paths(paths)
        .clock(() -> nowMs);
  }

  void put(String procFile, String text) throws IOException {
    Path file = paths.proc().resolve(procFile);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text + "\n");
  }

  long swappiness() throws IOException {
    return TextFiles.readNumber(paths.swappiness());
  }

  File add(String path, int pages) {
    File file = new File();
    file.realPath = path;
    file.sizeBytes = (long) pages * PAGE;
    files.put(path, file);
    return file;
  }

  void loadModule() throws IOException {
    loadModule("standard file-only rebalancing");
  }

  void loadModule(String offeredModes) throws IOException {
    modes = offeredModes;
    put("appflow/control", "");
    writeStatus();
  }

  void unloadModule() throws IOException {
    Files.delete(paths.moduleControl());
    Files.delete(paths.moduleStatus());
  }

  List<String> protectedRanges() {
    return sets.values().stream().flatMap(List::stream).toList();
  }

  private MemorySample sample() throws IOException {
    onSample.run();
    return memory.build();
  }

  @Override
  public int pageSizeBytes() {
    return PAGE;
  }

  @Override
  public void write(Path file, String text) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    } else if (file.equals(paths.moduleControl())) {
      control(text);
    } else if (file.equals(paths.memoryReclaim())) {
      reclaim(Long.parseLong(text));
    } else if (Long.parseLong(text) > maxSwappiness) {
      throw new RefusedException(22, "Invalid argument");
    } else {
      Files.writeString(file, text);
    }
  }

  @Override
  public Optional<Closeable> claim(Path file) {
    return claimed.getAndSet(true) ? Optional.empty() : Optional.of(() -> claimed.set(false));
  }

  @Override
  public HeldFile locate(String path) throws IOException {
    File file = files.get(path);
    if (file == null) {
      throw new NoSuchFileException(path);
    }
    held++;
    int descriptor = ++lastDescriptor;
    return new HeldFile() {
      @Override
      public FileAccess.Handle handle() {
        return file;
      }

      @Override
      public int descriptor() {
        file.opened = true;
        descriptors.put(descriptor, file);
        return descriptor;
      }

      @Override
      public LockedPages lock(long offsetBytes, long lengthBytes) throws IOException {
        return FakeKernel.this.lock(file, (int) (offsetBytes / PAGE), (int) (lengthBytes / PAGE));
      }

      @Override
      public void close() {
        held--;
        descriptors.remove(descriptor);
      }
    };
  }

  private LockedPages lock(File file, int first, int pages) throws IOException {
    file.opened = true;
    assertThat(file.cached.nextClearBit(first)).as("cached").isGreaterThanOrEqualTo(first + pages);
    long bytes = (long) pages * PAGE;
    if (lockedBytes + bytes > memlockLimitBytes) {
      throw new RefusedException(RefusedException.ENOMEM, "mlock: Cannot allocate memory");
    }
    lockedBytes += bytes;
    locks++;
    file.locked.set(first, first + pages);
    return () -> {
      lockedBytes -= bytes;
      locks--;
      file.locked.clear(first, first + pages);
    };
  }

  private void reclaim(long bytes) throws IOException {
    reclaims.add(bytes);
    if (reclaimErrno != 0) {
      throw new RefusedException(reclaimErrno, "memory.reclaim: error " + reclaimErrno);
    }
    memory.setFreeBytes(memory.getFreeBytes() + bytes).setFileBytes(memory.getFileBytes() - bytes);
  }

  private void control(String command) throws IOException {
    assertThat(command.length()).isLessThanOrEqualTo(4096);
    List<String> lines = command.lines().toList();
    List<String> words = TextFiles.WORDS.splitToList(lines.get(0));
    if (words.size() == 3) {
      assertThat(Long.parseLong(words.get(2))).isBetween(1L, 600_000L);
    }
    String subject = words.get(1);
    if (words.get(0).equals("protect")) {
      protect(subject, lines.subList(1, lines.size()));
    } else if (words.get(0).equals("release")) {
      sets.keySet().removeIf(set -> subject.equals("all") || subject.equals(set));
      bytesBySet.keySet().retainAll(sets.keySet());
    } else if (!modes.contains(subject)) {
      throw new RefusedException(RefusedException.EOPNOTSUPP, "not supported");
    }
    commands.add(lines.get(0));
    writeStatus();
  }

  private void protect(String set, List<String> lines) throws IOException {
    List<String> ranges = new ArrayList<>();
    long bytes = 0;
    for (String line : lines) {
      long[] numbers =
          TextFiles.WORDS.splitToList(line).stream().mapToLong(Long::parseLong).toArray();
      File file = descriptors.get((int) numbers[0]);
      if (!file.moduleTakesIt) {
        throw new RefusedException(9, "Bad file descriptor");
      }
      ranges.add(file.realPath + " " + numbers[1] + "+" + numbers[2]);
      bytes += ((numbers[1] + numbers[2] - 1) / PAGE + 1 - numbers[1] / PAGE) * PAGE;
    }
    if (protectedBytes() + bytes > moduleCapBytes) {
      throw new RefusedException(RefusedException.ENOSPC, "No space left on device");
    }
    sets.computeIfAbsent(set, unused -> new ArrayList<>()).addAll(ranges);
    bytesBySet.merge(set, bytes, Long::sum);
  }

  private long protectedBytes() {
    return bytesBySet.values().stream().mapToLong(Long::longValue).sum();
  }

  private void writeStatus() throws IOException {
    put(
        "appflow/status",
        "version 1\nlayout known\nmodes %s\nprotected_bytes %s\nmax_protected_bytes %s\nnewer_key a b"
            .formatted(modes, protectedBytes(), moduleCapBytes));
  }
}
