package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FreeTargetTest extends LoopFixture {
  @ParameterizedTest
  @EnumSource(BackEnd.class)
  void isReachedInSmallBatchesAndNoFurther(BackEnd backEnd) throws IOException {
    kernel.loadModule();
    start(kernel.builder().backEnd(backEnd));

    execute(mode(FILE_ONLY, 220 * MIB));

    assertThat(kernel.reclaims).containsExactly(8 * MIB, 8 * MIB, 4 * MIB);
    kernel.memory.setFreeBytes(217 * MIB);
    pass(ReclaimLoop.FAST_POLL_MS);
    assertThat(kernel.memory.getFreeBytes()).isEqualTo(220 * MIB);
  }

  @Test
  void pollsFastOnlyInAModeOrSoonAfterBeingShort() throws IOException {
    start();
    execute(mode(STANDARD, 100 * MIB));
    assertThat(dueMs - kernel.nowMs).isEqualTo(ReclaimLoop.SLOW_POLL_MS);
    execute(mode(STANDARD, 210 * MIB));
    assertThat(dueMs - kernel.nowMs).isEqualTo(ReclaimLoop.FAST_POLL_MS);
    pass(ReclaimLoop.RECENTLY_SHORT_MS);
    assertThat(dueMs - kernel.nowMs).isEqualTo(ReclaimLoop.SLOW_POLL_MS);
    execute(mode(FILE_ONLY, 100 * MIB));
    assertThat(dueMs - kernel.nowMs).isEqualTo(ReclaimLoop.FAST_POLL_MS);
    pass(LEASE_MS);
    assertThat(dueMs).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void backsOffWhileTheKernelMakesNoProgress() throws IOException {
    kernel.reclaimErrno = RefusedException.EAGAIN;
    start();
    execute(mode(FILE_ONLY, 220 * MIB));
    pass(10_000);
    assertThat(kernel.reclaims).hasSize(8);
    assertThat(tally.findings()).isEmpty();

    kernel.reclaimErrno = 0;
    pass(BackgroundReclaim.MAX_BACKOFF_MS);
    assertThat(kernel.memory.getFreeBytes()).isEqualTo(220 * MIB);
  }

  @Test
  void neverTakesTheLastFilePages() throws IOException {
    start();
    execute(mode(FILE_ONLY, 900 * MIB));

    assertThat(kernel.memory.getFileBytes()).isBetween(51 * MIB, 53 * MIB);
  }
}
