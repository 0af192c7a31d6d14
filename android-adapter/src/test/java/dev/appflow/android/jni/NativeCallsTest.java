package dev.appflow.android.jni;

import static dev.appflow.kernel.process.PageAdvice.PAGE_OUT;
import static dev.appflow.kernel.process.PageAdvice.WILL_NEED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.primitives.Longs;
import dev.appflow.api.AppIds;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.profile.CacheRecorder;
import dev.appflow.kernel.reclaim.MemoryCalls;
import dev.appflow.kernel.reclaim.RefusedException;
import dev.appflow.kernel.sys.Errno;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.kernel.sys.KernelMemoryCalls;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.kernel.sys.PressureTrigger;
import dev.appflow.kernel.sys.SystemCalls;
import dev.appflow.kernel.sys.SystemCalls.Access;
import dev.appflow.kernel.sys.SystemCalls.Mapping;
import dev.appflow.kernel.sys.SystemCalls.Wake;
import dev.appflow.proto.LaunchProfile;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JNI binding on this machine's kernel, under the classes that use it. */
class NativeCallsTest {
  private static final int PAGES = 256;
  private static final int ENAMETOOLONG = 36;
  private static final int O_CLOEXEC = 0x80000;

  @TempDir Path dir;

  private final SystemCalls calls = HostCalls.load();
  private final KernelFileAccess access = new KernelFileAccess(calls);
  private final MemoryCalls memory = new KernelMemoryCalls(calls);
  private final long page = calls.pageSizeBytes();

  @Test
  void describesAFileAndLoadsExactlyWhatIsAsked() throws IOException {
    Path path = coldFile("file");
    Files.setLastModifiedTime(path, FileTime.fromMillis(1_234_567_890_123L));

    try (KernelFile file = access.locate(path.toString())) {
      file.request(100 * page, 2 * page);

      assertThat(file.load(100 * page, 2 * page)).isEqualTo(2 * page);
      assertThat(file.load(0, page)).isEqualTo(page);
      assertThat(file.load((PAGES - 1) * page, 9 * page)).isEqualTo(page);
      assertThat(file.cachedPages(0, PAGES).orElseThrow()).hasToString("{0, 100, 101, 255}");
      assertThat(file.realPath()).isEqualTo(path.toString());
      assertThat(file.sizeBytes()).isEqualTo(PAGES * page);
      assertThat(file.modifiedTimeMs()).isEqualTo(1_234_567_890_123L);
    }
  }

  @Test
  void reachesPagesBeyondFourGibibytes() throws IOException {
    Path path = coldFile("sparse");
    long firstPage = (5L << 30) / page;
    try (RandomAccessFile sparse = new RandomAccessFile(path.toFile(), "rw")) {
      sparse.setLength(6L << 30);
    }

    try (KernelFile file = access.locate(path.toString())) {
      for (long loaded : new long[] {1, 4096, 8192, 19_999}) {
        file.load((firstPage + loaded) * page, page);
      }

      assertThat(file.sizeBytes()).isEqualTo(6L << 30);
      assertThat(file.cachedPages(firstPage, 20_000).orElseThrow())
          .hasToString("{1, 4096, 8192, 19999}");
    }
  }

  @Test
  void pathsAreRealUtf8() throws Exception {
    // Made by a shell, since the JDK's file names depend on the locale.
    run("sh", "-c", "printf x > \"$(printf '\\303\\251\\360\\237\\230\\200')\"");
    String path = dir.toRealPath() + "/é😀";

    try (KernelFile file = access.locate(path)) {
      assertThat(file.realPath()).isEqualTo(path);
      assertThat(file.sizeBytes()).isOne();
    }
    assertThatExceptionOfType(NoSuchFileException.class)
        .isThrownBy(() -> access.locate(path + "\0.txt"));
  }

  @Test
  void opensNothingButRegularFiles() throws Exception {
    run("mkfifo", "fifo");

    for (String path : List.of(dir + "/fifo", dir.toString(), "/dev/zero", "/proc/self/status")) {
      try (KernelFile file = access.locate(path)) {
        assertThatIOException().isThrownBy(() -> file.load(0, 1)).withMessageContaining("regular");
      }
    }
  }

