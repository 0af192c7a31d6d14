package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.MIB;
import static dev.appflow.kernel.reclaim.FakeKernel.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.FileRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModuleBackEndTest extends LoopFixture {
  @BeforeEach
  void load() throws IOException {
    kernel.loadModule();
    start();
  }

  @Test
  void clearsLeftoversThenLeasesModesAndLeavesSwappinessAlone() throws IOException {
    execute(mode(FILE_ONLY, 0));
    execute(mode(FILE_ONLY, 0));
    execute(mode(REBALANCING, 0));
    assertThat(kernel.swappiness()).isEqualTo(60);
    execute(mode(STANDARD, 0));

    assertThat(kernel.commands)
        .containsExactly(
            "mode standard 1",
            "release all",
            "mode file-only 30000",
            "mode file-only 30000",
            "mode rebalancing 30000",
            "mode standard 1");
    assertThat(count(ReclaimCounter.MODE_CHANGES)).isEqualTo(3);
    assertThat(count(ReclaimCounter.POLLS)).isZero();
    assertThat(dueMs).isEqualTo(Long.MAX_VALUE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 500})
  void protectsEveryRangeInOrderInBatchesThatFitAWrite(int fileCount) throws IOException {
    long far = 1_000_000_000_000_000_000L;
    List<FileRange> ranges = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      String path = "/app/" + i % fileCount;
      kernel.add(path, 0).sizeBytes = 2 * far;
      ranges.add(bytes(path, far + i, 10));
      expected.add(path + " " + (far + i) + "+10");
    }

    execute(protect("a", ranges.toArray(FileRange[]::new)));

    assertThat(kernel.protectedRanges()).isEqualTo(expected);
    assertThat(kernel.commands).hasSizeLessThan(70);
    assertThat(kernel.held).isZero();
  }

  @Test
  void aModeOvertakesALongProtectionWhoseLeaseDoesNotGrow() throws IOException {
    kernel.add("/app/a", 1000);
    stepOnce(
        protect(
            "a",
            IntStream.range(0, 999)
                .mapToObj(i -> range("/app/a", i, 1))
                .toArray(FileRange[]::new)));
    kernel.nowMs += 500;
    stepOnce(mode(FILE_ONLY, 0));

    assertThat(kernel.commands)
        .endsWith("protect 1 30000", "mode file-only 30000", "protect 1 29500");
  }

  @Test
  void protectsTheStartOfWhatExceedsTheCap() throws IOException {
    kernel.moduleCapBytes = 10L * PAGE;
    kernel.loadModule();
    kernel.add("/app/a", 100);

    execute(protect("other", range("/app/a", 90, 2)));
    execute(
        protect(
            "a",
            range("/app/a", 0, 5),
            bytes("/app/a", 20 * PAGE + 7, MIB),
            range("/app/a", 9, 1)));

    assertThat(kernel.sets.get("2"))
        .containsExactly(
            "/app/a 0+" + 5 * PAGE, "/app/a " + (20 * PAGE + 7) + "+" + (3 * PAGE - 7));
    assertThat(count(ReclaimCounter.PROTECTED_BYTES)).isEqualTo(10L * PAGE);
    assertThat(count(ReclaimCounter.CAPPED_PROTECTIONS)).isOne();
  }

  @Test
  void aFileThatTheModuleRefusesDoesNotCostTheRest() throws IOException {
    kernel.add("/app/odd", 1).moduleTakesIt = false;
    kernel.add("/app/a", 1);

    execute(protect("a", range("/app/odd", 0, 1), bytes("/app/a", 0, Long.MAX_VALUE)));

    assertThat(kernel.protectedRanges()).containsExactly("/app/a 0+" + PAGE);
    assertThat(count(ReclaimCounter.SKIPPED_RANGES)).isOne();
  }

  @Test
  void aProtectionEndsWhenReplacedReleasedExpiredOrStopped() throws IOException {
    kernel.add("/app/a", 9);
    execute(protect("a", bytes("/app/a", 0, 1)), protect("b", bytes("/app/a", 0, 2)));
    execute(protect("a", bytes("/app/a", 0, 3)));
    execute(release("b"), release("unknown"));
    assertThat(kernel.protectedRanges()).containsExactly("/app/a 0+3");
    pass(LEASE_MS);
    assertThat(kernel.sets).isEmpty();

    execute(mode(FILE_ONLY, 0), protect("a", bytes("/app/a", 0, 1)));
    stop();
    assertThat(kernel.commands).endsWith("mode standard 1", "release all");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void withoutModesSwappinessStandsInAndTheModuleStillProtects(boolean fromStart)
      throws IOException {
    kernel.loadModule("standard");
    if (fromStart) {
      start();
      assertThat(loop.choice().missing()).singleElement().asString().contains("no modes");
    }
    kernel.add("/app/a", 1);

    execute(mode(FILE_ONLY, 0), protect("a", range("/app/a", 0, 1)));
    assertThat(kernel.swappiness()).isOne();

    kernel.memory.setFileBytes(0).setFreeBytes(0);
    pass(100);
    assertThat(kernel.swappiness()).isEqualTo(60);
    assertThat(kernel.protectedRanges()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whenTheModuleIsUnloadedStockTakesOverItsLeases(boolean foundByAWrite) throws IOException {
    FakeKernel.File file = kernel.add("/app/a", 4);
    file.cached.set(0, 4);
    execute(mode(FILE_ONLY, 0), protect("a", range("/app/a", 0, 4)));

    kernel.unloadModule();
    if (foundByAWrite) {
      execute(mode(FILE_ONLY, 0));
    } else {
      pass(ReclaimLoop.SLOW_POLL_MS);
    }

    assertThat(loop.choice().backEnd()).isEqualTo(BackEnd.STOCK);
    assertThat(kernel.swappiness()).isOne();
    assertThat(file.locked).isEqualTo(pages(0, 4));
    stop();
    assertThat(kernel.swappiness()).isEqualTo(60);
    assertThat(kernel.locks).isZero();
  }
}
