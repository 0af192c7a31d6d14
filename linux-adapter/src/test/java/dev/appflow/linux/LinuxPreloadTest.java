package dev.appflow.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.appflow.api.AppIds;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.preload.PreloadExecutor;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.preload.SkipReason;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.proto.Decision;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Preload;
import dev.appflow.proto.RangeList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The executor on this machine's own page cache. */
@EnabledOnOs(OS.LINUX)
class LinuxPreloadTest {
  private static final int PAGES = 1024;

  @TempDir private Path dir;

  private KernelFileAccess access;
  private int page;

  @BeforeEach
  void setUp() throws IOException {
    dir = dir.toRealPath();
    access = new KernelFileAccess(LinuxCalls.load());
    page = access.pageSizeBytes();
  }

  @Test
  void loadsExactlyThePlannedPagesWithNoReadahead() throws Exception {
    Path file = coldFile("a file");

    PreloadReport report =
        preload(List.of(dir), range(file, 0, 3), range(file, 3, 2), range(file, 100, 600));

    BitSet expected = new BitSet();
    expected.set(0, 5);
    expected.set(100, 700);
    assertThat(cached(file)).isEqualTo(expected);
    assertThat(report.loadedBytes()).isEqualTo(605L * page);
    assertThat(preload(List.of(dir), range(file, 0, 10)).cachedBytes()).isEqualTo(5L * page);
  }

  @Test
  void aReadThatWasNotRequestedSetsOffNoReadahead() throws Exception {
    Path file = coldFile("file");

    try (KernelFile held = access.locate(file.toString())) {
      held.load(0, page);
    }

    assertThat(cached(file).cardinality()).isOne();
  }

  @Test
  void anotherReadersReadaheadIsNotCarriedOn() throws Exception {
    Path file = coldFile("file");
    try (var in = Files.newInputStream(file)) {
      assertThat(in.readNBytes(page)).hasSize(page);
    }

    preload(List.of(dir), range(file, 0, PAGES / 2));

    assertThat(cached(file).length()).isEqualTo(PAGES / 2);
  }

  @Test
  void followsLinksWithinTheRootsOnly() throws Exception {
    Path root = Files.createDirectory(dir.resolve("root"));
    Path inside = coldFile("root/inside");
    Path outside = coldFile("root-not");
    Path within = Files.createSymbolicLink(root.resolve("within"), inside);
    Path away = Files.createSymbolicLink(root.resolve("away"), outside);
    Path throughFolder = Files.createSymbolicLink(root.resolve("up"), dir).resolve("root-not");
    Path dotted = root.resolve("../root-not");
    Path rootAlias = Files.createSymbolicLink(dir.resolve("alias"), root);

    PreloadReport report =
        preload(
            List.of(rootAlias),
            range(within, 0, 1),
            range(away, 0, 1),
            range(throughFolder, 0, 1),
            range(dotted, 0, 1));

    assertThat(report.skippedFiles().values()).hasSize(3).containsOnly(SkipReason.OUTSIDE_ROOTS);
    assertThat(cached(inside).cardinality()).isOne();
    assertThat(cached(outside).cardinality()).isZero();
  }

  @Test
  void opensNothingButRegularFiles() throws Exception {
    Path fifo = dir.resolve("fifo");
    assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor()).isZero();
    Path loop = Files.createSymbolicLink(dir.resolve("loop"), dir.resolve("loop"));
    Path file = coldFile("file");

    PreloadReport report =
        preload(
            List.of(Path.of("/")),
            range(fifo, 0, 1),
            range(dir, 0, 1),
            range(Path.of("/dev/zero"), 0, 1),
            range(Path.of("/proc/self/status"), 0, 1),
            range(loop, 0, 1),
            range(file.resolve("under"), 0, 1),
            range(file, 0, 1).setPath(file + "\0.txt"));