  @Test
  void lockedPagesOutlastEvictionAndBringInNoOthers() throws IOException {
    String path = coldFile("file").toString();
    MemoryCalls.LockedPages locked;
    try (MemoryCalls.HeldFile held = memory.locate(path)) {
      locked = held.lock(100 * page, 3 * page);
    }

    try (KernelFile probe = access.locate(path)) {
      assertThat(probe.cachedPages(0, PAGES).orElseThrow()).hasToString("{100, 101, 102}");
      assertThat(afterEviction(probe).cardinality()).isEqualTo(3);
      locked.unlock();
      locked.unlock();
      assertThat(afterEviction(probe).cardinality()).isZero();
    }
  }

  @Test
  void aFileCutShortFailsToLockAndLeavesNothingMapped() throws IOException {
    Path path = coldFile("file");
    try (MemoryCalls.HeldFile held = memory.locate(path.toString())) {
      Files.write(path, new byte[1]);

      assertRefused(Errno.ENOMEM, () -> held.lock(0, 4 * page));
      assertThat(Files.readString(Path.of("/proc/self/maps"))).doesNotContain(path.toString());
    }
  }

  @Test
  void writesAndClaims() throws IOException {
    Path path = Files.writeString(dir.resolve("file"), "longer");

    memory.write(path, "60");
    assertThat(path).hasContent("60");
    assertThatExceptionOfType(RefusedException.class)
        .isThrownBy(() -> memory.write(Path.of("/dev/full"), "1"))
        .withMessageMatching("/dev/full: .+")
        .matches(e -> e.errno() == 28, "is ENOSPC");

    Closeable first = memory.claim(path).orElseThrow();
    assertThat(memory.claim(path)).isEmpty();
    first.close();
    memory.claim(path).orElseThrow().close();
    assertThat(path).hasContent("60");
  }

  @Test
  void lowersThePriorityOfTheCallingThreadAlone() throws Exception {
    int before = nice();
    FutureTask<Integer> lowered =
        new FutureTask<>(
            () -> {
              access.lowerThreadPriority();
              String thread = Path.of("/proc/thread-self").toRealPath().getFileName().toString();
              assertThat(run("ionice", "-p", thread)).contains("best-effort", "7");
              return nice();
            });
    new Thread(lowered).start();

    assertThat(lowered.get()).isGreaterThanOrEqualTo(10);
    assertThat(nice()).isEqualTo(before);
  }

  @Test
  void killsAChildOnce() throws Exception {
    Process child = new ProcessBuilder("sleep", "600").start();
    try (HeldProcess held = PidfdProcess.hold(calls, (int) child.pid())) {
      assertThat(held.isAlive()).isTrue();
      assertThat(held.kill()).isTrue();

      assertThat(child.waitFor()).isEqualTo(128 + 9);
      assertThat(held.isAlive()).isFalse();
      assertThat(held.kill()).isFalse();
      assertThat(held.advise(PAGE_OUT, page, page)).isZero();
    } finally {
      child.destroyForcibly();
    }
    assertThatIOException()
        .isThrownBy(() -> PidfdProcess.hold(calls, Integer.MAX_VALUE))
        .withMessageContaining("no such");
  }

  @Test
  void pagesOutAMappingOfAChild() throws Exception {
    withChild(
        (held, pidfd, stack) -> {
          assertThat(held.advise(PAGE_OUT, stack, page)).isEqualTo(page);
          assertThat(held.advise(PAGE_OUT, page, page)).as("not mapped").isZero();
          assertThat(held.advise(PAGE_OUT, -page, Long.MAX_VALUE)).isZero();
        });
  }

  @Test
  void aCallTakes256RangesAndAHeldProcessAnyNumber() throws Exception {
    withChild(
        (held, pidfd, stack) -> {
          for (PageAdvice advice : PageAdvice.values()) {
            assertThat(calls.adviseProcess(pidfd, advice, repeated(stack, 256)))
                .isEqualTo(256 * page);
            assertRefused(
                Errno.EINVAL, () -> calls.adviseProcess(pidfd, advice, repeated(stack, 257)));
            assertThat(held.advise(advice, repeated(stack, 700))).isEqualTo(700 * page);
          }
        });
  }

