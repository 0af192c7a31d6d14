package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.appflow.workbench.heap.AndroidDump;
import dev.appflow.workbench.heap.DumpedHeap;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Packing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapCommandTest {
  private static final byte[] DUMP = AndroidDump.bytes();

  @TempDir Path directory;

  @Test
  void aDumpAloneGivesTheNearRootObjectsAndSaysThatTheRestIsUnknown() throws IOException {
    String dump = write("dump", DUMP);

    JsonObject json = appflow("heap", dump, "--format=json").json();

    assertThat(json.get("objects").getAsInt()).isEqualTo(7);
    assertThat(json.get("bytes").getAsInt()).isEqualTo(6 * 16 + 5016);
    assertThat(json.get("shared_objects").getAsInt()).isEqualTo(2);
    assertIs(json, "unreachable", "{objects: 1, bytes: 16}");
    assertIs(
        json,
        "categories",
        "{near_root: {objects: 3, bytes: 48}, young: null, working_set: null, cold: {objects: 4, bytes: 5064}}");
    assertIs(
        json,
        "pages",
        "{page_size_bytes: 4096, all: 8, resident_without_grouping: 3, resident_with_grouping: 1, resident_is_lower_bound: true}");
    assertIs(
        json,
        "objects_visited",
        "{full: 7, background_only: null, background_only_is_lower_bound: true}");
    assertThat(json.getAsJsonArray("launch_set_by_depth").asList())
        .extracting(set -> set.getAsJsonObject().get("objects").getAsInt())
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 7, 7);
    assertThat(json.getAsJsonArray("sizes").asList())
        .extracting(bin -> bin.getAsJsonObject().get("objects").getAsInt())
        .containsExactly(6, 0, 0, 0, 0, 0, 1, 0);
    assertThat(appflow("heap", dump).out()).contains("at least 3 must stay", "is unknown", "--use");
  }

  @Test
  void theEntryOfADumpChangesTheAppsHotLaunchInAReplay() throws IOException {
    String entry = directory.resolve("entry").toString();
    Run run = appflow("heap", write("dump", DUMP), "--app", "Käse \"2\"", "-o", entry);
    String sizes = "apps { names: 'Käse \"2\"' anon_mib: 1 cpu_ms: 50 }\n";
    String both = sizes + Files.readString(Path.of(entry));
    String regions = "framework { runtime_gives_regions: true }";

    // At 1 MiB/s a page takes 3.9 ms. Of the heap's 8, 20.4% were assumed; it needs 3, or 1.
    double assumedMs = hotLaunchMs(sizes, "");
    assertThat(hotLaunchMs(both, "") - assumedMs).isCloseTo(3.9 * 0.88 * (3 - 1.63), within(0.2));
    assertThat(hotLaunchMs(both, regions) - assumedMs)
        .isCloseTo(3.9 * 0.88 * (1 - 1.63), within(0.2));
    assertThat(run.out()).contains("Wrote the entry", "are a lower bound");
    assertThat(both).contains("# The resident sizes are a lower bound");
    assertThat(replay(both, "").err()).contains("is a lower bound for Käse");
  }

  @Test
  void anEntryReplacesOnlyAnEarlierOneOfTheSameApp() throws IOException {
    String dump = write("dump", DUMP);
    String entry = directory.resolve("entry").toString();

    assertThat(appflow("heap", dump, "--app", "a", "-o", entry).status()).isZero();
    assertThat(appflow("heap", dump, "--app", "a", "-o", entry).status()).isZero();
    assertThat(appflow("heap", dump, "--app", "b", "-o", entry).err()).contains("something else");
    assertThat(appflow("heap", dump, "-o", entry).err()).contains("give both --app");
    assertThat(appflow("heap", dump, "--app", "a", "-o", dump).status()).isNotZero();
    assertThat(Files.readString(Path.of(entry))).contains("names: \"a\"");
    assertThat(Files.readAllBytes(Path.of(dump))).isEqualTo(DUMP);
  }

  private double hotLaunchMs(String apps, String device) throws IOException {
    JsonObject policies = replay(apps, device).json().getAsJsonObject("policies");
    return policies.getAsJsonObject("page-out-all").get("hot_launch_median_ms").getAsDouble();
  }

  private Run replay(String apps, String device) throws IOException {
    String history =
        "time\tapp\n2024-01-01 10:00:00\t%1$s\n2024-01-01 10:01:00\tClock\n2024-01-01 10:05:00\t%1$s\n"
            .formatted("\"Käse \"\"2\"\"\"");
    return appflow(
        "replay",
        write("history", history.getBytes(UTF_8)),
        "--apps=" + write("apps", apps.getBytes(UTF_8)),
        "--device=" + write("device", ("swap { in_mib_per_second: 1 } " + device).getBytes(UTF_8)),
        "--policy=page-out-all",
        "--format=json");
  }

  @Test
  void aTableOfUsesGivesTheRest() throws IOException {
    String table =
        "Object;Use\r\n0x%x;young\r\n%s;Working set\r\nbyte[];background\r\norg.Gone;young\r\n"
            .formatted(AndroidDump.node(3), Integer.toUnsignedString(AndroidDump.node(4)));

    Run run =
        appflow(
            "heap",
            write("dump", Packing.gzip(DUMP)),
            "--use=" + write("use", table.getBytes(UTF_16)),
            "--depth=1",
            "--page-size=16384",
            "--format=json");

    assertThat(run.err()).contains("no object of 1 of the classes, such as 'org.Gone'");
    assertIs(
        run.json(),
        "categories",
        "{near_root: {objects: 2, bytes: 32}, young: {objects: 1, bytes: 16}, working_set: {objects: 1, bytes: 16}, cold: {objects: 2, bytes: 32}}");
    assertIs(
        run.json(),
        "pages",
        "{page_size_bytes: 16384, all: 2, resident_without_grouping: 2, resident_with_grouping: 2, resident_is_lower_bound: false}");
    // The last node refers to the array, and shares its card with the other cold one.
    assertIs(
        run.json(),
        "objects_visited",
        "{full: 7, background_only: {scope: background_only, foreground: 2, background: 1}, background_only_is_lower_bound: true}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0x1234,young | :2: the app has no object at '0x1234'
          12zz,young   | is not an address
          byte[],old   | is not one of [young, working_set, background, written]
          ''           | has no rows
          """)
  void aBadUseIsRefused(String row, String cause) throws IOException {
    String table = write("use", ("object,use\n" + row + "\n").getBytes(UTF_8));

    Run run = appflow("heap", write("dump", DUMP), "--use", table);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains(cause);
  }

  @Test
  void aDumpThatIsCutOffAnywhereSaysSo() throws IOException {
    for (int length = "JAVA PROFILE ".length(); length < DUMP.length; length++) {
      if (length < 600 || length > DUMP.length - 300) {
        String file = write("dump", Arrays.copyOf(DUMP, length));

        assertThatThrownBy(() -> DumpedHeap.read(file))
            .as("at %d bytes", length)
            .isInstanceOf(InputException.class)
            .hasMessageContaining("is cut off");
      }
    }
  }

  @Test
  void aDamagedDumpIsReadOrRefusedButNeverACrash() throws IOException {
    Random random = new Random(5);
    for (int i = 0; i < 200; i++) {
      byte[] damaged = DUMP.clone();
      int at = random.nextBoolean() ? random.nextInt(450) : DUMP.length - 1 - random.nextInt(200);
      damaged[at] = (byte) random.nextInt(256);

      Run run = appflow("heap", write("dump", damaged));

      assertThat(run.status()).as("byte %d: %s", at, run.err()).isIn(0, 2);
    }
  }

  @Test
  void whatIsNoDumpGetsTheCommandsThatMakeOne() throws IOException {
    assertThat(appflow("heap", write("text", "Total RAM: 1K\n".getBytes(UTF_8))).err())
        .contains("is not a heap dump", "am dumpheap", "GC.heap_dump");
    assertThat(appflow("heap", "-").err()).contains("save it to a file");
  }

  private static void assertIs(JsonObject json, String key, String expected) {
    assertThat(json.get(key)).isEqualTo(JsonParser.parseString(expected));
  }

  private String write(String name, byte[] bytes) throws IOException {
    return Files.write(directory.resolve(name), bytes).toString();
  }
}
