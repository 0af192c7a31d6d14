package dev.appflow.lab;

import static dev.appflow.workbench.model.Units.MIB;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.AppSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkloadTest {
  @TempDir Path folder;

  static Workload recorded(Path folder, String... apps) throws IOException {
    return recorded(folder, apps.length, apps);
  }

  private static Workload recorded(Path folder, int launches, String... apps) throws IOException {
    Path file = folder.resolve("mine.csv");
    Files.writeString(
        file,
        IntStream.range(0, apps.length)
            .mapToObj(i -> (1_700_000_000 + 60 * i) + "," + apps[i] + "\n")
            .collect(joining("", "time,app\n", "")));
    Workload.writeRecorded(new Layout(folder), Suite.COLD, file.toString(), launches);
    return Workload.read(new Layout(folder));
  }

  @Test
  void theSeedChangesTheLaunchesButNotTheRoundBeforeThem() throws IOException {
    List<String> first = generated(1);
    List<String> second = generated(2);

    assertThat(first).hasSize(15 + 20).isEqualTo(generated(1)).isNotEqualTo(second);
    assertThat(first.subList(0, 15)).doesNotHaveDuplicates().isEqualTo(second.subList(0, 15));
  }

  @Test
  void anAppIsAnEighthOfItsSizeAndStillLarge() throws IOException {
    AppSpec app = recorded(folder, "TikTok", "YouTube").catalog().spec("TikTok_0");

    assertThat(app.anonBytes()).isEqualTo((616L << 20) / 8);
    assertThat(app.fileBytes()).isEqualTo((434L << 20) / 8);
    assertThat(app.cpuUs()).isEqualTo(600_000);
    assertThat(app.large()).isTrue();
  }

  @Test
  void theSwapSuiteHasOrdinaryAppsWhoseHotLaunchesRepeatThemselves() throws IOException {
    Workload.writeGenerated(new Layout(folder), Suite.SWAP, 1, 20);
    Workload workload = Workload.read(new Layout(folder));

    assertThat(workload.apps())
        .hasSize(17)
        .map(workload.catalog()::spec)
        .allSatisfy(
            app -> assertThat(8 * (app.anonBytes() + app.fileBytes()) / MIB).isBetween(125L, 430L));
    assertThat(workload.catalog().behaviour().getHotRepeatPercent()).isEqualTo(68);
    assertThat(recorded(folder, "a", "b").catalog().behaviour().getHotRepeatPercent()).isZero();
  }

  @Test
  void quickReturnsAreLeftOut() throws IOException {
    Workload workload = recorded(folder, 6, "a", "b", "a", "c", "d", "e", "b", "a");

    assertThat(launches(workload).subList(workload.warmUpLaunches(), workload.history().size()))
        .containsExactly("a_0", "b_1", "c_2", "d_3", "e_4", "a_0");
  }

  @Test
  void namesFromAHistoryCannotLeaveTheirFolderOrCollide() throws IOException {
    assertThat(recorded(folder, "../a b", "a/b", "微信", "支付宝").apps())
        .containsExactly("ab_0", "ab_1", "_2", "_3");
  }

  @Test
  void aHistoryWithTooFewLaunchesIsRefused() {
    assertThatThrownBy(() -> recorded(folder, "a", "b", "a", "b"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("has 2 launches that are not returns");
  }

  @Test
  void aHistoryOfOneAppIsRefused() {
    assertThatThrownBy(() -> recorded(folder, "a"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the lab takes 2 to 64");
  }

  private List<String> generated(long seed) throws IOException {
    Workload.writeGenerated(new Layout(folder), Suite.COLD, seed, 20);
    return launches(Workload.read(new Layout(folder)));
  }

  private static List<String> launches(Workload workload) {
    return IntStream.range(0, workload.history().size()).mapToObj(workload.history()::app).toList();
  }
}
