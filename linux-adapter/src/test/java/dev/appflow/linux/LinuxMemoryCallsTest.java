package dev.appflow.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.appflow.kernel.reclaim.MemoryCalls.HeldFile;
import dev.appflow.kernel.reclaim.MemoryCalls.LockedPages;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.kernel.sys.KernelMemoryCalls;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class LinuxMemoryCallsTest {
  private static final int PAGES = 256;

  @TempDir private Path dir;

  private KernelMemoryCalls calls;
  private long page;
  private Path file;

  @BeforeEach
  void setUp() throws IOException {
    calls = new KernelMemoryCalls(LinuxCalls.load());
    page = calls.pageSizeBytes();
    file = Files.write(dir.toRealPath().resolve("a file"), new byte[(int) (PAGES * page)]);
  }

  @Test
  void lockedPagesOutlastEvictionAndTheirFileAndBringInNoOthers() throws IOException {
    try (KernelFile probe = new KernelFileAccess(LinuxCalls.load()).locate(file.toString())) {
      assumeTrue(afterEviction(probe).isEmpty(), "this file system keeps its pages");
      LockedPages locked;
      try (HeldFile held = calls.locate(file.toString())) {
        locked = held.lock(100 * page, 4 * page);
      }

      assertThat(probe.cachedPages(0, PAGES).orElseThrow()).hasToString("{100, 101, 102, 103}");
      assertThat(afterEviction(probe).cardinality()).isEqualTo(4);
      assertThat(mappingFlags()).singleElement().asString().contains(" lo");

      locked.unlock();
      locked.unlock();
      assertThat(afterEviction(probe).cardinality()).isZero();
    }
  }

  @Test
  void aFileCutShortFailsToLockAndLeavesNothingMapped() throws IOException {
    try (HeldFile held = calls.locate(file.toString())) {
      Files.write(file, new byte[1]);

      assertThatExceptionOfType(RefusedException.class).isThrownBy(() -> held.lock(0, 4 * page));
      assertThat(mappingFlags()).isEmpty();
    }
  }

  @Test
  void theDescriptorIsOfTheFileThatWasLocated() throws IOException {
    HeldFile held = calls.locate(file.toString());
    Path other = Files.writeString(dir.resolve("other"), "other");
    Files.move(other, file, StandardCopyOption.REPLACE_EXISTING);

    assertThat(held.handle().realPath()).isEqualTo(file.toString());
    assertThat(Files.size(Path.of("/proc/self/fd/" + held.descriptor()))).isEqualTo(PAGES * page);
    held.close();
    assertThatIOException().isThrownBy(held::descriptor);
  }

  @Test
  void aFifoIsNeverOpened() throws Exception {
    String fifo = dir.resolve("fifo").toString();
    assertThat(new ProcessBuilder("mkfifo", fifo).start().waitFor()).isZero();

    try (HeldFile held = calls.locate(fifo)) {
      assertThatIOException().isThrownBy(held::descriptor).withMessageContaining("regular");
      assertThatIOException().isThrownBy(() -> held.lock(0, page));
    }
  }

  @Test
  void aWriteReplacesTheTextAndCreatesNoFile() throws IOException {
    calls.write(file, "60");

    assertThat(file).hasContent("60");
    assertThatExceptionOfType(NoSuchFileException.class)
        .isThrownBy(() -> calls.write(dir.resolve("absent"), "1"));
  }

  @Test
  void aRefusedWriteGivesItsErrno() {
    assertThatExceptionOfType(RefusedException.class)
        .isThrownBy(() -> calls.write(Path.of("/dev/full"), "1"))
        .matches(e -> e.errno() == 28, "is ENOSPC");
  }

  @Test
  void aClaimShutsOutOthersUntilItIsClosed() throws IOException {
    Closeable first = calls.claim(file).orElseThrow();
    assertThat(calls.claim(file)).isEmpty();

    first.close();
    calls.claim(file).orElseThrow().close();
  }

  private static BitSet afterEviction(KernelFile probe) throws IOException {
    probe.evict();
    return probe.cachedPages(0, PAGES).orElseThrow();
  }

  /** Returns the VmFlags line of each mapping of the file. */
  private List<String> mappingFlags() throws IOException {
    List<String> lines =
        Files.readAllLines(Path.of("/proc/self/smaps")).stream()
            .filter(line -> line.endsWith(file.toString()) || line.startsWith("VmFlags:"))
            .toList();
    return IntStream.range(1, lines.size())
        .filter(i -> lines.get(i - 1).endsWith(file.toString()))
        .mapToObj(lines::get)
        .toList();
  }
}
