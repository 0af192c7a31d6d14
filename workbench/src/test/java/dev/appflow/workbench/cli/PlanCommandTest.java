package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.ImmutableDoubleArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.appflow.proto.Config;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.preload.Candidates;
import dev.appflow.workbench.preload.Constraints;
import dev.appflow.workbench.preload.Planning;
import dev.appflow.workbench.preload.PreloadFiles;
import dev.appflow.workbench.preload.Profiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On this storage a request takes 1 ms, and 1 ms more for each MiB. So the files of maps take 1.004
 * ms (4 KiB), 2 ms (1 MiB) and 16 ms (8 MiB), and that of mail 4 ms (2 MiB).
 */
class PlanCommandTest {
  @TempDir Path dir;
  private final List<String> profiles = new ArrayList<>();
  private String device;

  @BeforeEach
  void writeInputs() throws IOException {
    device = file("device", "storage { request_cost_us: 1000 bytes_per_second: 1048576000 }");
    addProfile("app { package_name: 'maps' }", 4096, 1 << 20, 8 << 20);
    addProfile("app { package_name: 'mail' }", 2 << 20);
  }

  @Test
  void showsEachAppAndWhatMoreBudgetBuys() {
    Run run = plan("--budget=1.5MB", "--cutoffs=mail");

    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .isEqualToNormalizingNewlines(
            """
            Predicted: times come from the storage model of device %s.

            app   weight  cutoff  before launch  during launch  storage time  saving
            mail   50.0%%    none            0 B         2.1 MB        4.0 ms  0.0 ms
            maps   50.0%%   1 MiB         1.1 MB         8.4 MB       16.0 ms  3.0 ms

            Before launch: 1.1 MB of a budget of 1.5 MB.
            The mean launch, by weight, has 10.0 ms of storage time: 1.5 ms less than if all were streamed.

            One more MB saves the mean launch 1.0 ms more.
            The next budget that buys anything is 2,097,152 bytes (+597.2 kB). It saves 0.498 ms more:
              mail: cutoff 2 MiB would load 2.1 MB more and be 4.0 ms faster
              maps: cutoff none would load 1.1 MB less and be 3.0 ms slower

            preload.max_cutoff_bytes (4 MiB) holds these back; --config can raise it:
              maps: 8.4 MB streamed; cutoff 8 MiB would load 8.4 MB more and be 16.0 ms faster, if the budget also rose to 9.4 MB

            mail    cutoff  before launch  during launch  storage time  saving
            chosen    none            0 B         2.1 MB        4.0 ms  0.0 ms
                     2 MiB         2.1 MB            0 B        0.0 ms  4.0 ms
            """
                .formatted(device));
  }

  @Test
  void findsTheNextStepWhenOneMegabyteBuysNothing() {
    JsonObject json = plan("--budget=4KiB", "--format=json").json();

    assertThat(json.get("preload_bytes").getAsLong()).isEqualTo(4096);
    assertThat(json.get("one_more_mb"))
        .isEqualTo(
            json(
                "{budget_bytes: 1004096, preload_bytes: 4096, gain_ms: 0, gap_ms: null, changes: []}"));
    assertThat(json.get("next_step"))
        .isEqualTo(
            json(
                """
                {budget_bytes: 1052672, preload_bytes: 1052672, gain_ms: 1, gap_ms: null, changes: [
                  {app: maps, cutoff_bytes: 1048576, before_launch_bytes: 1052672,
                   during_launch_bytes: 8388608, storage_ms: 16, saving_ms: 3.004}]}
                """));
  }

  @Test
  void saysWhenTheBudgetDoesNotBindAndWhatDoes() throws IOException {
    assertThat(plan().out()).contains("of 100.0 MB", "does not bind", "max_cutoff_bytes (4 MiB)");
    assertThat(column(plan("--format=json"), "held_by_max_cutoff"))
        .containsExactly("false", "true");

    String config = file("config", "preload { max_cutoff_bytes: 8388608 budget_bytes: 50000000 }");
    assertThat(plan("--config", config).out())
        .contains("11.5 MB of a budget of 50.0 MB")
        .doesNotContain("max_cutoff");
  }

  @Test
  void saysThatAPresetsStorageIsAssumed() throws IOException {
    device = "4gb";
    assertThat(plan().out()).contains("device 4gb", "is assumed");
    device = file("device", "ram_mib: 8000");
    assertThat(plan("--format=json").json().get("storage_assumed").getAsBoolean()).isTrue();
  }

