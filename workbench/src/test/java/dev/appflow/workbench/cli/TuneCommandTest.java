package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.ObjectArrays;
import com.google.common.io.BaseEncoding;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.protobuf.TextFormat;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.replay.GeneratedUsers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuneCommandTest {
  private static final String ODD_APP = "=<b>notes";
  private static final List<String> APPS =
      Stream.concat(Stream.of(ODD_APP), IntStream.range(1, 9).mapToObj(i -> "app" + i)).toList();
  private static final int SEARCHED = 32;
  private static final int HELD_OUT = 32;

  /** Small apps on a device to match, so that memory is short and a run is quick. */
  private static final String SIZES =
      """
      classes { name: 'small' weight: 1 min_mib: 40 max_mib: 90 cpu_ms: 300 }
      behaviour { content_mib_per_minute: 1 }
      """;

  private static final String DEVICE =
      "ram_mib: 2000 system_file_mib: 20 swap { capacity_mib: 0 }\n";

  @TempDir Path dir;
  private String[] inputs = {};

  @BeforeEach
  void writeInputs() throws IOException {
    inputs =
        new String[] {
          history(/* heldOutSeed= */ 2),
          "--apps=" + file("apps.txt", SIZES),
          "--device=" + file("device.txt", DEVICE)
        };
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text).toString();
  }

  private String history(long heldOutSeed) throws IOException {
    List<String> apps =
        Stream.concat(
                GeneratedUsers.switches(1, APPS).limit(SEARCHED - 1),
                Stream.concat(
                    Stream.of("divider"),
                    GeneratedUsers.switches(heldOutSeed, APPS).limit(HELD_OUT)))
            .toList();
    StringBuilder csv = new StringBuilder("time,app\n");
    for (int i = 0; i < apps.size(); i++) {
      csv.append(1_700_000_000 + 30 * i).append(',').append(apps.get(i)).append('\n');
    }
    return file("launches.csv", csv.toString());
  }

  /** Returns the flag for a start that is easy to beat, as it keeps emptying the file cache. */
  private String poorStart() throws IOException {
    return "--config="
        + file(
            "start.txt",
            "reclaim { headroom_bytes: 4000000000 file_floor_bytes: 0 file_reserve_percent: 0 }");
  }

  private Run run(String command, String... flags) {
    return Run.appflow(
        ObjectArrays.concat(command, ObjectArrays.concat(inputs, flags, String.class)));
  }

  private Run tune(String... flags) {
    String[] quick = {"--trials=16", "--hold-out=50"};
    Run run = run("tune", ObjectArrays.concat(quick, flags, String.class));
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private JsonObject tuneJson(String... flags) {
    return tune(ObjectArrays.concat(flags, "--format=json")).json();
  }

  private static JsonElement at(JsonObject json, String... keys) {
    JsonElement element = json;
    for (String key : keys) {
      element = element.getAsJsonObject().get(key);
    }
    return element;
  }

  /** Checks that a replay of the held-out launches gives the figures that tune reported. */
  private void assertReplayGives(JsonElement expected, String policy, String... flags) {
    String[] heldOut = {"--warm-up=" + SEARCHED, "--policy=" + policy, "--format=json"};
    Run replay = run("replay", ObjectArrays.concat(heldOut, flags, String.class));
    for (String key : expected.getAsJsonObject().keySet()) {
      assertThat(at(replay.json(), "policies", policy, key).getAsDouble())
          .as(key)
          .isCloseTo(at(expected.getAsJsonObject(), key).getAsDouble(), within(0.051));
    }
  }

  private static List<String> commands(JsonObject json) {
    return json.getAsJsonArray("commands").asList().stream().map(JsonElement::getAsString).toList();
  }

  @Test
  void neitherTheThreadsNorTheHeldOutLaunchesChangeTheChoice() throws IOException {
    JsonObject first = tuneJson(poorStart(), "--threads=1");
    history(/* heldOutSeed= */ 3);
    JsonObject second = tuneJson(poorStart(), "--threads=3");

    assertThat(at(first, "searched", "tuned")).isNotEqualTo(at(first, "searched", "start"));
    assertThat(second.get("searched")).isEqualTo(first.get("searched"));
    assertThat(second.get("front")).isEqualTo(first.get("front"));
    assertThat(second.get("held_out")).isNotEqualTo(first.get("held_out"));
  }

  @Test
  void theFileAndTheFlagBothGiveWhatWasSimulated() throws IOException {
    Path written = dir.resolve("config.pb");
    JsonObject json = tuneJson(poorStart(), "--force", "-o", written.toString());
    // As the service does, over an image whose own config would change every figure.
    Config.Builder onDevice = Config.newBuilder();
    TextFormat.merge("preload { profile_launches: 99 } reclaim { enabled: false }", onDevice);
    String base64 =
        commands(json).get(0).replace("adb shell device_config put appflow config ", "");
    onDevice.mergeFrom(Config.parseFrom(BaseEncoding.base64().decode(base64)));
    Path flagged = dir.resolve("flagged.pb");
    Files.write(flagged, Validation.checkConfig(onDevice.build()).toByteArray());

    assertThat(at(json, "held_out", "tuned")).isNotEqualTo(at(json, "held_out", "start"));
    assertReplayGives(at(json, "held_out", "tuned"), "appflow", "--config=" + written);
    assertReplayGives(at(json, "held_out", "tuned"), "appflow", "--config=" + flagged);
    assertThat(Config.parseFrom(Files.readAllBytes(written)).getKill().getAheadOfLaunch())
        .isFalse();
    assertThat(onDevice.hasPlatform()).isFalse();
    assertThat(commands(json)).last().asString().endsWith("appflow kill_ahead_of_launch false");
  }

  @Test
  void theStartKeepsItsOtherSettingsAndMeasuredStorageIsPassedOn() throws IOException {
    file("device.txt", DEVICE + "storage { request_cost_us: 333 }");
    String start =
        file("start.txt", "kill { ahead_of_launch: true recent_ms: 777 } max_tracked_apps: 55");
    String written = dir.resolve("config.txt").toString();

    JsonObject json = tuneJson("--config", start, "--force", "-o", written);

    Config config = TextFormat.parse(Files.readString(Path.of(written)), Config.class);
    assertThat(at(json, "searched", "start", "settings", "kill.recent_ms").getAsInt())
        .isEqualTo(777);
    assertThat(config.getMaxTrackedApps()).isEqualTo(55);
    assertThat(config.getPlatform().getStorage().getRequestCostUs()).isEqualTo(333);
    assertThat(commands(json)).last().asString().endsWith("appflow kill_ahead_of_launch true");
  }

  @Test
  void whatHeldUpForStockIsWrittenAsADevice() {
    String written = dir.resolve("tuned.txt").toString();

    JsonObject json = tuneJson("--policy=stock", "-o", written);

    assertThat(json.get("verdict").getAsString()).isEqualTo("held_up");
    assertThat(json.getAsJsonArray("build_lines")).isNotEmpty();
    inputs[2] = "--device=" + written;
    assertReplayGives(at(json, "held_out", "tuned"), "stock");
  }

  @Test
  void whatDidNotHoldUpIsSaidSoAndNotWritten() throws IOException {
    // The same first part, and then two apps that fit under any settings.
    List<String> lines = Files.readAllLines(Path.of(inputs[0]));
    for (int i = SEARCHED + 1; i < lines.size(); i++) {
      lines.set(i, lines.get(i).replaceFirst(",.*", i % 2 == 0 ? ",divider" : ",other"));
    }
    Files.write(Path.of(inputs[0]), lines);
    String written = dir.resolve("tuned.txt").toString();

    Run run = tune("--policy=stock", "-o", written);

    assertThat(run.out()).contains("did not hold up", "Wrote the present settings", "--force");
    assertThat(Devices.load(written)).isEqualTo(Devices.load(dir.resolve("device.txt").toString()));
  }

  @Test
  void aLaunchThatFailsCountsAsASlowOne() throws IOException {
    file("apps.txt", SIZES + "apps { names: 'divider' anon_mib: 900 file_mib: 1 cpu_ms: 1 }");

    JsonObject json = tuneJson("--policy=stock");

    assertThat(at(json, "searched", "start", "failed_launches").getAsInt()).isEqualTo(1);
    assertThat(at(json, "searched", "start", "mean_launch_ms").getAsDouble())
        .isGreaterThan(10_000.0 / SEARCHED + 100);
  }

  @Test
  void theReportOpensWithTheTerminalsConclusionAndKeepsNamesAsText() throws IOException {
    Path page = dir.resolve("tune.html");
    Path csv = dir.resolve("apps.csv");

    Run run = tune(poorStart(), "--report=" + page, "--csv=" + csv);

    Document html = Jsoup.parse(page.toFile(), "UTF-8");
    assertThat(run.out())
        .startsWith("Simulated: 64 launches")
        .contains(html.select("h1").text() + ".");
    assertThat(html.select("h1").text()).startsWith("Tuning AppFlow");
    assertThat(html.select(".chart").eachAttr("data-kind"))
        .contains("XyChart", "LaunchTimeChart", "MemoryChart");
    assertThat(html.select("td").eachText()).contains(ODD_APP);
    assertThat(html.select("pre").text()).contains("adb shell device_config put appflow config ");
    assertThat(csv).content().contains("'" + ODD_APP);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--hold-out 30|launches.csv: too short to tune on: 64 launches, 44 to search and 20 to check",
        "--hold-out 100|--hold-out is 100; give a percentage from 10 to 90",
        "--trials 3|--trials is 3; give 16 to 10000",
        "--search-launches 0|--search-launches is 0; give 30 or more",
        "--min-apps NaN|--min-apps is NaN",
        "--policy stock --config DIR/start.txt|stock has no --config",
        "--policy stock -o DIR/x.pb|for stock it is a text file",
        "-o DIR/launches.csv|is not a config, so it is left as it is",
        "--config DIR/start.txt -o DIR/start.txt|is the input",
        "-o DIR/x --report DIR/x|are one file"
      })
  void badUsageIsRefusedInOneLineAndWritesNothing(String flags, String message) throws IOException {
    file("start.txt", "max_tracked_apps: 55");

    Run run =
        run(
            "tune",
            Stream.of(flags.split(" "))
                .map(flag -> flag.replace("DIR", dir.toString()))
                .toArray(String[]::new));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains(message);
    assertThat(dir.toFile().list()).hasSize(4);
  }

  @Test
  void withoutAHistoryItNamesTheCommandThatMakesOne() {
    assertThat(Run.appflow("tune").err()).contains("adb shell dumpsys usagestats");
  }
}
