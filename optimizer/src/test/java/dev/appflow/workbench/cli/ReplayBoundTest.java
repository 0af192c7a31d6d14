package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayBoundTest {
  /** With room for three apps, the oldest is always the next one wanted. */
  private static final String TWO_ROUNDS = "a b c d a b c d";

  @TempDir Path dir;

  private String replay(String launches, String... flags) throws IOException {
    StringBuilder history = new StringBuilder("time,app\n");
    launches
        .chars()
        .filter(c -> c != ' ')
        .forEach(c -> history.append("2026-03-01 08:00,app-").append((char) c).append('\n'));
    List<String> args = new ArrayList<>(List.of("replay", file("history.csv", history.toString())));
    args.add(
        "--device="
            + file("device.txt", "system_file_mib: 0 framework { cached_activity_limit: 1 }"));
    args.add(
        "--apps="
            + file(
                "apps.txt",
                "apps { names: ['app-a', 'app-b', 'app-c', 'app-d'] anon_mib: 10 file_mib: 0 cpu_ms: 600 }"));
    args.add("--policy=stock");
    args.addAll(List.of(flags));
    Run run = Run.appflow(args.toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text).toString();
  }

  private JsonObject json(String launches) throws IOException {
    return JsonParser.parseString(replay(launches, "--bound", "--format=json")).getAsJsonObject();
  }

  @Test
  void aSecondTableFollowsTheUnchangedFirst() throws IOException {
    assertThat(replay(TWO_ROUNDS, "--bound"))
        .startsWith(replay(TWO_ROUNDS))
        .containsIgnoringNewLines(
            """
                               cold  times           times
            policy       relaunches  bound  penalty  bound
            stock                 4   2.00    2.0 s   2.00

            lower bound           2           1.0 s
            """);
  }

  @Test
  void jsonHasTheBoundAndEachPolicysRatios() throws IOException {
    JsonObject json = json(TWO_ROUNDS);

    assertThat(json.get("bound"))
        .hasToString("{\"cold_relaunches\":2,\"cold_relaunch_penalty_ms\":1000.000}");
    JsonObject stock = json.getAsJsonObject("policies").getAsJsonObject("stock");
    assertThat(stock.get("cold_relaunch_penalty_ms").getAsDouble()).isEqualTo(2000);
    assertThat(stock.get("cold_relaunches_to_bound_ratio").getAsDouble()).isEqualTo(2);
    assertThat(stock.get("cold_relaunch_penalty_to_bound_ratio").getAsDouble()).isEqualTo(2);
  }

  @Test
  void aBoundOfZeroHasNoRatio() throws IOException {
    JsonObject stock = json("a").getAsJsonObject("policies").getAsJsonObject("stock");

    assertThat(stock.get("cold_relaunches_to_bound_ratio").isJsonNull()).isTrue();
    assertThat(stock.get("cold_relaunch_penalty_to_bound_ratio").isJsonNull()).isTrue();
    assertThat(replay("a", "--bound")).containsPattern("stock +0 +- +0.0 s +-");
  }
}
