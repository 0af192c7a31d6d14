package dev.appflow.workbench.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Config;
import dev.appflow.workbench.history.UserHistory;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Script;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
  private static final List<Script> DAILY = Scenario.DAILY.scripts(1);

  private static Map<PolicyName, Metrics> run(
      DeviceModel device,
      Config config,
      List<Script> scripts,
      int threads,
      PolicyName... policies) {
    return new Replay(device, Catalog.builtIn(1), config)
        .run(scripts, List.of(policies), threads, () -> {});
  }

  private static Metrics stock(DeviceModel device, List<Script> scripts) {
    return run(device, Config.getDefaultInstance(), scripts, 2, PolicyName.STOCK)
        .get(PolicyName.STOCK);
  }

  private static double stockLaunchMs(DeviceModel.Builder device) {
    return stock(device.build(), DAILY).meanLaunchMs().orElseThrow();
  }

  @Test
  void eachSwapArmSetsTheDeviceUpForItself() {
    UserHistory.Builder history = UserHistory.builder("u");
    for (int i = 0; i < 12; i++) {
      history.add(i * 120_000L, List.of("Gmail", "Maps", "Clock").get(i % 3));
    }
    List<Script> scripts = List.of(Script.of(history.build()));
    Config plain = Config.getDefaultInstance();
    Config.Builder guiding = Config.newBuilder();
    guiding.getSwapBuilder().setEnabled(true);
    DeviceModel compacting = Devices.load("8gb");
    DeviceModel.Builder lazy = compacting.toBuilder();
    lazy.getFrameworkBuilder().setCompactFrozenApps(false);

    Map<PolicyName, Metrics> on = run(compacting, plain, scripts, 2, PolicyName.values());
    Map<PolicyName, Metrics> off = run(lazy.build(), plain, scripts, 1, PolicyName.values());

    on.forEach(
        (policy, metrics) ->
            assertThat(metrics.equals(off.get(policy)))
                .as("%s is the same on both", policy)
                .isEqualTo(policy.isSwapArm(plain)));
    assertThat(on.get(PolicyName.PAGE_OUT_ALL)).isEqualTo(on.get(PolicyName.STOCK));
    assertThat(off.get(PolicyName.LRU_SWAP)).isEqualTo(off.get(PolicyName.STOCK));
    assertThat(run(compacting, guiding.build(), scripts, 1, PolicyName.APPFLOW).values())
        .containsExactly(on.get(PolicyName.APPFLOW_GUIDED_SWAP));
    assertThat(on.get(PolicyName.GUIDED_SWAP).get(Count.SWAPPED_OUT_BYTES)).isPositive();
    assertThat(on.get(PolicyName.GUIDED_SWAP).hotLaunchMs().orElseThrow())
        .isLessThan(on.get(PolicyName.PAGE_OUT_ALL).hotLaunchMs().orElseThrow());
  }

  @Test
  void moreRamDoesNotSlowStock() {
    List<Double> launchMs = new ArrayList<>();
    for (String preset : Devices.PRESETS) {
      launchMs.add(stockLaunchMs(Devices.load(preset).toBuilder()));
    }
    launchMs.add(stockLaunchMs(Devices.load("8gb").toBuilder().setRamMib(12_000)));

    assertThat(launchMs).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
  }

  @Test
  void fasterStorageDoesNotSlowStock() {
    List<Double> launchMs = new ArrayList<>();
    for (double speed : new double[] {0.25, 0.5, 1, 2, 4}) {
      DeviceModel.Builder device = Devices.load("6gb").toBuilder();
      device
          .getStorageBuilder()
          .setRequestCostUs((int) (device.getStorage().getRequestCostUs() / speed));
      device
          .getStorageBuilder()
          .getTransferRatesBuilderList()
          .forEach(rate -> rate.setBytesPerSecond((long) (rate.getBytesPerSecond() * speed)));
      launchMs.add(stockLaunchMs(device));
    }

    assertThat(launchMs).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
  }

  @Test
  void appflowWithEveryPartOffEqualsStock() {
    Config.Builder off = Config.newBuilder();
    off.getPreloadBuilder().setEnabled(false);
    off.getReclaimBuilder().setEnabled(false);
    off.getKillBuilder().setEnabled(false);

    Map<PolicyName, Metrics> results =
        run(Devices.load("6gb"), off.build(), DAILY, 2, PolicyName.STOCK, PolicyName.APPFLOW);

    assertThat(results.get(PolicyName.APPFLOW)).isEqualTo(results.get(PolicyName.STOCK));
    assertThat(results.get(PolicyName.STOCK).directReclaims()).isPositive();
  }

  @Test
  void resultsMergeAndDoNotDependOnThreads() {
    DeviceModel device = Devices.load("4gb");
    Metrics apart = new Metrics();
    for (Script script : DAILY) {
      apart =
          apart.plus(
              run(device, Config.getDefaultInstance(), List.of(script), 1, PolicyName.APPFLOW)
                  .get(PolicyName.APPFLOW));
    }

    assertThat(
            run(device, Config.getDefaultInstance(), DAILY, 4, PolicyName.APPFLOW)
                .get(PolicyName.APPFLOW))
        .isEqualTo(apart);
  }

  @ParameterizedTest
  @CsvSource({
    "LOW,40,40",
    "MEDIUM,40,40",
    "HIGH,40,40",
    "IGNITION,25,25",
    "MULTITASKING,85,0",
    "LLM,55,5"
  })
  void aScenarioMeasuresOnlyItsOwnLaunches(
      Scenario scenario, long launches, long coldWithAmpleRam) {
    Metrics metrics =
        stock(Devices.load("8gb").toBuilder().setRamMib(32_000).build(), scenario.scripts(1));

    assertThat(metrics.get(Count.LAUNCHES)).isEqualTo(launches);
    assertThat(metrics.get(Count.COLD_LAUNCHES)).isEqualTo(coldWithAmpleRam);
  }
}
