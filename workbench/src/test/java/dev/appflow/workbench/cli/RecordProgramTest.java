package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(120)
class RecordProgramTest {
  @TempDir private Path dir;
  private String profile;
  private String data;

  @BeforeEach
  void writeData() throws IOException {
    profile = dir.resolve("profile").toString();
    data = Files.write(dir.toRealPath().resolve("data"), new byte[1 << 20]).toString();
  }

  @Test
  void runsAddUpToFrequencies() {
    recordOneRead("--runs=2", 8192);
    Run run = recordOneRead("--format=json", 16384);

    assertThat(run.json().get("launches").getAsInt()).isEqualTo(3);
    assertThat(run.json().get("package").getAsString()).isEqualTo("dd");
    LaunchProfile saved = PreloadFiles.readProfile(profile);
    assertThat(saved.getRangesList())
        .filteredOn(range -> saved.getFiles(range.getFileIndex()).getPath().equals(data))
        .map((ProfiledRange r) -> List.of(r.getOffsetBytes(), r.getLengthBytes(), r.getReadCount()))
        .map(Object::toString)
        .containsExactly("[0, 8192, 3]", "[8192, 8192, 1]");
  }

  @Test
  void aRecordingPlansAndLaunches() {
    String plan = dir.resolve("plan").toString();
    appflow("record", "-o", profile, "--", "cksum", data);
    assertThat(appflow("plan", profile, "-o", plan).status()).isZero();

    Run run =
        appflow(
            "launch",
            plan,
            "--compare",
            "--runs=1",
            "--root=" + dir,
            "--format=json",
            "--",
            "cksum",
            data);

    JsonObject before = run.json().getAsJsonObject("before_launch");
    assertThat(before.get("loaded_bytes").getAsLong()).isEqualTo(1 << 20);
    assertThat(before.get("wasted_bytes").getAsLong()).isZero();
  }

  @Test
  void aFailedLaunchIsNotRecordedUnlessAskedFor() {
    Run failed = appflow("record", "-o", profile, "--", "false");

    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("false exited with status 1", "--ignore-failure");
    assertThat(Path.of(profile)).doesNotExist();
    assertThat(appflow("record", "-o", profile, "--ignore-failure", "--", "false").status())
        .isZero();
  }

  @Test
  void anotherAppsProfileIsRefusedBeforeTheProgramRuns() {
    appflow("record", "-o", profile, "--", "true");

    Run run = appflow("record", "-o", profile, "--", "touch", dir + "/ran");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("u0/true", "u0/touch", "--fresh");
    assertThat(dir.resolve("ran")).doesNotExist();
  }

  @Test
  void namesWhatTheLaunchWroteAndTakesTheProgramsFlagsWithoutDashes() {
    Run run = appflow("record", "-o", profile, "sh", "-c", "cksum $0 >/dev/null; rm $0", data);

    assertThat(run.out()).containsPattern("wrote or deleted +\\Q" + data + "\\E +1 +1.0 MB");
  }

  @Test
  void aPlanIsNotWrittenOverAnotherKindOfFile() {
    String other = dir.resolve("other").toString();
    appflow("record", "-o", profile, "true");
    appflow("record", "-o", other, "true");

    Run run = appflow("plan", "-o", other, profile);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("is not a plan, so it is left as it is");
    assertThat(PreloadFiles.readProfile(other).getLaunchCount()).isOne();
  }

  @Test
  void needsOneSource() {
    assertThat(appflow("record", "-o", profile).err()).contains("nothing to record");
    assertThat(appflow("record", "-o", profile, "--from", data, "--", "true").err())
        .contains("one or the other");
  }

  private Run recordOneRead(String flag, int bytes) {
    return appflow(
        "record",
        "-o",
        profile,
        flag,
        "--",
        "dd",
        "if=" + data,
        "of=/dev/null",
        "bs=" + bytes,
        "count=1",
        "status=none");
  }
}
