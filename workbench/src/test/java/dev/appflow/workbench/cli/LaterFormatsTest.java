package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.GoldenFilesTest.golden;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.appflow.proto.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file from a later release is refused as such, whatever else it holds, and is left as it is. */
class LaterFormatsTest {
  /** Field 15 is 2. Then a field that this release lacks, and bytes that are no field at all. */
  private static final byte[] BINARY = {0x78, 2, (byte) 0xa0, 6, 1, 0x0a, 2, -1, -1, 0x0f};

  private static final String TEXT = "# From tomorrow.\nformat_version: 2\nnovelty { a: 1 }\n[[\n";
  private static final String TEXT_WITH_VERSION_LAST = "novelty: '#\\'' format_version : 2";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plan FILE",
        "record --from absent -o FILE",
        "record --fresh --from absent -o FILE",
        "plan PROFILE -o FILE",
        "launch FILE true",
        "plan PROFILE --config FILE",
        "tune absent -o FILE"
      })
  void asTextOrBinary(String command) throws IOException {
    assertRefused(command, "later.pb", BINARY);
    assertRefused(command, "later.pb", TEXT.getBytes(UTF_8));
    asText(command);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plan PROFILE --device FILE",
        "plan PROFILE --constraints FILE",
        "replay --apps FILE",
        "calibrate --size 16MiB -o FILE",
        "tune absent --policy stock -o FILE",
        "heap absent --app game -o FILE"
      })
  void asText(String command) throws IOException {
    assertRefused(command, "later", TEXT.getBytes(UTF_8));
    assertRefused(command, "later", TEXT.getBytes(UTF_16));
    assertRefused(command, "later", TEXT_WITH_VERSION_LAST.getBytes(UTF_8));
    assertRefused(command, "later", "format_version: 0x2".getBytes(UTF_8));
  }

  @Test
  void aModel() throws IOException {
    assertRefused("train absent -o FILE", "later", new byte[] {0x08, 2, 0x1a, 9, -1});
  }

  @Test
  void aVersionInACommentOrAStringIsNone() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("device"), "# format_version: 2\nbase: 'format_version: 2'");

    assertThat(Run.appflow("replay", "--device", file.toString()).err()).contains("base is");
  }

  @Test
  void aTextWithoutAVersionIsOfTheFirst() throws IOException {
    Path file = Files.writeString(directory.resolve("config"), "max_tracked_apps: 7");

    assertThat(ConfigFiles.read(file.toString()))
        .isEqualTo(Config.newBuilder().setMaxTrackedApps(7).build());
  }

  private void assertRefused(String command, String name, byte[] content) throws IOException {
    Path file = Files.write(directory.resolve(name), content);
    Map<String, String> files = Map.of("FILE", file.toString(), "PROFILE", golden("game.profile"));

    Run run =
        Run.appflow(
            Splitter.on(' ')
                .splitToStream(command)
                .map(word -> files.getOrDefault(word, word))
                .toArray(String[]::new));

    assertThat(run.err())
        .contains(name, "format version 2, from a later release")
        .doesNotContain("damaged", "is not", "unknown");
    assertThat(run.status()).isEqualTo(2);
    assertThat(file).hasBinaryContent(content);
  }
}
