package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs tools/capture-device.sh against a mock adb, and reads its file back. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class DeviceScriptTest {
  private static final String GAME = "org.sample.game";
  private static final String ACTIVITY = GAME + "/.Main$Inner 'x' & `y`";
  private static final Map<String, String> ANSWERS =
      ImmutableMap.<String, String>builder()
          .put("devices", "one\tdevice\n")
          .put("cat-proc-meminfo", "MemTotal:  4000000 kB\n")
          .put("cat-proc-vmstat", "nr_free_pages 5\npgmajfault 70\npgrefill 0\n")
          .put(
              "cat-proc-zoneinfo",
              "Node 0, zone Normal\n  min 1\n  low 2\n  high 3\n  start_pfn: 1\n")
          .put("cat-proc-pressure-memory", "some avg10=0.00 total=9000\nfull avg10=0.00 total=1\n")
          .put(
              "cat-proc-300-status",
              "Name:\tserver\nState:\tS (sleeping)\nPid:\t300\nVmRSS:\t8 kB\n")
          .put("processes", "  Proc # 0: cch b/ /CAC t: 0 330:" + GAME + "/u0a30 (cch-act)\n")
          .put("meminfo", "Total PSS by process:\n  2,048K: " + GAME + " (pid 330)\n")
          .put("exit-info", "ACTIVITY MANAGER PROCESS EXIT INFO (dumpsys activity exit-info)\n")
          .put("lmk", "ACTIVITY MANAGER LMK KILLS\n  Total number of kills: 12\n")
          .put(
              "usagestats",
              "user=0\n  In-memory daily stats\n    events\n      time=\"2031-03-04 09:00:00\" type=ACTIVITY_RESUMED package="
                  + GAME
                  + " class=a.B flags=0x0\n")
          .put(
              "logcat",
              "03-04 09:00:00.500   300   310 I ActivityTaskManager: Displayed "
                  + GAME
                  + "/.Main: +420ms\n")
          .put(
              "am",
              "Starting: Intent { cmp="
                  + GAME
                  + "/.Main }\nStatus: ok\nLaunchState: COLD\nActivity: "
                  + GAME
                  + "/.Main\nTotalTime: 420\nWaitTime: 425\nComplete\n")
          .buildOrThrow();

  @TempDir Path device;
  @TempDir Path directory;
  private final Map<String, String> environment = new HashMap<>();
  private Path output;

  @BeforeEach
  void setUpTheDevice() throws IOException {
    output = directory.resolve("it's $HOME; a \"name\".gz");
    for (Map.Entry<String, String> answer : ANSWERS.entrySet()) {
      Files.writeString(device.resolve(answer.getKey()), answer.getValue());
    }
    Path mock = Path.of("src/test/resources/mock-device").toAbsolutePath();
    environment.put("PATH", mock + ":" + System.getenv("PATH"));
    environment.put("ANDROID_SERIAL", "");
    environment.put("DEVICE", device.toString());
    environment.put("ACTIVITY", ACTIVITY);
  }

  private Run capture(String... args) throws Exception {
    List<String> command = Lists.newArrayList("bash", "../tools/capture-device.sh");
    command.addAll(List.of(args));
    command.add(output.toString());
    Path err = device.resolve("err");
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(err.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, Files.readString(err));
  }

  private Captures readBack() {
    return Captures.read(List.of(output.toString()));
  }

  @Test
  void capturesEveryKindAndPassesTheActivityAsOneWord() throws Exception {
    Files.writeString(device.resolve("devices"), "one\toffline\ntwo\tdevice\n");

    Run script = capture("-s", "two", "-c", "-l", GAME);

    assertThat(script.err()).contains("12 parts, 0 left out", "personal app usage");
    assertThat(readBack().kinds()).containsExactly(Kind.values());
    assertThat(readBack().account().capturedAt()).isEqualTo("2031-03-04T12:00:00");
    assertThat(Run.appflow("rank", output.toString()).out()).contains(GAME, "last one opened");
    assertThat(device.resolve("log"))
        .content()
        .startsWith("[am][start][-W][-S]")
        .endsWith("[" + ACTIVITY + "]");
    assertThat(directory.toFile().list()).hasSize(1);
  }

  @Test
  void goesOnPastARefusalWhateverItsStatusAndLaunchesNothingUnasked() throws Exception {
    Files.delete(device.resolve("cat-proc-zoneinfo"));
    Files.writeString(device.resolve("usagestats"), "Can't find service: usagestats\n");

    Run script = capture();

    assertThat(script.status()).isZero();
    assertThat(script.err())
        .containsPattern("left out ZONEINFO: .*Permission denied")
        .contains("left out USAGESTATS");
    assertThat(readBack().kinds())
        .contains(Kind.LMK)
        .doesNotContain(Kind.PROC_ZONEINFO, Kind.AM_START);
    assertThat(device.resolve("log")).doesNotExist();
  }

  @Test
  void saysWhichDeviceIsWanting() throws Exception {
    Files.writeString(device.resolve("devices"), "");
    assertThat(capture().err()).contains("no device is attached");
    Files.writeString(device.resolve("devices"), "one\tunauthorized\ntwo\tdevice\n");
    assertThat(capture().err()).contains("several devices are attached (one two)");
    assertThat(capture("-s", "one").err()).contains("accept the prompt");
    assertThat(capture("-s", "three").err()).contains("no device three");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void leavesNothingIfTheDeviceIsUnplugged() throws Exception {
    environment.put("UNPLUG_AT", "cat-proc-vmstat");

    Run script = capture();

    assertThat(script.status()).isEqualTo(1);
    assertThat(script.err()).contains("one went away");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void overwritesNoFileEvenOneThatAppearsMeanwhile() throws Exception {
    environment.put("CREATE_AT", "logcat");
    environment.put("CREATE", output.toString());

    assertThat(capture().err()).contains("could not create");
    assertThat(capture().err()).contains("exists; name a new file");
    assertThat(output).hasContent("earlier");
    assertThat(directory.toFile().list()).hasSize(1);
  }

  @Test
  void refusesWhatIsNoPackageName() throws Exception {
    Run script = capture("-l", GAME + "; echo hello");

    assertThat(script.status()).isEqualTo(2);
    assertThat(script.err()).contains("is not a package name");
  }
}
