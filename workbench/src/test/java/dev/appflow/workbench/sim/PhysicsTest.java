package dev.appflow.workbench.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.TextFormat;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decisions;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.replay.Scenario;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each mechanism of the model, on a script small enough to reason about. */
class PhysicsTest {
  private static final Catalog CATALOG = Catalog.builtIn(1);

  private static DeviceModel device(String changes) {
    DeviceModel.Builder device = Devices.load("6gb").toBuilder();
    try {
      TextFormat.merge(changes, device);
    } catch (TextFormat.ParseException e) {
      throw new AssertionError(e);
    }
    return device.build();
  }

  /** Opens the apps two minutes apart, and measures the last launch. */
  private static Script lastOf(String... apps) {
    UserHistory.Builder history = UserHistory.builder("u");
    for (int i = 0; i < apps.length; i++) {
      history.add(i * 120_000L, apps[i]);
    }
    return new Script(history.build(), unused -> false, i -> i == apps.length - 1);
  }

  private static Metrics run(DeviceModel device, PolicyName policy, Script script) {
    Config config = Config.newBuilder().setPlatform(Devices.platform(device)).build();
    return Simulation.runAudited(
        policy.setUp(device, config), CATALOG, policy.create(config), script);
  }

  private static Metrics stock(String changes, Script script) {
    return run(device(changes), PolicyName.STOCK, script);
  }

  private static Script busyMorning() {
    UserHistory day = Scenario.DAILY.scripts(1).get(0).history();
    UserHistory.Builder morning = UserHistory.builder("u");
    for (int i = 0; i < 80; i++) {
      morning.add(day.timeMs(i), i % 20 == 19 ? "Gemma" : day.app(i));
    }
    return Script.of(morning.build());
  }