    assertThat(report.skippedFiles())
        .containsExactly(
            entry(fifo.toString(), SkipReason.NOT_REGULAR),
            entry(dir.toString(), SkipReason.NOT_REGULAR),
            entry("/dev/zero", SkipReason.NOT_REGULAR),
            entry("/proc/self/status", SkipReason.NOT_REGULAR),
            entry(loop.toString(), SkipReason.UNREADABLE),
            entry(file + "/under", SkipReason.VANISHED),
            entry(file + "\0.txt", SkipReason.VANISHED));
    try (KernelFile held = access.locate(fifo.toString())) {
      assertThatIOException().isThrownBy(() -> held.load(0, 1));
    }
  }

  @Test
  void readsTheFileThatWasCheckedEvenIfItsPathIsThenReplaced() throws Exception {
    Path checked = coldFile("checked");
    Path original = Files.createLink(dir.resolve("original"), checked);
    Path other = coldFile("other");

    try (KernelFile held = access.locate(checked.toString())) {
      Path link = Files.createSymbolicLink(dir.resolve("link"), other);
      Files.move(link, checked, StandardCopyOption.ATOMIC_MOVE);
      held.load(0, page);
    }

    assertThat(cached(original).cardinality()).isOne();
    assertThat(cached(other).cardinality()).isZero();
  }

  @Test
  void aFileThatShrinksUnderTheReadGivesAShortCount() throws Exception {
    Path file = coldFile("file");
    try (KernelFile held = access.locate(file.toString())) {
      Files.write(file, new byte[10]);

      assertThat(held.cachedPages(500, 4).orElseThrow().cardinality()).isZero();
      assertThat(held.load(0, 4L * page)).isEqualTo(10);
    }
  }

  @Test
  void aFileWithoutPermissionIsUnreadable() throws Exception {
    Path file = coldFile("file");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("-w-------"));
    assumeTrue(!Files.isReadable(file), "root may read anything");

    assertThat(preload(List.of(dir), range(file, 0, 1)).skippedFiles())
        .containsExactly(entry(file.toString(), SkipReason.UNREADABLE));
  }

  @Test
  void doesNotBelieveMincoreOnAnotherUsersFile() throws Exception {
    assumeTrue(!Files.isWritable(Path.of("/bin/sh")), "root is told the truth");

    try (KernelFile file = access.locate("/bin/sh")) {
      assertThat(file.cachedPages(0, 1)).isEmpty();
    }
  }

  @Test
  void lowersThePriorityOfTheCallingThreadAlone() throws Exception {
    int before = nice();
    long ioprioGet = Architecture.current().ioprioSet + 1;
    FutureTask<long[]> lowered =
        new FutureTask<>(
            () -> {
              access.lowerThreadPriority();
              return new long[] {nice(), Libc.syscall(ioprioGet, 1, 0, 0)};
            });
    new Thread(lowered).start();

    assertThat(lowered.get()[0]).isGreaterThanOrEqualTo(10);
    assertThat(lowered.get()[1]).as("best effort, level 7").isEqualTo(0x4007);
    assertThat(nice()).isEqualTo(before);
  }

  private static int nice() throws IOException {
    String stat = Files.readString(Path.of("/proc/thread-self/stat"));
    return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[16]);
  }

  private Path coldFile(String name) throws IOException {
    byte[] content = new byte[PAGES * page];
    new Random(1).nextBytes(content);
    Path file = Files.write(dir.resolve(name), content);
    try (KernelFile held = access.locate(file.toString())) {
      held.evict();
      assumeTrue(!held.isInMemory(), "the build is on tmpfs");
    }
    assertThat(cached(file).cardinality()).isZero();
    return file;
  }

  private BitSet cached(Path file) throws IOException {
    try (KernelFile held = access.locate(file.toString())) {
      return held.cachedPages(0, PAGES).orElseThrow();
    }
  }

  private FileRange.Builder range(Path file, long firstPage, long pages) {
    return FileRange.newBuilder()
        .setPath(file.toString())
        .setOffsetBytes(firstPage * page)
        .setLengthBytes(pages * page);
  }

  private PreloadReport preload(List<Path> roots, FileRange.Builder... ranges) throws Exception {
    RangeList.Builder list = RangeList.newBuilder();
    List.of(ranges).forEach(list::addRanges);
    Preload.Builder preload =
        Preload.newBuilder().setApp(AppIds.of(0, "app")).setRanges(list).setBlockBytes(1 << 20);
    FileGate gate = new FileGate(access, roots.stream().map(Path::toString).toList());
    CompletableFuture<PreloadReport> report = new CompletableFuture<>();
    try (PreloadExecutor executor = PreloadExecutor.start(access, gate, report::complete)) {
      executor.execute(Decision.newBuilder().setPreload(preload).build());
      return report.get(1, TimeUnit.MINUTES);
    }
  }
}
