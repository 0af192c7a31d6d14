package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.appflow.workbench.capture.PerfettoBytes;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs tools/capture-launches.sh against a mock adb, which needs GNU stat. */
@EnabledOnOs(OS.LINUX)
class CaptureScriptTest {
  private static final String GAME = "com.example.game";
  private static final String APK = "/data/app/~~a==/" + GAME + "-b==/my base.apk";
  private static final String ACTIVITY = GAME + "/.Main$Inner 'x' & `y`";

  @TempDir Path directory;
  private final Map<String, String> environment = new HashMap<>();
  private Path device;
  private Path output;

  @BeforeEach
  void setUpTheDevice() throws IOException {
    device = directory.resolve("device");
    output = directory.resolve("it's $HOME; a \"name\"");
    Path apk = Path.of(device + "/root" + APK);
    Files.createDirectories(apk.getParent());
    Files.createDirectories(device.resolve("root/data/misc/perfetto-traces"));
    Files.write(apk, new byte[5000]);
    byte[] page =
        PerfettoBytes.message(
            2, Files.getAttribute(apk, "unix:ino"), 3, 1, 4, Files.getAttribute(apk, "unix:dev"));
    Files.write(
        device.resolve("trace"),
        PerfettoBytes.bundle(PerfettoBytes.message(2, PerfettoBytes.message(97, page))));
    environment.put("DEVICE", device.toString());
    environment.put("APK", APK);
    environment.put("ACTIVITY", ACTIVITY);
    environment.put(
        "PATH",
        Path.of("src/test/resources/mock-adb").toAbsolutePath() + ":" + System.getenv("PATH"));
  }

  private Run bash(List<String> args) throws Exception {
    Path err = directory.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("bash"), args.stream()).toList());
    builder.redirectError(err.toFile()).environment().putAll(environment);
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, Files.readString(err));
  }

  private Run capture(String... args) throws Exception {
    List<String> command = Lists.newArrayList(args);
    command.add(0, "../tools/capture-launches.sh");
    command.add(output.toString());
    return bash(command);
  }

  private List<String> log() throws IOException {
    return Files.readAllLines(device.resolve("log"));
  }

  @Test
  void itsFilesAndTheCommandItPrintsGiveAProfile() throws Exception {
    Run script = capture("-n", "2", "-u", "10", GAME);
    assertThat(script.status()).as(script.err()).isZero();

    String[] words =
        bash(List.of("-c", "printf '%s\\n' " + script.out()))
            .out()
            .lines()
            .skip(1)
            .toArray(String[]::new);
    words[words.length - 1] = directory.resolve("profile").toString();
    Run run = Run.appflow(words);

    assertThat(run.out()).as(run.err()).contains("2 launches of u10/" + GAME, APK);
    assertThat(PreloadFiles.readProfile(words[words.length - 1]).getRanges(0).getLengthBytes())
        .isEqualTo(5000 - 4096);
    assertThat(device.resolve("config"))
        .hasSameTextualContentAs(Path.of("../tools/launch.perfetto.textproto"));
    assertThat(device.resolve("root/data/misc/perfetto-traces")).isEmptyDirectory();
  }

  @Test
  void tracesAColdStartAndPassesTheActivityAsOneWord() throws Exception {
    capture("-n", "1", "-w", "7", GAME);

    assertThat(log())
        .containsExactly(
            "[am][force-stop][--user][0][" + GAME + "]",
            "[setprop][perf.drop_caches][3]",
            "[perfetto][--background-wait]",
            "[am][start][-W][--user][0][-a][android.intent.action.MAIN]"
                + "[-c][android.intent.category.LAUNCHER][-n]["
                + ACTIVITY
                + "]",
            "[sleep][7]",
            "[kill][99999999]");
  }

  @Test
  void copesWithAnOlderPerfettoAndNoRoot() throws Exception {
    environment.put("PERFETTO_FLAGS", "--background");
    environment.put("SHELL_UID", "2000");

    Run script = capture("-n", "1", GAME);

    assertThat(script.status()).isZero();
    assertThat(script.err()).contains("not root");
    assertThat(log()).containsSequence("[perfetto][--background]", "[sleep][3]");
  }

  @Test
  void stopsItsTracerWhenTheAppDoesNotStart() throws Exception {
    environment.put("START_OUTPUT", "Error: Activity not started");

    Run script = capture(GAME);

    assertThat(script.status()).isEqualTo(1);
    assertThat(script.err()).contains("Activity not started");
    assertThat(log()).endsWith("[kill][99999999]");
    assertThat(device.resolve("root/data/misc/perfetto-traces")).isEmptyDirectory();
  }

  @Test
  void refusesBadRequestsBeforeChangingTheDevice() throws Exception {
    assertThat(capture(GAME + "; echo hello").err()).contains("is not a package name");
    assertThat(capture("-n", "1+1", GAME).err()).contains("-n takes");
    assertThat(capture("com.example.absent").err()).contains("no launchable");
    environment.put("SDK", "30");
    assertThat(capture(GAME).err()).contains("Android 12");
    Files.writeString(Files.createDirectory(output).resolve("inodes.txt"), "earlier");
    assertThat(capture(GAME).err()).contains("is not empty");

    assertThat(device.resolve("log")).doesNotExist();
  }
}
