package dev.appflow.workbench.sim;

import static dev.appflow.workbench.model.Units.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Decisions;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Protect;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.SetReclaimMode;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.FileLayout;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each decision, and each of lmkd's triggers, does to a device that is set up by hand. */
class MechanismsTest {
  private static final Catalog CATALOG = Catalog.builtIn(1);

  private final DeviceModel.Builder model = Devices.load("6gb").toBuilder();
  private final Metrics metrics = new Metrics();
  private final InstalledApp gmail = app("Gmail");
  private Device device;
  private AppProcess oldest;

  private static InstalledApp app(String name) {
    return new InstalledApp(CATALOG.spec(name), CATALOG.behaviour(), 4096);
  }

  /** Boots with three apps, the oldest of them cached and this large. */
  private void boot(long oldestMib) {
    model.getFrameworkBuilder().setCompactFrozenApps(false);
    device =
        new Device(
            model.build(), event -> Decisions.getDefaultInstance(), id -> gmail, metrics, true);
    oldest = device.activities.moveToFront(app("Maps"));
    device.memory.allocate(oldest, oldestMib * MIB);
    device.activities.moveToFront(app("Clock"));
    device.activities.moveToFront(app("Phone"));
  }

  private List<Chunk> fillCache(long leaveFreeMib) {
    List<Chunk> chunks = new ArrayList<>();
    while (device.memory.freeBytes() > leaveFreeMib * MIB) {
      Chunk chunk = new Chunk(1, MIB);
      device.memory.cache(chunk);
      chunks.add(chunk);
    }
    return chunks;
  }

  private void reclaimTo(ReclaimMode mode, long freeMib) {
    device.reclaimer.setMode(
        SetReclaimMode.newBuilder()
            .setMode(mode)
            .setFreeTargetBytes(freeMib * MIB)
            .setLeaseMs(5000)
            .build());
    device.clock.pass(4_000_000);
  }

  private RangeList gmailsFiles() {
    RangeList.Builder ranges = RangeList.newBuilder();
    FileLayout.of(gmail.spec, CATALOG.behaviour())
        .forEach(piece -> ranges.addAllRanges(piece.ranges()));
    return ranges.build();
  }

  private void preloadGmail(PreloadPhase phase) {
    device.preloader.preload(
        gmail,
        Preload.newBuilder().setPhase(phase).setRanges(gmailsFiles()).setBlockBytes(MIB).build());
    device.clock.pass(1_000_000);
  }

  private void churnCache() {
    fillCache(400);
    reclaimTo(ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST, 1400);
  }

  @ParameterizedTest
  @CsvSource({
    "RECLAIM_MODE_EFFICIENCY_FIRST,0",
    "RECLAIM_MODE_STANDARD,50",
    "RECLAIM_MODE_REBALANCING,100"
  })
  void eachModeTakesItsShareOfAnonymousPages(ReclaimMode mode, long anonPercent) {
    boot(1500);
    fillCache(300);
    long fileBefore = device.memory.cache.bytes();

    reclaimTo(mode, 600);

    double fileBytes = (double) (fileBefore - device.memory.cache.bytes());
    assertThat(Math.round(100 * oldest.swappedBytes / (oldest.swappedBytes + fileBytes)))
        .isEqualTo(anonPercent);
    assertThat(device.memory.freeBytes() / MIB).isEqualTo(600);
    assertThat(device.stalls.totalUs()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"60000,true", "500,false"})
  void protectedPagesOutlastReclaimWhileTheLeaseRuns(long leaseMs, boolean kept) {
    boot(0);
    device.preloader.protect(
        gmail, Protect.newBuilder().setRanges(gmailsFiles()).setLeaseMs(leaseMs).build());
    preloadGmail(PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH);

    churnCache();

    assertThat(gmail.resolve(gmailsFiles())).isNotEmpty().allMatch(chunk -> chunk.cached() == kept);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStreamStallsOnlyOnPagesThatWereActive(boolean wereActive) {
    model.setSystemFileMib(0);
    boot(1500);
    preloadGmail(PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH);
    for (int use = 0; wereActive && use < 2; use++) {
      gmail.resolve(gmailsFiles()).forEach(device.memory.cache::use);
    }
    while (device.memory.cache.bytes() > 0) {
      device.memory.evictOne(device.clock.nowUs());
    }

    preloadGmail(PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH);

    assertThat(device.stalls.totalUs() > 0).isEqualTo(wereActive);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void touchedPagesOutlastPagesReadOnce(boolean touched) {
    boot(0);
    preloadGmail(PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH);
    if (touched) {
      device.preloader.touch(gmail);
      device.clock.pass(1000);
    }

    churnCache();

    assertThat(gmail.resolve(gmailsFiles()))
        .isNotEmpty()
        .allMatch(chunk -> chunk.cached() == touched);
  }

  /** Returns lmkd's kills on a PSI event that finds reclaim at work and this much free. */
  private long killsOnStall(long freeMib) {
    fillCache(freeMib);
    device.reclaimer.reclaimDirectly();
    device.stalls.add(200_000);
    device.clock.pass(1);
    return metrics.get(Count.LMKD_KILLS);
  }

  @ParameterizedTest
  @CsvSource({
    "true,0,170,1",
    "true,0,200,0",
    "false,0,170,0",
    "false,1900,170,1",
    "false,1900,200,0"
  })
  void lmkdKillsUnderTheLowWatermarkForLowMemoryOrLowSwap(
      boolean killOnLowMemory, long swappedMib, long freeMib, long kills) {
    model.getLmkdBuilder().setKillOnLowMemory(killOnLowMemory);
    boot(2500);
    device.memory.swapOut(oldest, swappedMib * MIB);

    assertThat(killsOnStall(freeMib)).isEqualTo(kills);
    assertThat(oldest.alive).isEqualTo(kills == 0);
  }

  @ParameterizedTest
  @CsvSource({"300,0", "400,1"})
  void lmkdKillsWhenMoreRefaultsInASecondThanTheCacheHeld(int refaultedMib, long kills) {
    boot(2500);
    Chunk chunk = new Chunk(1, MIB);
    for (int i = 0; i <= refaultedMib; i++) {
      device.memory.cache(chunk);
      while (chunk.cached()) {
        device.memory.evictOne(0);
      }
    }

    assertThat(killsOnStall(300)).isEqualTo(kills);
  }

  @ParameterizedTest
  @CsvSource({"2500,1,0", "3500,1,1", "2500,8,1", "3500,0.25,0"})
  void minfreeKillsOnlyOnceTheCacheIsBelowAScaledLevelToo(
      long oldestMib, double scale, long kills) {
    model.setSystemFileMib(0).getLmkdBuilder().setUseMinfreeLevels(true).setMinfreeScale(scale);
    boot(oldestMib);

    assertThat(killsOnStall(170)).isEqualTo(kills);
  }

  @Test
  void lmkdSleepsThroughLowMemoryWithoutAStall() {
    boot(2500);
    fillCache(170);
    device.reclaimer.reclaimDirectly();

    device.clock.pass(5_000_000);

    assertThat(oldest.alive).isTrue();
  }
}
