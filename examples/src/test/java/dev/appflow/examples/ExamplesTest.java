package dev.appflow.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each example does what its comment says. */
class ExamplesTest {
  @Test
  void theRankerSparesTheOlderFavourite() throws IOException {
    assertThat(Printed.by(KillRankerAlone::main))
        .map(ExamplesTest::firstWord)
        .containsExactly("u0/scanner", "u0/chat");
  }

  @Test
  void theVendorsPredictorPutsTheInstallerFirst() throws IOException {
    assertThat(Printed.by(OwnPredictor::main))
        .map(ExamplesTest::firstWord)
        .containsExactly("u0/installer", "u0/chat");
  }

  @Test
  void thePlannerSpendsItsBudgetOnTheLikelierApp() throws IOException {
    assertThat(Printed.by(KnapsackAlone::main))
        .containsExactlyInAnyOrder(
            "maps: 6400 KiB before the launch, 307200 KiB during it",
            "game: 0 KiB before the launch, 313600 KiB during it");
  }

  @Test
  void aBurstGoesThroughTheThreeModes() throws IOException {
    assertThat(String.join("\n", Printed.by(ReclaimModelAlone::main)))
        .containsSubsequence(
            "1100 ms: set reclaim to efficiency first", "to rebalancing", "to standard");
  }

  @Test
  void theVehicleLoadsItsTwoUsualAppsWhole() throws IOException {
    assertThat(Printed.by(Ignition::main))
        .filteredOn(line -> line.contains("likely first app"))
        .map(line -> line.replaceAll(".* of (\\S+) before .*", "$1"))
        .containsExactlyInAnyOrder("u0/navigation", "u0/music");
  }

  @ParameterizedTest
  @CsvSource({"KillRankerAlone, kill", "KnapsackAlone, knapsack", "ReclaimModelAlone, reclaim"})
  void aComponentAloneImportsNoOther(String example, String own) throws IOException {
    assertThat(Files.readAllLines(Path.of("src/main/java/dev/appflow/examples", example + ".java")))
        .filteredOn(line -> line.startsWith("import dev."))
        .isNotEmpty()
        .allMatch(line -> line.matches("import dev\\.appflow\\.(api|proto|" + own + ")\\.\\w+;"));
  }

  private static String firstWord(String line) {
    return line.substring(0, line.indexOf(' '));
  }
}