  @Test
  void givesTheBudgetToTheAppLaunchedMore() throws IOException {
    String history =
        file(
            "history.csv",
            "time,app\n1700000000,mail\n1700000060,other\n1700000120,maps\n1700000180,other\n1700000240,maps\n");

    assertThat(cutoffs("--budget=2MiB")).containsExactly("2097152", "0");
    assertThat(cutoffs("--budget=2MiB", "--weight=maps=1,5")).containsExactly("0", "1048576");
    assertThat(cutoffs("--budget=2MiB", "--history", history)).containsExactly("0", "1048576");
    assertThat(column(plan("--history", history, "--weight=mail=7", "--format=json"), "weight"))
        .containsExactly("7.0", "2.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.plan", "out.pb"})
  void writesAPlanThatStreamsEvenAnAppOfNoWeight(String name) {
    String output = dir.resolve(name).toString();

    assertThat(plan("--weight=mail=0", "-o", output).status()).isZero();
    PreloadPlan plan = PreloadFiles.readPlan(output);
    assertThat(plan.getPreloadBytes()).isEqualTo(4096 + (1 << 20));
    assertThat(plan.getApps(0).getApp().getPackageName()).isEqualTo("mail");
    assertThat(plan.getApps(0).getDuringLaunch().getTotalBytes()).isEqualTo(2 << 20);
  }

  @Test
  void neverWritesOverAnInput() {
    assertRefused(plan("-o", profiles.get(1)), "is the input");
    assertRefused(plan("-o", device), "is the input");
  }

  @Test
  void refusesToMergeTwoBuildsOfAnApp() throws IOException {
    String text =
        "app { package_name: 'a.b' } ranges { length_bytes: 1 }"
            + " files { path: '/data/app/~~%d==/a.b-x==/base.apk' size_bytes: %d }";
    Path first = Files.writeString(dir.resolve("first"), text.replace("%d", "100"));
    Path second = Files.writeString(dir.resolve("second"), text.replace("%d", "200"));

    Run run = Run.appflow("plan", first.toString(), second.toString());

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("different builds");
  }

  @Test
  void mergesProfilesOfOneAppAndKeepsUsersApart() throws IOException {
    addProfile("app { package_name: 'mail' }", 2 << 20, 8192);
    addProfile("app { package_name: 'maps' } package_version: 2", 4096);
    addProfile("app { user_id: 10 package_name: 'mail' }", 4096);

    Run run = plan("--format=json", "--weight=u10/mail=2");
    assertThat(run.err())
        .contains(
            "merged with the earlier profile of u0/mail; 2 launches", "another package version");
    assertThat(column(run, "app")).containsExactly("u0/mail", "maps", "u10/mail");
    assertThat(column(run, "before_launch_bytes")).containsExactly("2105344", "4096", "4096");
    assertThat(plan("--weight=mail=2").err()).contains("give one of u0/mail, u10/mail");
  }