  @Test
  void aBadRangeEndsACallAndAHeldProcessGoesOnAfterIt() throws Exception {
    withChild(
        (held, pidfd, stack) -> {
          long[][] bad = {{page, page}, {stack + 1, page}, {-page, page}};
          for (long[] range : bad) {
            long[] three = Longs.concat(repeated(stack, 1), range, repeated(stack, 1));
            assertThat(calls.adviseProcess(pidfd, PAGE_OUT, three)).isEqualTo(page);
            for (int before : new int[] {0, 100, 255, 256, 300}) {
              long[] ranges =
                  Longs.concat(repeated(stack, before), range, repeated(stack, 300 - before));
              assertThat(held.advise(PAGE_OUT, ranges)).isEqualTo(300 * page);
            }
          }
        });
  }

  @Test
  void arraysThatAreNoRangesAreRefused() throws Exception {
    withChild(
        (held, pidfd, stack) -> {
          for (long[] ranges :
              new long[][] {null, {}, {stack}, {stack, page, stack}, {stack, -page}}) {
            assertRefused(Errno.EINVAL, () -> calls.adviseProcess(pidfd, PAGE_OUT, ranges));
          }
          assertThat(Jni.adviseProcess(-1, true, repeated(stack, 1))).isEqualTo(-Errno.EBADF);
        });
  }

  /** On a file's pages, as the host may have no swap. */
  @Test
  void willNeedFetchesExactlyItsRanges() throws Exception {
    Path path = coldFile("file");
    int fd = calls.open(path.toString(), Access.READ);
    Mapping mapping = calls.map(fd, 0, PAGES * page);
    try (HeldProcess self = PidfdProcess.hold(calls, (int) ProcessHandle.current().pid());
        KernelFile probe = access.locate(path.toString())) {
      long start = startOf(path.toString(), self.pid());
      self.advise(PAGE_OUT, start, PAGES * page);
      self.advise(WILL_NEED, start + 7 * page, page, start + 100 * page, 2 * page);

      // The reads are only begun, and a page counts once it has arrived.
      for (int i = 0;
          i < 3000 && probe.cachedPages(0, PAGES).orElseThrow().cardinality() < 3;
          i++) {
        Thread.sleep(10);
      }
      assertThat(probe.cachedPages(0, PAGES).orElseThrow()).hasToString("{7, 100, 101}");
    } catch (AccessDeniedException e) {
      abort("advice needs CAP_SYS_NICE");
    } finally {
      mapping.close();
      calls.close(fd);
    }
  }

  @Test
  void closingAPressureTriggerEndsItsWatch() throws Exception {
    PressureTrigger trigger;
    try {
      trigger = PressureTrigger.open(calls, Path.of("/proc/pressure/memory"));
    } catch (FileSystemException e) {
      trigger = abort("this kernel gives no PSI trigger: " + e.getMessage());
    }
    PressureTrigger watched = trigger;
    FutureTask<Boolean> watch =
        new FutureTask<>(
            () -> {
              watched.watch(() -> {});
              return true;
            });
    Thread watcher = new Thread(watch);
    watcher.start();
    while (!watch.isDone()
        && List.of(watcher.getStackTrace()).stream()
            .noneMatch(frame -> frame.getMethodName().equals("awaitUrgent"))) {
      Thread.onSpinWait();
    }
    System.gc(); // It would hang if the sleeping call had pinned an array.

    assertThat(watch).isNotDone();
    trigger.close();
    assertThat(watch.get()).isTrue();
  }

  @Test
  void aPressureFileWithNoTriggerIsBrokenAndCancellingWins() throws IOException {
    assumeTrue(Files.isReadable(Path.of("/proc/pressure/memory")), "this kernel has no PSI");
    int pressure = calls.open("/proc/pressure/memory", Access.READ);
    int event = calls.openEvent();

    assertThat(calls.awaitUrgent(pressure, event)).isEqualTo(Wake.BROKEN);
    calls.write(event, new byte[] {1, 0, 0, 0, 0, 0, 0, 0});
    assertThat(calls.awaitUrgent(pressure, event)).isEqualTo(Wake.CANCELLED);
    calls.close(pressure);
    calls.close(event);
  }

