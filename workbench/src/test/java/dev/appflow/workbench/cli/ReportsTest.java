package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.UsageText;
import dev.appflow.workbench.report.Chromium;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pages of replay and evict, against the same commands' JSON. */
class ReportsTest {
  private static final String ODD_NAME = "=org.<b>odd";

  @TempDir Path directory;
  private String usage;
  private Path page;

  @BeforeEach
  void writeADayOfLargeApps() {
    usage =
        Samples.write(
            directory,
            UsageText.rounds(
                5,
                "com.tencent.ig",
                "com.roblox.client",
                ODD_NAME,
                "com.xingin.xhs",
                "com.rovio.baba"));
    page = directory.resolve("page.html");
  }

  @Test
  void aReplaysPageAgreesWithItsJsonAndDrawsInABrowser() throws Exception {
    Path csv = directory.resolve("apps.csv");
    JsonObject policies =
        run("replay", "--device=4gb", "--policy=appflow,stock", "--csv=" + csv)
            .getAsJsonObject("policies");
    JsonObject stock = policies.getAsJsonObject("stock");
    JsonObject appflow = policies.getAsJsonObject("appflow");
    Document html = Jsoup.parse(page);

    assertThat(stock.get("kills").getAsLong()).isPositive();
    assertThat(total(html, "Launches")).isEqualTo(25);
    assertThat(total(html, "Kills, stock")).isEqualTo(stock.get("kills").getAsLong());
    assertThat(total(html, "Cold, appflow")).isEqualTo(appflow.get("cold_launches").getAsLong());
    double change =
        appflow.get("mean_launch_ms").getAsDouble() / stock.get("mean_launch_ms").getAsDouble() - 1;
    assertThat(html.select("h1").text())
        .contains(change < 0 ? "shortens" : "lengthens", Math.round(100 * Math.abs(change)) + "%");
    assertThat(html.select("header").text())
        .contains("Simulated", "1 of the 5 apps are assumed", "Over 5 draws")
        .contains("Worse under appflow: data read for a launch")
        .doesNotContain(directory.toString());
    assertThat(html.select("td").eachText()).contains(ODD_NAME);
    assertThat(Files.readAllLines(csv)).hasSize(6).anyMatch(row -> row.startsWith("'" + ODD_NAME));
    assertThat(Chromium.open(page).select(".chart[data-drawn]:has(canvas)")).hasSize(4);
  }

  @Test
  void aReplaySaysWhenTheDevicesOwnLogDisagreesWithTheModel() throws IOException {
    String log =
        """
        04-01 10:00:00.000  900  910 I ActivityManager: Start proc 700:org.a/u0a5 for activity {org.a/.Main}
        04-01 10:00:00.800  900  910 I ActivityManager: Displayed org.a/.Main: +800ms
        """;
    String kill =
        "04-01 10:00:01.000  400  400 I lowmemorykiller: Kill 'org.b' (600), uid 10006, oom_score_adj 900 to free 9000kB rss\n";

    assertThat(appflow("replay", Samples.write(directory, log), "--policy=stock").out())
        .contains("measured 1 of 1 launch cold, with 0 low-memory kills")
        .doesNotContain("far from");
    Run run =
        appflow(
            "replay", Samples.write(directory, log + kill), "--policy=stock", "--report=" + page);
    assertThat(List.of(run.out(), Jsoup.parse(page).select("header").text()))
        .allMatch(text -> text.contains("far from this device"));
  }

  @Test
  void aSinglePolicyIsComparedWithNothing() throws IOException {
    run("replay", "--policy=stock");

    assertThat(Jsoup.parse(page).select("h1").text()).startsWith("Under stock, the mean launch");
  }

  @Test
  void anEvictionPageAgreesWithItsJson() throws IOException {
    JsonObject json = run("evict", "--capacity=4");
    Document html = Jsoup.parse(page);

    double scored = json.get("test_launches").getAsDouble();
    assertThat(total(html, "Launches")).isEqualTo((long) scored);
    for (String policy : List.of("lru", "default")) {
      double hitRatio =
          json.getAsJsonObject("hit_ratio").getAsJsonObject(policy).get("4").getAsDouble();
      assertThat(1 - total(html, "Cold, " + policy) / scored).isCloseTo(hitRatio, within(1e-5));
    }
    assertThat(total(html, "Kills, lru")).isEqualTo((long) scored);
  }

  @Test
  void noOutputReplacesAnInputOrAnotherOutput() throws IOException {
    String before = Files.readString(Path.of(usage));

    assertThat(appflow("replay", usage, "--report", usage).err()).contains("is the input");
    assertThat(appflow("evict", usage, "--report=" + page, "--victims=" + page).err())
        .contains("are one file");
    assertThat(appflow("replay", usage, "--report=" + page, "--csv=" + page).status()).isEqualTo(2);
    assertThat(appflow("replay", "missing", "--report=" + page).status()).isEqualTo(2);
    assertThat(Path.of(usage)).hasContent(before);
    try (Stream<Path> files = Files.list(directory)) {
      assertThat(files).containsExactly(Path.of(usage));
    }
  }

  private JsonObject run(String command, String... flags) {
    Run run =
        appflow(
            Stream.concat(
                    Stream.of(command, usage, "--format=json", "--report=" + page),
                    Stream.of(flags))
                .toArray(String[]::new));
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  /** Adds up a column of the per-app table. */
  private static long total(Document html, String heading) {
    var table = html.selectFirst("figure:contains(by app) table");
    int column = table.select("th").eachText().indexOf(heading);
    return table.select("tbody tr").stream()
        .mapToLong(row -> Long.parseLong(row.child(column).attr("data-number")))
        .sum();
  }
}
