package dev.appflow.workbench.sim;

import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_LEARN;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_ALL;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_COLD;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PREFETCH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_REFRESH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_STOP;
import static dev.appflow.workbench.model.Units.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.SwapAdvice;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Swap advice to a process of 100 MiB, of which a hot launch touches 30: 20.4 of them each time.
 */
class SwapAdviserTest {
  private static final Catalog CATALOG = Catalog.builtIn(1);
  private static final double CHANCE = 9.6 / 79.6;

  private final DeviceModel.Builder model = Devices.load("6gb").toBuilder();
  private final AppBehaviour.Builder behaviour =
      CATALOG.behaviour().toBuilder().setHotFilePercent(0).setSystemFilePercent(0);
  private final Metrics metrics = new Metrics();
  private Device device;
  private AppProcess process;
  private InstalledApp other;

  private void boot() {
    model.getFrameworkBuilder().setCompactFrozenApps(false);
    model.getSwapBuilder().setInMibPerSecond(100);
    other = new InstalledApp(CATALOG.spec("Clock"), behaviour.build(), 4096);
    device =
        new Device(
            model.build(), event -> Decisions.getDefaultInstance(), id -> other, metrics, true);
    process =
        device.activities.moveToFront(
            new InstalledApp(CATALOG.spec("Gmail"), behaviour.build(), 4096));
    device.memory.allocate(process, 100L * MIB);
    device.activities.moveToFront(other);
  }

  private void advise(SwapAdvice advice, long mib) {
    device.swapAdviser.advise(
        AdviseSwap.newBuilder().setPid(process.pid).setAdvice(advice).setBytes(mib * MIB).build());
  }

  private void finish(SwapAdvice advice) {
    advise(advice, 100);
    device.clock.pass(2_000_000);
  }

  /** Returns its time in ms, of which 100 are CPU and 10 go to each MiB that is faulted in. */
  private double returnAndLeave(boolean prefetch) {
    long startUs = device.clock.nowUs();
    device.activities.moveToFront(process.app);
    if (prefetch) {
      advise(SWAP_ADVICE_PREFETCH, 0);
    }
    new Foreground(device, behaviour.build(), process).launchHot(0);
    double ms = (device.clock.nowUs() - startUs) / 1000.0;
    assertThat(process.pages.neededBytes()).isZero();
    advise(SWAP_ADVICE_LEARN, 0);
    finish(SWAP_ADVICE_STOP);
    device.activities.moveToFront(other);
    return ms;
  }

  private ProcessInfo info() {
    return device.activities.snapshot().getProcesses(0);
  }

  @Test
  void aPageOutTakesTimeAndWritesToFlash() {
    boot();

    advise(SWAP_ADVICE_PAGE_OUT_COLD, 60);
    device.clock.pass(100_000);
    assertThat(Units.mib(process.swappedBytes)).isCloseTo(30, within(4.0));
    device.clock.pass(1_000_000);

    assertThat(process.swappedBytes).isEqualTo(60L * MIB);
    assertThat(Units.mib(metrics.get(Count.FLASH_WRITTEN_BYTES))).isCloseTo(6, within(0.01));
  }

  @Test
  void aPageOutEndsWhenTheAppReturns() {
    boot();
    advise(SWAP_ADVICE_PAGE_OUT_COLD, 100);
    device.clock.pass(1000);
    long beforeBytes = process.swappedBytes;

    device.activities.moveToFront(process.app);
    device.clock.pass(1_000_000);

    assertThat(process.swappedBytes).isPositive().isEqualTo(beforeBytes);
  }

  @Test
  void theFirstReturnIsSlowAndTeachesItsChancePagesToo() {
    boot();
    finish(SWAP_ADVICE_PAGE_OUT_COLD);
    assertThat(info().hasHotBytes()).isFalse();

    assertThat(returnAndLeave(true)).isCloseTo(400, within(0.1));
    finish(SWAP_ADVICE_PAGE_OUT_COLD);

    assertThat(Units.mib(info().getHotBytes())).isCloseTo(30, within(0.01));
    assertThat(process.residentBytes).isEqualTo(info().getHotBytes());
    assertThat(returnAndLeave(true)).isCloseTo(100 + 700 * CHANCE, within(0.1));
  }

