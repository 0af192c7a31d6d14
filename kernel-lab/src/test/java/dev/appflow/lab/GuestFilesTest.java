package dev.appflow.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.appflow.api.Validation;
import dev.appflow.lab.GuestFiles.LaunchReads;
import dev.appflow.lab.GuestFiles.Read;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Script;
import dev.appflow.workbench.sim.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuestFilesTest {
  @TempDir Path folder;
  private Workload workload;
  private GuestFiles files;

  @BeforeEach
  void twoSmallApps() throws IOException {
    workload = WorkloadTest.recorded(folder, "Chrome", "Gmail");
    files = new GuestFiles(workload, 16);
  }

  @Test
  void aColdLaunchReadsAsMuchAsInTheModel() {
    long modelled =
        Simulation.run(
                Devices.load("6gb"),
                workload.catalog(),
                PolicyName.STOCK.create(Config.getDefaultInstance()),
                new Script(workload.history(), i -> i == 1, i -> i == 0),
                () -> {})
            .get(Count.READ_BYTES);

    assertThat(ownReads(0, "apps/", "once/").stream().mapToLong(Read::lengthBytes).sum())
        .isGreaterThan(1 << 20)
        .isCloseTo(modelled, within(4096L));
  }

  @Test
  void aProfileHoldsWhatTheLaunchReadsOfItsOwnFiles() {
    LaunchProfile profile = Validation.checkProfile(files.profile(1));

    assertThat(profile.getRangesList())
        .map(r -> profile.getFiles(r.getFileIndex()).getPath() + "@" + r.getOffsetBytes())
        .containsExactlyElementsOf(
            ownReads(1, "apps/").stream()
                .map(r -> "/data/" + r.path() + "@" + r.offsetBytes())
                .toList());
  }

  @Test
  void everyReadLiesInAFileThatIsWritten() throws IOException {
    files.write(folder.resolve("data"));

    for (int launch = 0; launch < workload.history().size(); launch++) {
      LaunchReads reads = files.reads(launch);
      for (List<Read> list : List.of(reads.cold(), reads.hot(), reads.inUse())) {
        assertThat(list)
            .isNotEmpty()
            .allSatisfy(
                read ->
                    assertThat(Files.size(folder.resolve("data").resolve(read.path())))
                        .isGreaterThanOrEqualTo(read.offsetBytes() + read.lengthBytes()));
      }
    }
  }

  private List<Read> ownReads(int launch, String... folders) {
    return files.reads(launch).cold().stream()
        .filter(read -> List.of(folders).stream().anyMatch(read.path()::startsWith))
        .toList();
  }
}
