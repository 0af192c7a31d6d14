package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.logcat.LogText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimelineCommandTest {
  private static final String MARKUP = "=<img src=x>\u0007";

  private final Path directory;

  TimelineCommandTest(@TempDir Path directory) {
    this.directory = directory;
  }

  private String log() {
    LogText log =
        new LogText()
            .at(0, "am_meminfo: [900,800,0,700,600]")
            .kill(1000, 41, "mail")
            .tap(31_000, "mail");
    log.start(31_040, 42, "mail", "top-activity")
        .at(32_500, "ActivityTaskManager: Displayed ~mail/.Main: +1s500ms");
    log.tap(40_000, "maps").at(40_200, "ActivityTaskManager: Displayed ~maps/.Main: +200ms");
    log.at(50_000, "am_kill : [0,43," + MARKUP + ",900,remove task]");
    return Samples.write(directory, log.toString());
  }

  @Test
  void theConclusionComesFirstAndNamesStayText() {
    Run run = appflow("timeline", log());

    assertThat(run.out())
        .startsWith("1 of 2 timed launches took over 1 s; 1 of 2 kills was needless.")
        .containsPattern("06-05 10:00:01.000 +org.demo.mail +lmkd +the user +yes +30.0 +900 +1\\b")
        .contains("=<img src=x>")
        .doesNotContain("\u0007");
  }

  @Test
  void jsonHasEachLaunchAndKillWithNullForWhatIsUnknown() {
    JsonObject json = appflow("timeline", log(), "--format", "json").json();

    assertThat(json.getAsJsonArray("launches").get(0).toString())
        .isEqualTo(
            "{'time':'06-05 10:00:31.000','package':'org.demo.mail','user':0,'activity':'org.demo.mail.Main','kind':'cold','total_ms':1500,'stages_ms':{'intent':0,'process_start':40,'attach':null,'on_create':null,'resume':null,'first_frame':null},'unsplit_ms':1460,'fully_drawn_ms':null}"
                .replace('\'', '"'));
    JsonObject kill = json.getAsJsonArray("kills").get(0).getAsJsonObject();
    assertThat(kill.get("came_back").toString())
        .isEqualTo("{\"after_ms\":30040,\"for\":\"activity\"}");
    assertThat(kill.get("freed_bytes").getAsLong()).isEqualTo(1 << 20);
    assertThat(json.getAsJsonObject("summary").get("over_1s_ratio").getAsDouble()).isEqualTo(0.5);
    assertThat(json.get("lists_cut").getAsBoolean()).isFalse();
  }

  @Test
  void rowsCutsTheListsButNotTheTotals() {
    JsonObject json = appflow("timeline", log(), "--format", "json", "--rows", "1").json();

    assertThat(json.getAsJsonArray("kills")).hasSize(1);
    assertThat(json.get("lists_cut").getAsBoolean()).isTrue();
    assertThat(json.getAsJsonObject("summary").get("kills").getAsInt()).isEqualTo(2);
    assertThat(appflow("timeline", log(), "--rows", "1").out())
        .contains("(1 of 2; --rows gives more)");
    assertThat(appflow("timeline", log(), "--rows", "0").err()).contains("give 1 or more");
  }

  @Test
  void theReportAndTheCsvAreWritten() throws IOException {
    Path page = directory.resolve("out.html");
    Path csv = directory.resolve("out.csv");

    Run run = appflow("timeline", log(), "--report", page.toString(), "--csv", csv.toString());

    Document html = Jsoup.parse(page.toFile());
    assertThat(run.out()).startsWith(html.select("h1").text());
    assertThat(html.select(".chart").eachAttr("data-kind"))
        .containsExactly("LaunchTimeChart", "LaunchTimeChart", "BarChart", "MemoryChart");
    assertThat(html.select("img")).isEmpty();
    assertThat(html.select("td").text()).contains("=<img src=x>");
    assertThat(Files.readString(csv))
        .contains("org.demo.mail,1,1,0,0,,1,1500,1500,1500,100,1,1,1,", "'=<img src=x>");
  }

  @Test
  void aLogWithNeitherLaunchesNorKillsSaysWhatToCapture() {
    Run run =
        appflow(
            "timeline", Samples.write(directory, new LogText().at(0, "Demo: hello").toString()));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no launches and no kills", "adb logcat -b all -d");
  }

  @Test
  void aRealLogGivesTheLaunchesThatItsLinesShow() {
    String file = Samples.real("logcat/android13-mediatek-events-uid-column.txt").toString();

    assertThat(appflow("timeline", file).out())
        .containsPattern("com.debug.loggerui +cold +1,456 +153 +202 +474 +107 +520")
        .containsPattern("com.android.settings +warm +1,140")
        .containsPattern("com.android.settings +hot");
  }
}