  @Test
  void trialsShedTheChancePagesAndKeepTheLaunchSet() {
    boot();
    for (int i = 0; i < 30; i++) {
      finish(SWAP_ADVICE_PAGE_OUT_COLD);
      returnAndLeave(true);
    }

    assertThat(process.pages.bytes(c -> c.inLaunchSet && c.listing == AnonPages.Listing.UNLISTED))
        .isZero();
    assertThat(Units.mib(process.pages.bytes(process.hot.and(c -> c.inLaunchSet))))
        .isCloseTo(20.4 * 8 / 9, within(0.1));
    assertThat(Units.mib(info().getHotBytes())).isLessThan(27);
  }

  @Test
  void whatTheKernelSwapsIsWatchedFromTheNextSnapshot() {
    boot();
    advise(SWAP_ADVICE_PAGE_OUT_COLD, 10);
    device.clock.pass(1_000_000);
    device.memory.swapOut(process, 40L * MIB);

    device.activities.sendSnapshot();
    returnAndLeave(true);

    assertThat(Units.mib(info().getHotBytes())).isCloseTo(15, within(0.01));
  }

  @Test
  void withoutPagemapNothingIsLearned() {
    model.getFrameworkBuilder().setPagemapReadable(false);
    boot();
    finish(SWAP_ADVICE_PAGE_OUT_COLD);
    returnAndLeave(true);
    finish(SWAP_ADVICE_PAGE_OUT_COLD);

    assertThat(info().hasHotBytes()).isFalse();
    assertThat(returnAndLeave(true)).isCloseTo(400, within(0.1));
  }

  @Test
  void whatIsLearnedOfRandomTouchesSavesNoMoreThanItsSize() {
    behaviour.setHotRepeatPercent(0);
    boot();
    finish(SWAP_ADVICE_PAGE_OUT_COLD);
    returnAndLeave(true);
    finish(SWAP_ADVICE_PAGE_OUT_COLD);

    assertThat(returnAndLeave(true)).isCloseTo(100 + 700 * 0.3, within(0.1));
  }

  @Test
  void aRuntimesRegionsAreSparedAtOnceAndRefreshedIfTheKernelTakesThem() {
    model.getFrameworkBuilder().setRuntimeGivesRegions(true);
    boot();
    finish(SWAP_ADVICE_PAGE_OUT_COLD);
    assertThat(Units.mib(process.residentBytes)).isCloseTo(20.4, within(0.01));

    device.memory.swapOut(process, 100L * MIB);
    advise(SWAP_ADVICE_REFRESH, 0);
    device.clock.pass(105_000);
    assertThat(process.residentBytes).isEqualTo(10L * MIB);
    device.clock.pass(1_000_000);

    assertThat(returnAndLeave(true)).isCloseTo(196, within(0.1));
  }

  @Test
  void aPrefetchSharesTheWorkWithTheLaunch() {
    model.getFrameworkBuilder().setRuntimeGivesRegions(true);
    boot();
    finish(SWAP_ADVICE_PAGE_OUT_ALL);
    assertThat(returnAndLeave(false)).isCloseTo(400, within(0.1));
    finish(SWAP_ADVICE_PAGE_OUT_ALL);

    // Two threads cannot bring 30 MiB back in less than 150 ms, nor the launch do without its CPU.
    assertThat(returnAndLeave(true)).isBetween(200.0, 330.0);
  }

  @Test
  void aRefreshWithoutRoomGivesUp() {
    model.getFrameworkBuilder().setRuntimeGivesRegions(true);
    model.setSystemFileMib(0).getSwapBuilder().setCapacityMib(100);
    model.getLmkdBuilder().setPsiPartialStallMs(1000);
    boot();
    finish(SWAP_ADVICE_PAGE_OUT_ALL);
    device.memory.allocate(
        device.activities.moveToFront(other), device.memory.freeBytes() - device.memory.minBytes);

    finish(SWAP_ADVICE_REFRESH);

    assertThat(process.residentBytes).isZero();
  }

  @Test
  void anyAdviceInAnyOrderConservesMemory() {
    boot();
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      advise(SwapAdvice.forNumber(random.nextInt(7)), random.nextInt(100));
      device.clock.pass(random.nextInt(200_000));
      if (i % 10 == 0) {
        assertThat(returnAndLeave(random.nextBoolean())).isBetween(99.9, 400.1);
      }
    }

    assertThat(process.pages.bytes(AnonPages.ANY)).isEqualTo(100L * MIB);
  }
}
