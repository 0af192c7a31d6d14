package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.MIB;
import static dev.appflow.kernel.reclaim.FakeKernel.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.FileRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LockingTest extends LoopFixture {
  @Test
  void locksPagesOnlyAsTheyArriveAndUntilReleased() throws IOException {
    FakeKernel.File file = kernel.add("/app/a", 1000);
    start();
    execute(protect("a", range("/app/a", 100, 5000)));
    assertThat(kernel.locks).isZero();

    file.cached.set(0, 400);
    pass(LockProtector.POLL_MS);
    assertThat(file.locked).isEqualTo(pages(100, 400));
    file.cached.set(0, 1000);
    pass(LockProtector.POLL_MS);
    assertThat(file.locked).isEqualTo(pages(100, 1000));
    assertThat(kernel.held).isZero();

    execute(release("a"));
    assertThat(kernel.locks).isZero();
    assertThat(dueMs).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void locksEndWithTheirLease() throws IOException {
    kernel.add("/app/a", 40).cached.set(0, 20);
    start();
    execute(protect("a", range("/app/a", 0, 40)));

    pass(LEASE_MS - 1);
    assertThat(kernel.locks).isOne();
    pass(1);
    assertThat(kernel.locks).isZero();
    assertThat(kernel.held).isZero();
    assertThat(count(ReclaimCounter.EXPIRED_LEASES)).isOne();
  }

  @Test
  void keepsUpWithAStreamOfManyFilesAtFewLooksEach() throws IOException {
    List<FakeKernel.File> files = protectFiles(1000);

    for (int i = 0; i < 1000; i++) {
      // The preloader skips a file now and then.
      files.get(i).cached.set(0, i % 100 == 7 ? 0 : 1);
      pass(2);
    }
    pass(2 * LockProtector.POLL_MS);

    assertThat(kernel.locks).isEqualTo(990);
    assertThat(kernel.probes).isLessThan(1500);
  }

  @Test
  void findsPagesThatArriveInAnyOrder() throws IOException {
    List<FakeKernel.File> files = protectFiles(100);
    Collections.shuffle(files, new Random(1));

    for (FakeKernel.File file : files) {
      file.cached.set(0);
      pass(30);
    }
    pass(1000);

    assertThat(kernel.locks).isEqualTo(100);
  }

  @Test
  void scatteredPagesWaitForTheirNeighbours() throws IOException {
    FakeKernel.File file = kernel.add("/app/a", 200);
    IntStream.range(0, 100).forEach(i -> file.cached.set(2 * i));
    start();
    execute(protect("a", range("/app/a", 0, 200)));
    file.cached.set(0, 200);
    pass(LockProtector.POLL_MS);

    assertThat(file.locked).isEqualTo(pages(0, 200));
    assertThat(kernel.locks).isOne();
  }

  @Test
  void theCapGoesToTheStartOfTheListAndIsShared() throws IOException {
    FakeKernel.File first = kernel.add("/app/first", 6);
    FakeKernel.File second = kernel.add("/app/second", 50);
    second.cached.set(0, 50);
    start(kernel.builder().maxLockedBytes(10L * PAGE));

    execute(protect("a", range("/app/first", 0, 6), range("/app/second", 0, 50)));
    first.cached.set(0, 6);
    pass(LockProtector.POLL_MS);
    execute(protect("b", range("/app/second", 40, 5)));

    assertThat(first.locked).isEqualTo(pages(0, 6));
    assertThat(second.locked).isEqualTo(pages(0, 4));
    assertThat(count(ReclaimCounter.CAPPED_PROTECTIONS)).isEqualTo(2);
  }

  @Test
  void locksAQuarterOfRamAtMost() throws IOException {
    kernel.add("/app/a", 100_000).cached.set(0, 100_000);
    start();
    execute(protect("a", bytes("/app/a", 0, Long.MAX_VALUE)));

    assertThat(count(ReclaimCounter.PROTECTED_BYTES)).isEqualTo(256 * MIB);
  }

  @Test
  void stopsAtTheLimitOnLockedMemoryAndKeepsWhatItHas() throws IOException {
    kernel.memlockLimitBytes = 5 * MIB;
    kernel.add("/app/a", 1000).cached.set(0, 1000);
    start();
    execute(protect("a", range("/app/a", 0, 1000)));
    pass(1000);

    assertThat(kernel.locks).isOne();
    assertThat(kernel.probes).isEqualTo(2);
    assertThat(tally.findings()).singleElement().asString().contains("RLIMIT_MEMLOCK");
  }

  @Test
  void aFileWhoseCachedPagesAreHiddenIsNotLocked() throws IOException {
    kernel.add("/app/a", 1000).probeable = false;
    start();
    execute(protect("a", range("/app/a", 0, 1000)));

    assertThat(kernel.locks).isZero();
    assertThat(count(ReclaimCounter.SKIPPED_RANGES)).isOne();
    assertThat(tally.findings()).singleElement().asString().contains("another owner");
  }

  @ParameterizedTest
  @EnumSource(BackEnd.class)
  void neitherBackEndOpensWhatTheGateRefuses(BackEnd backEnd) throws IOException {
    List<FakeKernel.File> refused =
        List.of(kernel.add("/app/fifo", 1), kernel.add("/app/link", 1), kernel.add("/app/grew", 2));
    refused.get(0).regular = false;
    refused.get(1).realPath = "/private/file";
    refused.forEach(file -> file.cached.set(0));
    kernel.add("/app/good", 1).cached.set(0);
    kernel.loadModule();
    start(kernel.builder().backEnd(backEnd));

    execute(
        protect(
            "a",
            range("/app/fifo", 0, 1),
            range("/app/link", 0, 1),
            range("/app/grew", 0, 1).toBuilder().setFileSizeBytes(PAGE).build(),
            range("/app/vanished", 0, 1),
            bytes("/app/good", -1, 5),
            bytes("/app/good", 0, -5),
            bytes("/app/good", Long.MAX_VALUE, Long.MAX_VALUE),
            range("/app/good", 0, 1)));

    assertThat(refused).noneMatch(file -> file.opened);
    assertThat(count(ReclaimCounter.PROTECTED_BYTES)).isEqualTo(PAGE);
    assertThat(kernel.held).isZero();
  }

  private List<FakeKernel.File> protectFiles(int count) throws IOException {
    List<FakeKernel.File> files = new ArrayList<>();
    IntStream.range(0, count).forEach(i -> files.add(kernel.add("/app/" + i, 1)));
    start();
    execute(
        protect("a", files.stream().map(f -> range(f.realPath, 0, 1)).toArray(FileRange[]::new)));
    return files;
  }
}
