package dev.appflow.reclaim;

import static dev.appflow.proto.ReasonCode.REASON_CODE_ALLOCATION_BURST;
import static dev.appflow.proto.ReasonCode.REASON_CODE_FILE_PAGES_EXHAUSTED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_KEEP_HEADROOM;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_WILL_NOT_FIT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_PRESSURE_SUBSIDED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_REBALANCED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_STALLING;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_FULL;
import static dev.appflow.proto.ReasonCode.REASON_CODE_THRASHING;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_REBALANCING;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_STANDARD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.ReclaimMode;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReclaimControllerTest {
  private static final long MIB = 1 << 20;
  private static final int THRESHOLD_PAGES = 12_800;
  private static final AppId GAME = AppIds.of(0, "game");

  private final MemoryMonitor monitor = new MemoryMonitor(Config.getDefaultInstance());
  private final ReclaimController controller = new ReclaimController(Config.getDefaultInstance());
  private final MemorySample.Builder memory =
      MemorySample.newBuilder()
          .setFreeBytes(400 * MIB)
          .setFileBytes(1500 * MIB)
          .setAnonBytes(1500 * MIB)
          .setSwapTotalBytes(2000 * MIB)
          .setSwapFreeBytes(1000 * MIB)
          .setHighWatermarkBytes(200 * MIB)
          .setAllocatedPages(0)
          .setRefaultedPages(0)
          .setStallUs(0);
  private final List<Decision> decisions = new ArrayList<>();
  private MemoryState state;
  private long nowMs;

  @BeforeEach
  void firstSample() {
    sample(0);
  }

  private void sample(long allocatedPages) {
    nowMs += 100;
    memory.setAllocatedPages(memory.getAllocatedPages() + allocatedPages);
    state = monitor.read(nowMs, memory.build());
    decide();
  }

  private void idle(int samples) {
    for (int i = 0; i < samples; i++) {
      sample(0);
    }
  }

  private void decide() {
    controller.decide(nowMs, state).ifPresent(decisions::add);
  }

  private Decision last() {
    return decisions.get(decisions.size() - 1);
  }

  private void assertMode(ReclaimMode mode, ReasonCode why) {
    assertThat(last().getSetReclaimMode().getMode()).isEqualTo(mode);
    assertThat(last().getReason().getCode()).isEqualTo(why);
  }

  @Test
  void aBurstBeginsJustAboveThePapersRate() {
    sample(THRESHOLD_PAGES);
    assertMode(RECLAIM_MODE_STANDARD, REASON_CODE_KEEP_HEADROOM);

    sample(THRESHOLD_PAGES + 1);
    assertMode(RECLAIM_MODE_EFFICIENCY_FIRST, REASON_CODE_ALLOCATION_BURST);
  }

  @Test
  void fastAllocationWithPlentyFreeIsNoBurst() {
    memory.setFreeBytes(512 * MIB);
    sample(10 * THRESHOLD_PAGES);

    assertThat(controller.underPressure()).isFalse();
  }

  @Test
  void goesThroughRebalancingBackToStandard() {
    sample(20_000);
    memory.setFileBytes(1000 * MIB);
    idle(2);
    assertMode(RECLAIM_MODE_EFFICIENCY_FIRST, REASON_CODE_ALLOCATION_BURST);

    idle(1);
    assertMode(RECLAIM_MODE_REBALANCING, REASON_CODE_PRESSURE_SUBSIDED);
    idle(10);
    assertMode(RECLAIM_MODE_REBALANCING, REASON_CODE_PRESSURE_SUBSIDED);

    memory.setFileBytes(1500 * MIB);
    idle(1);
    assertMode(RECLAIM_MODE_STANDARD, REASON_CODE_REBALANCED);
  }

  @Test
  void rebalancingEndsInTimeEvenIfTheCacheStaysSmall() {
    sample(20_000);
    memory.setFileBytes(1000 * MIB);
    idle(53);

    assertMode(RECLAIM_MODE_STANDARD, REASON_CODE_REBALANCED);
  }

  @Test
  void aRateThatHoversAroundTheThresholdChangesTheModeOnce() {
    decisions.clear();
    for (int i = 0; i < 50; i++) {
      sample(i % 10 == 0 ? THRESHOLD_PAGES + 100 : THRESHOLD_PAGES - 100);
    }

    assertThat(decisions).hasSize(1);
  }

  @Test
  void leavesFileOnlyReclaimWhenFilePagesRunOutAndWaitsForAMargin() {
    sample(20_000);
    memory.setFileBytes(512 * MIB);
    sample(20_000);
    assertMode(RECLAIM_MODE_REBALANCING, REASON_CODE_FILE_PAGES_EXHAUSTED);

    memory.setFileBytes(630 * MIB);
    sample(20_000);
    assertMode(RECLAIM_MODE_REBALANCING, REASON_CODE_FILE_PAGES_EXHAUSTED);

    memory.setFileBytes(650 * MIB);
    sample(20_000);
    assertMode(RECLAIM_MODE_EFFICIENCY_FIRST, REASON_CODE_ALLOCATION_BURST);
  }

  @Test
  void leavesRebalancingWhenSwapRunsOut() {
    memory.setFileBytes(300 * MIB);
    sample(20_000);
    memory.setSwapFreeBytes(100 * MIB);
    sample(20_000);

    assertMode(RECLAIM_MODE_STANDARD, REASON_CODE_SWAP_FULL);
  }

  @Test
  void neverRebalancesWithoutSwap() {
    memory.setSwapTotalBytes(0).setSwapFreeBytes(0);
    sample(20_000);
    idle(3);

    assertMode(RECLAIM_MODE_STANDARD, REASON_CODE_PRESSURE_SUBSIDED);
  }

  @Test
  void aLaunchThatWillNotFitArmsTheModeUntilItEnds() {
    controller.launchStarted(GAME, 201 * MIB);
    decide();
    idle(20);
    assertMode(RECLAIM_MODE_EFFICIENCY_FIRST, REASON_CODE_LAUNCH_WILL_NOT_FIT);

    controller.launchEnded(GAME);
    idle(3);
    assertThat(controller.underPressure()).isFalse();
  }

  @Test
  void aLaunchThatFitsDoesNotArmItAsItAllocates() {
    controller.launchStarted(GAME, 200 * MIB);
    decide();
    memory.setFreeBytes(360 * MIB);
    sample(10_240);

    assertThat(controller.underPressure()).isFalse();
  }

  @Test
  void stallsAloneArePressure() {
    memory.setFreeBytes(900 * MIB).setStallUs(20_000);
    sample(0);

    assertMode(RECLAIM_MODE_EFFICIENCY_FIRST, REASON_CODE_STALLING);
  }

  @Test
  void refaultsWithoutStallsAreThrashingOnlyWhereThereIsNoPsi() {
    memory.setRefaultedPages(50_000);
    sample(0);
    assertThat(state.thrashing()).isFalse();

    memory.clearStallUs().setRefaultedPages(100_000);
    sample(0);
    assertMode(RECLAIM_MODE_REBALANCING, REASON_CODE_THRASHING);
  }

  @Test
  void headroomIsNotTakenFromTheFileReserve() {
    assertThat(last().getSetReclaimMode().getFreeTargetBytes()).isEqualTo((200 + 256) * MIB);

    memory
        .setFreeBytes(200 * MIB)
        .setFileBytes(600 * MIB)
        .setAnonBytes(2600 * MIB)
        .setSwapFreeBytes(0);
    idle(1);
    assertThat(last().getSetReclaimMode().getFreeTargetBytes()).isZero();
  }

  @Test
  void aLeaseIsRenewedBeforeItLapsesButNotOnOldSamples() {
    long leaseEndsMs = nowMs + last().getSetReclaimMode().getLeaseMs();
    nowMs = controller.wakeAtMs();
    decide();
    assertThat(nowMs).isLessThan(leaseEndsMs);
    assertThat(decisions).hasSize(2);

    nowMs = controller.wakeAtMs();
    decide();
    assertThat(last().getSetReclaimMode().getFreeTargetBytes()).isZero();
    assertThat(controller.wakeAtMs()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aBurstEndsWhenSamplesStop() {
    sample(20_000);
    while (controller.wakeAtMs() != Long.MAX_VALUE && nowMs < 100_000) {
      nowMs = controller.wakeAtMs();
      decide();
    }

    assertThat(last().getSetReclaimMode().getMode()).isEqualTo(RECLAIM_MODE_STANDARD);
    assertThat(controller.wakeAtMs()).isEqualTo(Long.MAX_VALUE);
  }
}