  @Test
  void noDescriptorIsInherited() throws IOException {
    String path = Files.createFile(dir.resolve("file")).toString();
    for (Access mode : Access.values()) {
      assertClosesOnExec(calls.open(path, mode));
    }
    assertClosesOnExec(calls.openEvent());
    assertClosesOnExec(calls.openProcess((int) ProcessHandle.current().pid()));
  }

  @Test
  void leavesOthersDescriptorsAlone() throws IOException {
    SystemCalls other = HostCalls.load();
    int fd = other.open(Files.createFile(dir.resolve("file")).toString(), Access.WRITE);

    calls.close(fd);
    assertRefused(Errno.EBADF, () -> calls.write(fd, new byte[1]));
    assertRefused(Errno.EBADF, () -> calls.awaitUrgent(-1, -1));

    assertThat(other.write(fd, new byte[3])).isEqualTo(3);
    other.close(fd);
    assertRefused(Errno.EBADF, () -> other.status(fd));
  }

  @Test
  void badArgumentsAreRefused() throws IOException {
    int fd = calls.open(coldFile("file").toString(), Access.READ);
    assertRefused(ENAMETOOLONG, () -> calls.open("x".repeat(4096), Access.PATH));
    assertRefused(ENAMETOOLONG, () -> calls.readLink("x".repeat(100_000)));
    assertRefused(Errno.ENOENT, () -> calls.open("", Access.PATH));
    assertRefused(Errno.EINVAL, () -> calls.map(fd, -page, page));
    assertRefused(Errno.EINVAL, () -> calls.map(fd, 1, page));
    assertRefused(Errno.EINVAL, () -> calls.map(fd, 0, 0));
    assertRefused(Errno.EINVAL, () -> calls.map(fd, 0, Long.MIN_VALUE));
    assertRefused(Errno.ENOMEM, () -> calls.map(fd, 0, Long.MAX_VALUE));
    assertRefused(Errno.EINVAL, () -> calls.send(fd, fd, -1, 1));
    assertRefused(Errno.EINVAL, () -> calls.write(fd, null));
    assertRefused(Errno.EINVAL, () -> calls.setThreadIoLevel(8));
    assertRefused(Errno.EINVAL, () -> calls.openProcess(-1));

    Mapping mapping = calls.map(fd, 0, 2 * page);
    calls.close(fd);
    assertRefused(Errno.EINVAL, () -> mapping.residency(new byte[1]));
    assertRefused(Errno.EINVAL, () -> mapping.residency(new byte[3]));
    assertRefused(Errno.EINVAL, () -> mapping.residency(null));
    mapping.close();
    assertRefused(Errno.EINVAL, () -> mapping.residency(new byte[2]));
    assertRefused(Errno.EINVAL, mapping::lock);
  }

  @Test
  void theLibraryChecksWhatTheBindingWouldNeverPass() {
    byte[] link = "/proc/self/exe".getBytes(UTF_8);

    assertThat(Jni.open(null, Jni.ACCESS_PATH)).isEqualTo(-Errno.EINVAL);
    assertThat(Jni.open(link, 5)).isEqualTo(-Errno.EINVAL);
    assertThat(Jni.advise(-1, 0, 0, -1)).isEqualTo(-Errno.EINVAL);
    assertThat(Jni.status(-1, new long[1])).isEqualTo(-Errno.EINVAL);
    assertThat(Jni.readLink(link, new byte[1])).isEqualTo(-ENAMETOOLONG);
    assertThat(Jni.readLink(link, null)).isEqualTo(-ENAMETOOLONG);
    assertThat(Jni.errorText(Integer.MIN_VALUE, new byte[2])).isEqualTo(2);
    assertThat(Jni.awaitUrgent(-1, -1)).isEqualTo(-Errno.EBADF);
  }

