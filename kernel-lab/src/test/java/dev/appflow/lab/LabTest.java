package dev.appflow.lab;

import static java.util.Collections.nCopies;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Devices;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The host's steps, around records like those that a guest leaves. */
class LabTest {
  @TempDir Path folder;
  private Layout layout;
  private Lab lab;

  @BeforeEach
  void calibrate() throws IOException {
    WorkloadTest.recorded(folder, "Chrome", "TikTok");
    layout = new Layout(folder);
    lab = new Lab(layout, Suite.COLD);
    Files.createDirectories(layout.system());
    List<String> launches = new ArrayList<>();
    for (int ms : new int[] {9000, 0, 10, 20}) {
      launches.add(launch("Chrome_0", true, 290 + ms));
      launches.add(launch("Chrome_0", false, 10));
      launches.add(launch("TikTok_1", true, 240 + ms));
      launches.add(launch("TikTok_1", false, 30));
    }
    played(layout.calibration(), 0, launches);
    Files.writeString(
        layout.calibration().resolve("kernel.textproto"),
        "ram_mib: 580 system_mib: 100 kernel { min_watermark_mib: 18 low_watermark_mib: 22"
            + " high_watermark_mib: 27 }");
    Files.writeString(
        layout.calibration().resolve("storage.textproto"), "storage { request_cost_us: 1600 }");
    lab.calibrate();
    lab.configure(null);
  }

  @Test
  void anAppComputesForWhatEmulationLeavesOfItsCpuTime() throws IOException {
    assertThat(Files.readString(layout.system().resolve("run.script")))
        .startsWith("behaviour 80000 30 40 52428800 0 225000\nframework 7500 1250 20 0\n")
        .containsPattern("\nTikTok_1 \\d+ \\d+ 350000\n")
        .containsPattern("\nChrome_0 \\d+ \\d+ 0\n");
    assertThat(Workload.read(layout).catalog().spec("Chrome_0").cpuUs()).isEqualTo(300_000);
  }

  @Test
  void theModelAndTheAgentAreGivenTheMeasuredStorage() throws IOException {
    assertThat(Devices.load(layout.device().toString()).getStorage().getRequestCostUs())
        .isEqualTo(1600);
    assertThat(layout.system().resolve("config.textproto"))
        .content()
        .contains("request_cost_us: 1600");
  }

  @Test
  void aSettingThatIsInvalidOnceScaledIsNamed() throws IOException {
    Path file = Files.writeString(folder.resolve("mine"), "preload { touch_interval_ms: 2000 }");

    assertThatThrownBy(() -> lab.configure(file.toString()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at 1/8 scale, preload.touch_interval_ms");
  }

  @Test
  void theReportGivesMediansOverRunsAndLeavesFailedLaunchesOutOfTimes() throws IOException {
    run("stock/1", 10, launch("TikTok_1", true, 2000), launch("Chrome_0", true, 50));
    run("stock/2", 40, launch("TikTok_1", true, 9000));
    run("stock/3", 20, launch("TikTok_1", true, 1000), launch("TikTok_1", true, -1));
    run("module/1", 5, launch("TikTok_1", true, 1500));
    run("module/2", 5, launch("TikTok_1", false, 100));

    StringWriter text = new StringWriter();
    lab.report().print(new PrintWriter(text));
    JsonObject module = lab.report().toJson().getAsJsonObject("arms").getAsJsonObject("module");

    assertThat(text.toString().replaceAll(" +", " "))
        .startsWith("Emulated")
        .contains("large cold launch, ms 2,000 (1,000-9,000) 1,500\n")
        .contains("direct reclaims 20 (10-40) 5\n")
        .contains(" killed as they started 0 (0-1) 0\n")
        .contains("large cold launch, ms -25%\n")
        .contains("direct reclaims -75%\n")
        .containsPattern("hot launch, ms \\d+ \\(-\\) \\d+ \\([-+]\\d+%\\)");
    assertThat(module.getAsJsonObject("large_cold_launch_ms").get("runs"))
        .hasToString("[1500.0,null]");
  }

  @Test
  void theSwapSuiteGivesFactorsOfHotLaunchesAloneBesideTheAims() throws IOException {
    run("lru-swap/1", 0, hotLaunches(400, 2000));
    run("page-out-all/1", 0, hotLaunches(300, 300));
    run("guided-regions/1", 0, hotLaunches(200, 500));

    StringWriter text = new StringWriter();
    new Lab(layout, Suite.SWAP).report().print(new PrintWriter(text));

    assertThat(text.toString().replaceAll(" +", " "))
        .contains("median hot launch, ms 400 300 200\n")
        .contains("its 90th percentile, ms 2,000 300 500\n")
        .contains("median hot launch (aim 1.6) 1.33 2.00\n")
        .contains("its 90th percentile (aim 2.6) 6.67 4.00\n")
        .contains("its 90th percentile 0.15 0.60\n")
        .doesNotContain("large");
    assertThat(Aim.APPS_KEPT.factor(10, 12)).isEqualTo(1.2);
  }

  @Test
  void theAgentIsToldOfSwapOnFlash() throws IOException {
    Files.writeString(
        layout.calibration().resolve("kernel.textproto"),
        " swap { in_mib_per_second: 2.5 flash_percent: 100 }",
        StandardOpenOption.APPEND);
    lab.calibrate();
    lab.configure(null);

    assertThat(layout.system().resolve("config.textproto"))
        .content()
        .contains("swap_in_bytes_per_second: 2621440", "swap_flash_percent: 100");
  }

  @Test
  void aRunThatWasCutShortIsNamed() throws IOException {
    run("stock/1", 0, launch("TikTok_1", true, 2000));
    Path file = layout.runs().resolve("stock/1/played.json");
    Files.writeString(file, Files.readString(file).substring(0, 40));

    assertThatThrownBy(lab::report).hasMessageContaining(file + ": is not the record");
  }

  /** Eight usual hot launches, two slow ones, and a cold one. */
  private static String[] hotLaunches(int usualMs, int slowMs) {
    List<String> launches = new ArrayList<>(nCopies(8, launch("Chrome_0", false, usualMs)));
    launches.addAll(nCopies(2, launch("Chrome_0", false, slowMs)));
    launches.add(launch("TikTok_1", true, 9000));
    return launches.toArray(String[]::new);
  }

  private void run(String name, int directReclaims, String... launches) throws IOException {
    played(layout.runs().resolve(name), directReclaims, List.of(launches));
  }

  private static void played(Path directory, int rise, List<String> launches) throws IOException {
    Files.writeString(
        Files.createDirectories(directory).resolve("played.json"),
        "{'page_size_bytes': 4096, 'before': %s, 'after': %s, 'launches': %s}"
            .formatted(counters(100), counters(100 + rise), launches)
            .replace('\'', '"'));
  }

  private static String counters(int value) {
    return List.of(
            "kills",
            "lmkd_kills",
            "oom_kills",
            "direct_reclaims",
            "read_bytes",
            "swapped_out_pages",
            "swapped_in_pages")
        .stream()
        .map(name -> "'" + name + "': " + value)
        .collect(joining(", ", "{", "}"));
  }

  private static String launch(String app, boolean cold, int ms) {
    return "{'app': '%s', 'cold': %s, 'us': %s}".formatted(app, cold, ms * 1000);
  }
}
