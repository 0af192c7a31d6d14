package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.UsageText;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.sim.ColdPenalties;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** How captures become the device and the apps of a simulation. */
class CapturedSettingTest {
  private static final String MEMINFO =
      """
      Total PSS by OOM adjustment:
          614,400K: System                                  (  102,400K in swap)
              614,400K: system (pid 100)                    (  102,400K in swap)
          204,800K: Foreground                              (        0K in swap)
              204,800K: org.unplayed (pid 150 / activities) (        0K in swap)
           51,200K: Visible                                 (        0K in swap)
               51,200K: org.nav:voice (pid 210)             (        0K in swap)
          378,880K: Cached                                  (  256,000K in swap)
              358,400K: org.nav (pid 200 / activities)      (  256,000K in swap)
               20,480K: org.radio (pid 300)                 (        0K in swap)

      Total RAM: 8,192,000K (status normal)
       Free RAM: 6,378,880K (  378,880K cached pss + 3,000,000K cached kernel + 3,000,000K free)
       Used RAM: 1,177,600K (  870,400K used pss +   307,200K kernel)
       Lost RAM:   102,400K
           ZRAM:    89,600K physical used for   358,400K in swap (3,072,000K total swap)
      """;

  @TempDir Path directory;
  private String usage;
  private String meminfo;

  @BeforeEach
  void writeCaptures() {
    usage = write(UsageText.rounds(2, "org.nav", "org.radio", "org.unseen"));
    meminfo = write(MEMINFO);
  }

  @Test
  void meminfoGivesTheDevice() {
    DeviceModel device = load(usage, meminfo).device();

    assertThat(device.getRamMib()).isEqualTo(8000);
    assertThat(device.getSwap().getCapacityMib()).isEqualTo(3000);
    // Resident system_server, kernel and lost RAM; no app, whether played or on screen.
    assertThat(device.getSystemMib() + device.getSystemFileMib()).isEqualTo(500 + 300 + 100);
    double ramPerSwappedByte =
        (1 - device.getSwap().getFlashPercent() / 100.0) / device.getSwap().getCompressionRatio();
    assertThat(ramPerSwappedByte).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void anAppIsAllItsProcessesAndOneThatIsNotThereIsAssumed() {
    Setting setting = load(usage, meminfo);

    assertThat(totalMib(setting, "org.nav")).isCloseTo(400, within(0.01));
    assertThat(setting.catalog().origin("org.nav")).isEqualTo(Catalog.Origin.CAPTURE);
    assertThat(setting.catalog().spec("org.unseen"))
        .isEqualTo(Catalog.builtIn(1).spec("org.unseen"));
    assertThat(setting.notes()).anyMatch(note -> note.endsWith("probably too small: 1"));
  }

  @Test
  void anIdleColdLaunchTakesTheMedianOfThoseMeasured() {
    StringBuilder starts = new StringBuilder();
    for (String result : new String[] {"COLD 1400", "COLD 5000", "HOT 90", "COLD 1500"}) {
      starts.append(
          "Starting: Intent { cmp=org.nav/.Main }\nStatus: ok\nLaunchState: %s\nActivity: org.nav/.Main\nComplete\n"
              .formatted(result.replace(" ", "\nTotalTime: ")));
    }

    Setting setting = load(usage, meminfo, write(starts.toString()));

    ColdPenalties idle = new ColdPenalties(setting.device(), setting.catalog().behaviour());
    assertThat(idle.launches(setting.catalog().spec("org.nav")).coldUs())
        .isCloseTo(1_500_000, within(15_000L));
  }

  @Test
  void aDrawnSizeGivesWayToAMeasuredTimeAndAKnownOneIsNoted() {
    String start =
        "Starting: Intent { cmp=%1$s/.Main }\nStatus: ok\nLaunchState: COLD\nActivity: %1$s/.Main\nTotalTime: 150\nComplete\n";
    Setting setting =
        load(
            write(UsageText.rounds(1, "com.whatsapp", "com.tencent.ig")),
            write(start.formatted("com.whatsapp") + start.formatted("com.tencent.ig")));

    ColdPenalties idle = new ColdPenalties(setting.device(), setting.catalog().behaviour());
    assertThat(idle.launches(setting.catalog().spec("com.whatsapp")).coldUs())
        .isCloseTo(150_000, within(15_000L));
    assertThat(setting.notes()).anyMatch(note -> note.endsWith("measured of com.tencent.ig"));
  }

  @Test
  void aColdLaunchIsNoFasterThanAWarmOneThatWasMeasured() {
    String warm =
        "Starting: Intent { cmp=org.radio/.Main }\nStatus: ok\nLaunchState: WARM\nActivity: org.radio/.Main\nTotalTime: 900\nComplete\n";

    Setting setting = load(usage, meminfo, write(warm));

    ColdPenalties idle = new ColdPenalties(setting.device(), setting.catalog().behaviour());
    assertThat(idle.launches(setting.catalog().spec("org.radio")).coldUs())
        .isCloseTo(900_000, within(9000L));
  }

  @Test
  void whatTheUserGivesOutranksACapture() {
    String apps = write("apps { names: \"org.nav\" anon_mib: 60 file_mib: 17 cpu_ms: 100 }");

    Setting setting = load(usage, meminfo, "--device=4gb", "--apps=" + apps);

    assertThat(setting.device()).isEqualTo(Devices.load("4gb"));
    assertThat(totalMib(setting, "org.nav")).isEqualTo(77);
    assertThat(setting.catalog().origin("org.radio")).isEqualTo(Catalog.Origin.CAPTURE);
  }

  @Test
  void aCaptureMayBeNamedByDeviceOrApps() {
    Setting expected = load(usage, meminfo);

    assertThat(load(usage, "--device", meminfo).device()).isEqualTo(expected.device());
    assertThat(load(usage, "--apps", meminfo).catalog().spec("org.nav"))
        .isEqualTo(expected.catalog().spec("org.nav"));
    assertThatThrownBy(() -> load(usage, "--device", usage))
        .hasMessageContainingAll("no total RAM", "adb shell dumpsys meminfo");
    assertThatThrownBy(() -> load(meminfo))
        .hasMessageContainingAll("no launches", "adb shell dumpsys usagestats");
  }

  @Test
  void aSmallDeviceKnownOnlyByItsRamStillHasRoomForApps() {
    String proc =
        write("MemTotal: 972288 kB\nMemFree: 50000 kB\nSwapTotal: 0 kB\nSwapFree: 0 kB\n");

    DeviceModel device = load(usage, proc).device();

    assertThat(device.getSwap().getCapacityMib()).isZero();
    assertThat(device.getSystemMib()).isCloseTo(400, within(1.0));
  }

  private static Setting load(String... args) {
    return CommandLine.populateCommand(new SimulationOptions(), args)
        .load(new PrintWriter(Writer.nullWriter()));
  }

  private String write(String text) {
    return Samples.write(directory, text);
  }

  private static double totalMib(Setting setting, String app) {
    AppSpec spec = setting.catalog().spec(app);
    return Units.mib(spec.anonBytes() + spec.fileBytes());
  }
}