  @Test
  void aRecorderLearnsRealReadsAndCausesNone() throws IOException {
    String path = coldFile("apk").toString();
    FileGate gate = new FileGate(access, List.of(dir.toString()));
    List<String> paths = List.of(path, dir + "/absent", dir.toString());

    try (KernelFile app = access.locate(path)) {
      try (CacheRecorder recorder = CacheRecorder.start(access, gate, paths).orElseThrow()) {
        app.load(200 * page, 2 * page);
        recorder.poll();
        app.load(7 * page, page);
        LaunchProfile profile =
            recorder.finish(AppIds.of(0, "app"), LaunchProfile.getDefaultInstance()).orElseThrow();

        assertThat(profile.getRangesList())
            .map(range -> range.getOffsetBytes() / page + "+" + range.getLengthBytes() / page)
            .containsExactly("200+2", "7+1");
        assertThat(profile.getFiles(0).getModifiedTimeMs())
            .isEqualTo(Files.getLastModifiedTime(Path.of(path)).toMillis());
        assertThat(app.cachedPages(0, PAGES).orElseThrow()).hasToString("{7, 200, 201}");
      }

      app.loadWithReadahead();
      try (CacheRecorder recorder = CacheRecorder.start(access, gate, paths).orElseThrow()) {
        assertThat(recorder.finish(AppIds.of(0, "app"), LaunchProfile.getDefaultInstance()))
            .isEmpty();
      }
    }
  }

  private interface ChildTest {
    void run(HeldProcess held, int pidfd, long stackAddress) throws IOException;
  }

  private void withChild(ChildTest test) throws IOException {
    Process child = new ProcessBuilder("cat").start();
    int pidfd = calls.openProcess((int) child.pid());
    try (HeldProcess held = PidfdProcess.hold(calls, (int) child.pid())) {
      child.getOutputStream().write('x');
      child.getOutputStream().flush();
      assertThat(child.getInputStream().read()).as("it has started").isEqualTo('x');
      held.advise(PAGE_OUT, page, page); // Throws without the capability.
      test.run(held, pidfd, startOf("[stack]", held.pid()));
    } catch (AccessDeniedException e) {
      abort("advice needs CAP_SYS_NICE");
    } finally {
      calls.close(pidfd);
      child.destroyForcibly();
    }
  }

  private static long startOf(String mapping, int pid) throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/" + pid + "/maps")).stream()
            .filter(candidate -> candidate.endsWith(mapping))
            .findAny()
            .orElseThrow();
    return Long.parseLong(line.substring(0, line.indexOf('-')), 16);
  }

  /** Returns so many ranges, each of the one page at this address. */
  private long[] repeated(long address, int count) {
    return LongStream.range(0, 2L * count).map(i -> i % 2 == 0 ? address : page).toArray();
  }

  private static void assertRefused(int errno, ThrowingCallable call) {
    assertThatExceptionOfType(RefusedException.class)
        .isThrownBy(call)
        .extracting(RefusedException::errno)
        .isEqualTo(errno);
  }

  private void assertClosesOnExec(int fd) throws IOException {
    String flags = Files.readAllLines(Path.of("/proc/self/fdinfo/" + fd)).get(1);
    calls.close(fd);
    assertThat(Integer.parseInt(flags.replace("flags:", "").trim(), 8) & O_CLOEXEC).isNotZero();
  }

  private Path coldFile(String name) throws IOException {
    Path path = Files.write(dir.toRealPath().resolve(name), new byte[(int) (PAGES * page)]);
    try (KernelFile file = access.locate(path.toString())) {
      assumeFalse(file.isInMemory(), "the build is on tmpfs");
      assertThat(afterEviction(file).cardinality()).isZero();
    }
    return path;
  }

  private static BitSet afterEviction(KernelFile file) throws IOException {
    file.evict();
    return file.cachedPages(0, PAGES).orElseThrow();
  }

  private static int nice() throws IOException {
    String stat = Files.readString(Path.of("/proc/thread-self/stat"));
    return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[16]);
  }

  private String run(String... command) throws Exception {
    Process process = new ProcessBuilder(command).directory(dir.toFile()).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    return output;
  }
}
