package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks {@code record --from} on real devices' captures, which are kept outside the repository.
 */
class RealLaunchesTest {
  private static final String CAPTURES = "../../shared/captures/launch-io/";
  private static final String INODES = "--inodes=" + CAPTURES + "iorap-inode-to-path.txt";

  @TempDir Path directory;

  @BeforeEach
  void needTheCaptures() {
    assumeTrue(new File(CAPTURES).isDirectory(), "needs ../shared/captures beside the checkout");
  }

  private Run record(String profile, String capture, String... flags) {
    Stream<String> common =
        Stream.of(
            "record",
            "--format=json",
            "-o",
            directory + "/" + profile,
            "--from=" + CAPTURES + capture);
    return Run.appflow(Stream.concat(common, Stream.of(flags)).toArray(String[]::new));
  }

  @Test
  void aTraceAndItsTextGiveTheSameProfileAndEveryPageIsAccountedFor() {
    JsonObject json = record("a", "iorap-trace1.perfetto.pb", INODES, "--app=calc").json();
    record("b", "iorap-trace1-CONVERTED.ftrace.txt", INODES, "--app=calc");

    assertThat(directory.resolve("a")).hasSameBinaryContentAs(directory.resolve("b"));
    long leftOutBytes =
        json.getAsJsonObject("left_out").asMap().values().stream()
            .mapToLong(part -> part.getAsJsonObject().get("bytes").getAsLong())
            .sum();
    assertThat(json.get("bytes").getAsLong() + leftOutBytes).isEqualTo(1_815 * 4096L);
  }

  @Test
  void aSecondLaunchShowsThatTheSearchAppsReadsWereChance() {
    record("calc", "iorap-trace1.perfetto.pb", INODES);
    JsonArray files =
        record("calc", "iorap-trace2.perfetto.pb", INODES).json().getAsJsonArray("largest_files");

    assertThat(files.get(0).toString()).contains("Velvet.apk", "\"hot_bytes\":0");
    assertThat(files.get(1).toString()).contains("CalculatorGooglePrebuilt.apk");
    assertThat(files.get(1).getAsJsonObject().get("hot_bytes").getAsLong()).isGreaterThan(2 << 20);
  }

  @Test
  void twoBuildsOfSnapchatDoNotMerge() {
    String sizes = "--sizes=" + CAPTURES + "snapchat-launch-file-sizes-";

    Run pre = record("p", "snapchat-launch-faults-pre-dex-ordering.csv", sizes + "pre.csv");
    Run post = record("p", "snapchat-launch-faults-post-dex-ordering.csv", sizes + "post.csv");

    assertThat(pre.json().get("package").getAsString()).isEqualTo("com.snapchat.android");
    assertThat(pre.json().get("files").getAsInt()).isEqualTo(6);
    assertThat(post.err()).contains("base.apk has 145,408,184 and 170,227,575 bytes");
  }

  @Test
  void bothKernelFormatsAreRead() throws IOException {
    Path map =
        Files.writeString(directory.resolve("map"), "253:3 1308464 -1 /a\n259:7 1106 -1 /b\n");

    Run folios = record("a", "linux-folio-format-excerpt.txt", "--inodes=" + map);
    Run pages = record("b", "systrace-2019-old-format-not-a-launch.txt", "--inodes=" + map);

    assertThat(folios.json().get("bytes").getAsLong()).isEqualTo(6 * 4096);
    assertThat(pages.json().get("bytes").getAsLong()).isEqualTo(67 * 4096);
  }
}
