package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.ObjectArrays;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
  @TempDir Path dir;

  private String file(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text).toString();
  }

  private String history() throws IOException {
    return file(
        "history.csv",
        """
        user,time,app
        a,2026-03-01 08:00:00,Gmail
        a,2026-03-01 08:00:00,Clock
        a,2026-03-01 08:01:00,System UI
        a,2026-03-01 08:02:00,Gmail
        b,1971-01-01 00:00:00,Gmail
        b,2099-01-01 00:00:00,Maps
        """);
  }

  @Test
  void guidedSwapSaysWhereItLearnsMoreThanAStockRomCould() throws IOException {
    String stockRom = file("stock.textproto", "framework { pagemap_readable: false }");

    assertThat(Run.appflow("replay", history(), "--policy=guided-swap").err())
        .contains("cannot on a stock ROM");
    assertThat(Run.appflow("replay", history(), "--policy=guided-swap", "--device", stockRom).err())
        .doesNotContain("stock ROM");
  }

  @Test
  void withNoTraceItSaysSoAndShowsHowToPassOne() {
    Run run = appflow("replay", "--policy", "stock,appflow");

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("generated workload", "./appflow replay FILE");
    assertThat(run.out()).startsWith("Simulated: ").contains("'daily'", "appflow vs stock");
  }

  @Test
  void jsonHasEveryPolicyAndAccountsForEveryRow() throws IOException {
    JsonObject json = appflow("replay", history(), "--format", "json").json();

    assertThat(json.get("launches").getAsInt()).isEqualTo(5);
    assertThat(json.get("users").getAsInt()).isEqualTo(2);
    assertThat(json.get("rows").getAsInt()).isEqualTo(6);
    assertThat(json.getAsJsonObject("skipped_rows").get("system_ui").getAsInt()).isEqualTo(1);
    assertThat(json.getAsJsonObject("policies").keySet())
        .containsExactly(
            "stock",
            "prefetch-only",
            "reclaim-only",
            "naive-combination",
            "appflow-preload",
            "appflow-reclaim",
            "appflow-kill",
            "appflow");
    JsonObject stock = json.getAsJsonObject("policies").getAsJsonObject("stock");
    assertThat(stock.keySet())
        .contains("mean_launch_ms", "kills", "direct_reclaims", "within_1s_ratio");
    assertThat(stock.get("cold_launches").getAsInt()).isEqualTo(4);
    assertThat(stock.get("large_cold_launch_ms").isJsonNull()).isTrue();
  }

  @Test
  void aWarmUpIsPlayedButNotCounted() throws IOException {
    JsonObject json =
        appflow("replay", history(), "--warm-up", "2", "--policy", "stock", "--format", "json")
            .json();

    assertThat(json.get("launches").getAsInt()).isEqualTo(1);
    assertThat(json.getAsJsonObject("policies").getAsJsonObject("stock").get("cold_launches"))
        .hasToString("0");
    assertThat(appflow("replay", history(), "--warm-up", "3").err()).contains("no launch");
    assertThat(appflow("replay", "--warm-up", "3").status()).isEqualTo(2);
  }

  @Test
  void jsonHasColdRelaunchesWithoutTheBound() throws IOException {
    String apps =
        file("apps.txt", "apps { names: 'Gmail' anon_mib: 9000 file_mib: 1 cpu_ms: 900 }");

    JsonObject json = appflow("replay", history(), "--apps", apps, "--format", "json").json();

    JsonObject stock = json.getAsJsonObject("policies").getAsJsonObject("stock");
    assertThat(stock.get("cold_relaunches").getAsInt()).isEqualTo(1);
    assertThat(stock.get("cold_relaunch_penalty_ms").getAsDouble()).isBetween(800.0, 820.0);
    assertThat(json.has("bound")).isFalse();
  }

  @Test
  void theConfigReachesTheEngine() throws IOException {
    String[] args = {"replay", "--scenario", "ignition", "--policy", "appflow", "--format", "json"};
    String config = file("config.txt", "preload { enabled: false }");

    assertThat(appflow(args).out()).doesNotContain("\"preloaded_bytes\": 0");
    assertThat(appflow(ObjectArrays.concat(args, "--config=" + config)).out())
        .contains("\"preloaded_bytes\": 0");
  }

  @Test
  void anInvalidConfigNamesTheFileTheFieldAndTheRange() throws IOException {
    String config = file("config.txt", "reclaim { stall_percent: 0 }");

    Run run = appflow("replay", "--config", config);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err().strip())
        .isEqualTo(
            "appflow: " + config + ": reclaim.stall_percent is 0; the allowed range is 1 to 100");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--device 5gb|4gb, 6gb, 8gb",
        "--policy lru|prefetch-only",
        "--scenario car|ignition",
        "--threads 0|give 1 or more",
        "absent.csv|no such file",
        "absent.csv --bound|--bound needs the optimizer module",
        "absent.csv --scenario low|not both"
      })
  void badUsageGetsOneLineAndStatusTwo(String args, String hint) {
    Run run = appflow(("replay " + args).split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(hint);
  }

  @Test
  void aFileNameStaysTextInTheTable() throws IOException {
    String name = file("a\u001b[31m.csv", "time,app\n2026-03-01 08:00,Gmail\n");

    assertThat(appflow("replay", name).out()).contains("a\\u001b[31m.csv").doesNotContain("\u001b");
  }

  @Test
  void replaysEveryLaunchOfTheRealHistories() {
    Path trace = Path.of("../../shared/traces/launches.tsv");
    assumeTrue(Files.exists(trace), "the reference traces are not beside the checkout");

    JsonObject json =
        appflow("replay", trace.toString(), "--policy", "stock,appflow", "--format", "json").json();

    assertThat(json.get("launches").getAsInt()).isEqualTo(31_331);
    JsonObject policies = json.getAsJsonObject("policies");
    for (String key :
        new String[] {
          "mean_launch_ms", "large_cold_launch_ms", "cold_launches", "kills", "direct_reclaims"
        }) {
      assertThat(policies.getAsJsonObject("appflow").get(key).getAsDouble())
          .as(key)
          .isLessThan(policies.getAsJsonObject("stock").get(key).getAsDouble());
    }
  }

  @Test
  void aNameTooLongForTheEngineIsRefusedWithItsLine() throws IOException {
    Run run = appflow("replay", file("long.csv", "time,app\n2026-03-01 08:00," + "x".repeat(1025)));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains("long.csv:2:", "1024");
  }

  @Test
  void theLargestAppThatAFileMayDescribeStillReplays() throws IOException {
    String apps =
        file(
            "apps.txt",
            "apps { names: 'Gmail' anon_mib: 1 file_mib: 32768 cpu_ms: 1 }"
                + " behaviour { small_file_percent: 60 scattered_percent: 100 optional_percent: 100 }");

    Run run = appflow("replay", history(), "--apps", apps, "--policy", "appflow,prefetch-only");

    assertThat(run.status()).as(run.err()).isZero();
  }
}
