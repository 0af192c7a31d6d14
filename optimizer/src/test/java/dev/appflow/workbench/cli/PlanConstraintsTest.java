package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.appflow.proto.AppPlan;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Apps a, b and c read one file each, of 1, 2 and 4 MiB. A MiB takes 1 ms. */
class PlanConstraintsTest {
  @TempDir Path dir;

  @Test
  void aDeadlineTakesTheBudgetFromAnAppThatWouldSaveMore() throws IOException {
    String constraints = "apps { name: 'a' deadline_ms: 1000 cpu_ms: 999.5 }";

    assertThat(plan(constraints, "4MiB", "table"))
        .containsPattern("deadline +a +1,000.0 ms +999.5 ms")
        .contains("The constraints cost the mean launch 0.333 ms.", "is 5,242,880 bytes");
    assertThat(cutoffsMib()).containsExactly(1L, 2L, 0L);
  }

  @Test
  void aCapHoldsBackWhatTheBudgetWouldAllow() throws IOException {
    String constraints =
        """
        apps { name: "b" min_bytes: 1 }
        groups { name: "games" apps: ["b", "c"] max_bytes: 5000000 }
        """;

    assertThat(plan(constraints, "1GB", "table"))
        .contains("does not bind", "The caps on groups hold");
    assertThat(cutoffsMib()).containsExactly(1L, 2L, 0L);
    JsonObject json = JsonParser.parseString(plan(constraints, "1GB", "json")).getAsJsonObject();
    assertThat(json.getAsJsonArray("constraints").get(1))
        .isEqualTo(
            JsonParser.parseString(
                "{kind: cap, group: games, max_bytes: 5000000, before_launch_bytes: 2097152}"));
  }

  @Test
  void aConstraintThatIsMetAnywayChangesNothing() throws IOException {
    assertThat(plan("apps { name: 'a' deadline_ms: 1 cpu_ms: 0 }", "4MiB", "table"))
        .contains("The constraints cost the mean launch nothing.");
    assertThat(cutoffsMib()).containsExactly(0L, 0L, 4L);
  }

  private List<Long> cutoffsMib() {
    return PreloadFiles.readPlan(dir.resolve("plan").toString()).getAppsList().stream()
        .map(AppPlan::getCutoffBytes)
        .map(bytes -> bytes >> 20)
        .toList();
  }

  private String plan(String constraints, String budget, String format) throws IOException {
    String[] args = {
      "plan",
      profile("a", 1),
      profile("b", 2),
      profile("c", 4),
      "--device=" + write("device", "storage { request_cost_us: 0 bytes_per_second: 1048576000 }"),
      "--constraints=" + write("constraints", constraints),
      "--budget=" + budget,
      "--format=" + format,
      "--output=" + dir.resolve("plan")
    };
    Run run = Run.appflow(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private String profile(String app, int mib) throws IOException {
    return write(
        app,
        "app { package_name: '%s' } files { path: '/f' size_bytes: %d } ranges { length_bytes: %<d }"
            .formatted(app, mib << 20));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text).toString();
  }
}