  @ParameterizedTest
  @EnumSource
  void memoryIsConservedAfterEveryStep(PolicyName policy) {
    Metrics metrics = run(Devices.load("4gb"), policy, busyMorning());

    assertThat(metrics.kills()).isPositive();
    assertThat(metrics.get(Count.SWAPPED_OUT_BYTES) > 0).isEqualTo(policy != PolicyName.NO_SWAP);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "swap { capacity_mib: 0 }",
        "swap { capacity_mib: 20000 flash_percent: 100 }",
        "page_size_bytes: 16384",
        "lmkd { use_minfree_levels: true }",
        "ram_mib: 2240",
        "ram_mib: 4000 system_file_mib: 0 framework { previous_app_ms: 0 cached_activity_limit: 1 }"
      })
  void memoryIsConservedOnUnusualDevices(String changes) {
    assertThat(run(device(changes), PolicyName.APPFLOW, busyMorning()).get(Count.LAUNCHES))
        .isEqualTo(80);
  }

  @Test
  void theAuditFindsALostByte() {
    Memory memory = new Memory(device(""));
    AppProcess process =
        new AppProcess(
            new InstalledApp(CATALOG.spec("Gmail"), CATALOG.behaviour(), 4096), 1, 0, device(""));
    memory.allocate(process, 4096);
    memory.audit(List.of(process));

    process.residentBytes--;

    assertThatThrownBy(() -> memory.audit(List.of(process))).hasMessageContaining("not conserved");
  }

  @Test
  void withoutPreloadingALaunchIsItsCpuTimePlusItsReads() {
    DeviceModel.Builder device =
        device("storage { request_cost_us: 0 bytes_per_second: 100000000 }").toBuilder();
    device.getStorageBuilder().clearTransferRates();

    Metrics metrics = run(device.build(), PolicyName.STOCK, lastOf("TikTok"));

    long readBytes = metrics.get(Count.READ_BYTES);
    assertThat(readBytes).isCloseTo(Units.bytes(434), withinPercentage(5));
    assertThat(metrics.get(Count.LAUNCH_US))
        .isCloseTo(600_000 + readBytes / 100, withinPercentage(0.01));
  }

  @Test
  void aPreloadOverlapsReadsWithCpuTimeButBeatsNeither() {
    Script script = new Script(lastOf("TikTok", "TikTok").history(), i -> true, i -> i == 1);

    Metrics metrics = run(device(""), PolicyName.PREFETCH_ONLY, script);

    assertThat(metrics.get(Count.LAUNCH_US))
        .isGreaterThan(600_000)
        .isGreaterThan(metrics.get(Count.READ_BYTES) / 1200)
        .isLessThan(stock("", script).get(Count.LAUNCH_US) / 2);
  }

  @Test
  void thePageCacheOutlivesAProcessUntilOtherReadsPushItOut() {
    String limit = "framework { cached_activity_limit: 1 }";

    Metrics soon = stock(limit, lastOf("Gmail", "Clock", "Phone", "Gmail"));
    Metrics later = stock(limit, lastOf("Gmail", "Clock", "Phone", "Gemma", "Qwen2.5", "Gmail"));

    assertThat(soon.get(Count.COLD_LAUNCHES)).isEqualTo(1);
    assertThat(soon.get(Count.READ_BYTES)).isLessThan(Units.bytes(10));
    assertThat(later.get(Count.READ_BYTES)).isGreaterThan(Units.bytes(63 / 2.0));
  }

  @Test
  void aHotLaunchPaysToSwapIn() {
    Script script = lastOf("TikTok", "Clock", "TikTok");

    assertThat(stock("framework { compact_frozen_apps: false }", script).get(Count.LAUNCH_US))
        .isEqualTo(100_000);
    // 30% of at least 616 MiB, at 600 MiB a second.
    assertThat(stock("", script).get(Count.LAUNCH_US)).isBetween(408_000L, 450_000L);
  }

  @Test
  void swapWritesDelayReads() {
    String tight =
        "ram_mib: 4000 framework { compact_frozen_apps: false } lmkd { kill_on_low_memory: false } ";
    Script script = lastOf("Roblox", "Snow", "TikTok");

    assertThat(
            stock(tight + "swap { flash_percent: 50 flash_write_mib_per_second: 50 }", script)
                .get(Count.LAUNCH_US))
        .isGreaterThan(stock(tight + "swap { flash_percent: 50 }", script).get(Count.LAUNCH_US));
  }

  @Test
  void appsGrowByThirtyToFiftyPercentAndARestartResetsThem() {
    List<Long> sizes = new ArrayList<>();
    Policy observer =
        event -> {
          event.getProcessSnapshot().getProcessesList().stream()
              .filter(process -> process.getApp().getPackageName().equals("Gmail"))
              .forEach(process -> sizes.add(process.getAnonBytes() + process.getSwapBytes()));
          return Decisions.getDefaultInstance();
        };
    List<String> apps = new ArrayList<>(List.of("Gmail"));
    for (int i = 0; i < 20; i++) {
      apps.add("Clock");
    }
    apps.addAll(List.of("Phone", "Notes", "Gmail"));

    Simulation.runAudited(
        device("framework { cached_activity_limit: 1 }"),
        CATALOG,
        observer,
        lastOf(apps.toArray(String[]::new)));

    assertThat(sizes).startsWith(Units.bytes(144)).endsWith(Units.bytes(144));
    assertThat(sizes.get(sizes.size() - 2))
        .isBetween(Units.bytes(144 * 1.3), Units.bytes(144 * 1.5));
  }

  @Test
  void anAppLargerThanTheDeviceFailsToLaunch() {
    Metrics metrics = stock("ram_mib: 2240", lastOf("Roblox"));

    assertThat(metrics.get(Count.FAILED_LAUNCHES)).isEqualTo(1);
    assertThat(metrics.meanLaunchMs()).isEmpty();
  }

  @Test
  void asyncReadaheadHidesPartOfTheCpuTime() {
    long savedUs =
        stock("", lastOf("TikTok")).get(Count.LAUNCH_US)
            - stock("kernel { async_readahead: true }", lastOf("TikTok")).get(Count.LAUNCH_US);

    assertThat(savedUs).isBetween(200_000L, 600_000L);
  }

  @Test
  void reclaimOnlyKeepsAPoolFreeAndSoReclaimsLessDirectly() {
    Script fortnight = Scenario.DAILY.scripts(1).get(0);
    Policy reclaimOnly = PolicyName.RECLAIM_ONLY.create(Config.getDefaultInstance());
    Policy stock = PolicyName.STOCK.create(Config.getDefaultInstance());

    assertThat(
            Simulation.run(device(""), CATALOG, reclaimOnly, fortnight, () -> {}).directReclaims())
        .isLessThan(
            Simulation.run(device(""), CATALOG, stock, fortnight, () -> {}).directReclaims());
  }
}
