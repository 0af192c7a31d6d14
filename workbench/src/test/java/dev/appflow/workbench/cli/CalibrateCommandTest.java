package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class CalibrateCommandTest {
  @TempDir private Path dir;

  @Test
  void measuresIntoADeviceFileAndKeepsItsOtherSettings() throws IOException {
    Path device = Files.writeString(dir.resolve("device"), "# Mine.\r\nram_mib: 7000\r\n");

    Run run = calibrate(dir, device);

    assertThat(run.status()).as(run.err()).isZero();
    DeviceModel model = Devices.load(device.toString());
    assertThat(model.getRamMib()).isEqualTo(7000);
    assertThat(model.getStorage().getRequestCostUs())
        .isEqualTo(run.json().get("request_cost_us").getAsInt());
    assertThat(model.getStorage().getTransferRatesList())
        .hasSize(run.json().getAsJsonArray("blocks").size())
        .anyMatch(rate -> rate.getBlockBytes() == 4 << 20);
    assertThat(device).content().startsWith("# Mine.");
    assertThat(dir.toFile().list()).containsExactly("device");
  }

  @Test
  void leavesAFileThatIsNoDeviceAlone() throws IOException {
    Path notes = Files.writeString(dir.resolve("notes"), "my notes\n");

    assertThat(calibrate(dir, notes).status()).isEqualTo(2);
    assertThat(notes).hasContent("my notes\n");
  }

  @Test
  void refusesAFileSystemInMemory() throws IOException {
    Path shm = Path.of("/dev/shm");
    assumeTrue(Files.isWritable(shm) && Files.getFileStore(shm).type().equals("tmpfs"));

    Run run = calibrate(shm, dir.resolve("device"));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("stay in memory");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void namesTheFlagThatIsWrong() {
    assertThat(appflow("calibrate", "--size", "1MB").err()).contains("--size", "16MiB");
    assertThat(appflow("calibrate", "--runs", "0").err()).contains("--runs is 0");
    assertThat(appflow("calibrate", dir + "/none").err()).contains("not a writable directory");
  }

  private static Run calibrate(Path directory, Path device) {
    return appflow(
        "calibrate",
        "" + directory,
        "-o",
        "" + device,
        "--size=16MiB",
        "--runs=1",
        "--format=json");
  }
}
