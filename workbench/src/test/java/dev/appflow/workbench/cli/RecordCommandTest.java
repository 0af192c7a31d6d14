package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.workbench.capture.PerfettoBytes;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordCommandTest {
  private static final String HEADER = "process_name,file_name,offset\n";

  @TempDir Path directory;
  private Path profile;
  private String first;
  private String second;

  @BeforeEach
  void writeTwoLaunches() throws IOException {
    profile = directory.resolve("game.profile");
    first = save("1.csv", HEADER + "a.game,/app/base.apk,0\na.game,/data/data/a.game/db,0\n");
    second = save("2.csv", HEADER + "a.game,/app/base.apk,0\na.game,/sdcard/level,0\n");
  }

  private String save(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text).toString();
  }

  private Run record(String... args) {
    return Run.appflow(
        Stream.concat(Stream.of("record", "-o", profile.toString()), Stream.of(args))
            .toArray(String[]::new));
  }

  @Test
  void mergesLaunchesWithFrequenciesAndReportsThem() {
    JsonObject json = record("--from", first, "--from", second, "--format", "json").json();

    assertThat(PreloadFiles.readProfile(profile.toString()).getRangesList())
        .extracting(ProfiledRange::getReadCount)
        .containsExactly(2, 1, 1);
    assertThat(json.get("package").getAsString()).isEqualTo("a.game");
    Map.of(
            "launches", 2,
            "files", 3,
            "ranges", 3,
            "bytes", 12288,
            "hot_bytes", 4096,
            "app_private_bytes", 4096,
            "shared_storage_bytes", 4096)
        .forEach((key, value) -> assertThat(json.get(key).getAsInt()).as(key).isEqualTo(value));
  }

  @Test
  void theConfigSaysWhatIsHot() throws IOException {
    String config = save("config", "preload { hot_read_percent: 50 }");

    assertThat(record("--from", first, second, "--config", config).out())
        .contains("at least 50% of launches: 12.3 kB (100%)");
  }

  @Test
  void addsToTheSavedProfileUnlessFresh() throws IOException {
    record("--from", first, second);
    String together = Files.readString(profile);

    assertThat(record("--fresh", "--from", first).out()).contains("1 launch of u0/a.game");
    assertThat(record("--from", second).out()).contains("Merged 1 launch", "now has 2");
    assertThat(profile).hasContent(together);
  }

  @Test
  void leavesAnotherAppsProfileAsItIs() throws IOException {
    record("--from", first, "--user", "10");
    String saved = Files.readString(profile);

    Run run = record("--from", second);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("u10/a.game", "u0/a.game", "--fresh");
    assertThat(profile).hasContent(saved);
  }

  @Test
  void evenFreshReplacesNothingButAProfile() throws IOException {
    Files.writeString(profile, "my notes");

    assertThat(record("--from", first).err()).contains("is not a profile");
    assertThat(record("--from", first, "--fresh").status()).isEqualTo(2);
    assertThat(profile).hasContent("my notes");
  }

  @Test
  void oneBadCaptureWritesNothing() throws IOException {
    String mail = save("mail.csv", HEADER + "b.mail,/app/mail.apk,0\n");

    assertThat(record("--from", first, mail).err()).contains("a launch of b.mail");
    assertThat(directory.toFile().list()).containsExactlyInAnyOrder("1.csv", "2.csv", "mail.csv");
  }

  @Test
  void readsGzipFromStandardInputAndNamesAnUnknownAppAfterItsFile() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(PerfettoBytes.bundle(PerfettoBytes.page(1, 5, 26, 1)));
    }
    String inodes = save("inodes", "64770 26 -1 /app/\u001b[2J.apk\n");
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream(packed.toByteArray()));
    try {
      Run run = record("--from", "-", "--inodes", inodes, "--page-size", "16KB");

      assertThat(run.out()).contains("u0/game", "16.4 kB in 1 range", "/app/\\u001b[2J.apk");
      assertThat(run.err()).contains("needs --app");
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void eachTraceMayHaveItsOwnInodeMap() throws IOException {
    String line =
        "a-1 [0] 1.0: mm_filemap_add_to_page_cache: dev 0:9 ino %s pfn=0x1 ofs=0 order=0\n";

    Run run =
        record(
            "--from",
            save("a", line.formatted(5)),
            save("b", line.formatted(6)),
            "--inodes",
            save("a.map", "9 5 -1 /lib.so\n9 6 -1 /other\n"),
            "--inodes",
            save("b.map", "9 6 -1 /lib.so\n"));

    assertThat(run.out()).contains("of 1 file.", "launches: 4.1 kB (100%)");
  }

  @Test
  void standardInputServesOneFileOnly() {
    assertThat(record("--from", "-", "--inodes", "-").err()).contains("only once");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--user=-1", "--app= ", "--page-size=5000", "--pid=x"})
  void refusesBadFlagsInOneLine(String flag) {
    Run run = record("--from", first, flag);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1);
    assertThat(profile).doesNotExist();
  }
}