  @Test
  void saysWhenAPlanIsNotProvenBest() {
    ImmutableDoubleArray weights = ImmutableDoubleArray.of(1, 1);
    Candidates candidates =
        new Candidates(Profiles.read(profiles, note -> {}), weights, Config.getDefaultInstance());
    PreloadPlan plan = Planning.onDevice(candidates, 0).plan().toBuilder().setGapUs(1250).build();
    Planning planning = new Planning(candidates, Constraints.NONE, plan, plan, null, plan);
    StorageNote storage = new StorageNote("6gb", true);
    StringWriter out = new StringWriter();

    new PlanTables(planning, storage, new PrintWriter(out)).print(List.of());

    assertThat(out.toString())
        .contains("Not proven best", "up to 1.25 ms more", "better may exist");
    assertThat(new PlanJson(planning, weights, storage).toJson().get("gap_ms"))
        .isEqualTo(json("1.25"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --budget=lots    | is not a size
          --budget=-1MB    | is negative
          --budget=1,500MB | could be 1500000000 or 1500000
          --budget=2TB     | is over 1TiB
          --weight=maps    | is not like
          --weight=maps=NaN | is not a number
          --weight=map=1   | no profile is of 'map'; the apps are mail, maps
          --cutoffs=Mail   | no profile is of 'Mail'; the apps are mail, maps
          --weight=maps=1 --weight=u0/maps=2 | is given twice
          --weight=maps=0 --weight=mail=0    | every app has a weight of 0
          """)
  void refusesBadFlags(String flags, String problem) {
    assertRefused(plan(flags.split(" ", -1)), problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                            | sets nothing
          apps { min_bytes: 1 }                         | has no name
          apps { name: "map" min_bytes: 1 }             | the apps are mail, maps
          apps { name: "maps" }                         | asks for nothing
          apps { name: "maps" deadline_ms: 9 }          | has a deadline but no cpu_ms
          apps { name: "maps" min_bytes: 1 cpu_ms: 9 }  | has cpu_ms but no deadline
          apps { name: "maps" deadline_ms: nan cpu_ms: 0 } | deadline_ms is NaN
          apps { name: "maps" min_bytes: -1 }           | min_bytes is -1
          apps { name: "maps" min_bytes: 1 } apps { name: "u0/maps" min_bytes: 2 } | is listed twice
          groups { name: "g" max_bytes: 1 }             | has no apps
          groups { name: "g" apps: "maps" }             | has no cap
          groups { name: "g" apps: "map" max_bytes: 1 } | group 'g': no profile is of 'map'
          apps { name: "maps" min_bytes: 1 }            | needs the optimizer module
          """)
  void refusesBadConstraints(String constraints, String problem) throws IOException {
    assertRefused(plan("--constraints", file("constraints", constraints)), problem);
  }

  @Test
  void namesEachConflictAndLeavesTheOldPlan() throws IOException {
    String constraints =
        file(
            "constraints",
            """
            apps { name: "maps" deadline_ms: 100 cpu_ms: 82 min_bytes: 5000000 }
            apps { name: "mail" min_bytes: 1 }
            groups { name: "work" apps: ["mail", "maps"] max_bytes: 1000000 }
            """);
    String old = file("old.plan", "");

    plan("-o", old);
    String oldText = Files.readString(Path.of(old));

    Run run = plan("--budget=2MiB", "--constraints", constraints, "-o", old);

    assertThat(run.status()).isEqualTo(2);
    assertThat(Path.of(old)).isNotEmptyFile().hasContent(oldText);
    assertThat(run.err()).hasLineCount(1).contains("the minimum of maps", "first of 3 conflicts");
    assertThat(run.out().lines().skip(2))
        .containsExactly(
            "This cannot be met with any budget:",
            "  the minimum of maps, 5,000,000 bytes",
            "The most it can load is 1,052,672 bytes.",
            "preload.max_cutoff_bytes (4 MiB) keeps another 8,388,608 bytes in the stream.",
            "",
            "These cannot all be met:",
            "  the minimum of mail, 1 byte, which takes a cutoff of 2 MiB and 2,097,152 bytes",
            "  the cap on work, 1,000,000 bytes",
            "max_bytes: 2101248 would hold every deadline and minimum of the group that is within reach.",
            "",
            "These cannot all be met:",
            "  the minimum of mail, 1 byte, which takes a cutoff of 2 MiB and 2,097,152 bytes",
            "  the deadline of maps, 100 ms, which takes a cutoff of 4 KiB and 4,096 bytes",
            "  the budget, 2,097,152 bytes",
            "--budget 2101248 would hold every deadline and minimum that is within reach.");
  }

  @Test
  void saysHowFastAnAppCanBe() throws IOException {
    String constraints =
        file("constraints", "apps { name: 'maps' deadline_ms: 100 cpu_ms: 84.001 }");

    assertThat(plan("--constraints", constraints).out())
        .contains("The fastest it can be is 100.001 ms");
    assertThat(plan("--constraints", constraints, "--format=json").json().get("conflicts"))
        .isEqualTo(
            json(
                """
                [{sufficient_bytes: null, constraints: [{kind: deadline, app: maps, deadline_ms: 100,
                  cpu_ms: 84.001, launch_ms: 100.001, cutoff_bytes: 1048576, before_launch_bytes: 1052672}]}]
                """));
  }

  private static void assertRefused(Run run, String problem) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(problem);
  }

  private List<String> cutoffs(String... flags) {
    List<String> withJson = new ArrayList<>(List.of(flags));
    withJson.add("--format=json");
    return column(plan(withJson.toArray(String[]::new)), "cutoff_bytes");
  }

  private static List<String> column(Run run, String key) {
    return run.json().getAsJsonArray("apps").asList().stream()
        .map(app -> app.getAsJsonObject().get(key).getAsString())
        .toList();
  }

  private static JsonElement json(String text) {
    return JsonParser.parseString(text);
  }

  private Run plan(String... flags) {
    List<String> args = new ArrayList<>(List.of("plan", "--device", device));
    args.addAll(profiles);
    args.addAll(List.of(flags));
    return Run.appflow(args.toArray(String[]::new));
  }

  private void addProfile(String header, int... fileBytes) throws IOException {
    StringBuilder text = new StringBuilder(header);
    for (int i = 0; i < fileBytes.length; i++) {
      text.append(" files { path: '/%d' size_bytes: %d }".formatted(i, fileBytes[i]));
      text.append(" ranges { file_index: %d length_bytes: %d }".formatted(i, fileBytes[i]));
    }
    profiles.add(file(profiles.size() + ".profile", text.toString()));
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text).toString();
  }
}
