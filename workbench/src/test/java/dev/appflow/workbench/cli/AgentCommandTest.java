package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.appflow.workbench.agent.FakeMachine;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every run is against a folder that stands for /proc. The timeout only stops a hang. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class AgentCommandTest {
  private static final String SWAPPINESS = "sys/vm/swappiness";
  private static final String AMPLE_CACHE_AND_SWAP =
      """
      MemTotal: 4000000 kB
      MemFree: 100000 kB
      Active(anon): 500000 kB
      Inactive(anon): 500000 kB
      Active(file): 1000000 kB
      Inactive(file): 1000000 kB
      SwapTotal: 2000000 kB
      SwapFree: 2000000 kB
      """;

  private final Path dir;
  private final FakeMachine machine;
  private final List<Process> agents = new ArrayList<>();

  AgentCommandTest(@TempDir Path temporary) throws IOException {
    dir = temporary.toRealPath();
    machine = new FakeMachine(dir);
    Path file = Files.write(dir.resolve("game.pak"), new byte[65536]);
    Files.writeString(
        dir.resolve("game.textproto"),
        """
        app { user_id: 10 package_name: "game" }
        launch_count: 3
        anon_bytes: 400000000
        files { path: "%s" size_bytes: 65536 }
        ranges { length_bytes: 65536 read_count: 3 }
        """
            .formatted(file));
  }

  @AfterEach
  void endChildren() {
    agents.forEach(Process::destroyForcibly);
    machine.close();
  }

  @Test
  void killsACachedProcessForALaunchAndSparesOneInUse() throws Exception {
    Process cached = machine.start(900);
    Process perceptible = machine.start(200);

    Run run =
        run("launch game\n", "--act", "--app=a=" + cached.pid(), "--app=b=" + perceptible.pid());

    assertThat(cached.waitFor()).isEqualTo(128 + 9);
    assertThat(perceptible.isAlive()).isTrue();
    assertThat(summary(run.out()).get("kills").getAsInt()).isEqualTo(1);
    assertThat(run.err()).contains("of u0/b is not cached (its oom_score_adj is 200)");
  }

  @Test
  void aRuntimesRegionsAreFetchedAtTheIntentAndBadOnesAreNamed() throws IOException {
    long pid = machine.start(900).pid();
    String commands =
        """
        regions PID HOT=0x10000-0x30000 cold=30000-90000  # from the collector
        regions PID hot=3000-1000
        regions PID warm=1000-3000
        regions PID hot=0-7fffffffffffffff
        regions 1 hot=1000-3000
        regions
        launch a
        """;

    Run run =
        run(commands.replace("PID", "" + pid), "--act", "--policy=guided-swap", "--app=a=" + pid);

    assertThat(run.out()).contains("\"pid\":" + pid + ",\"advice\":\"prefetch\"");
    assertThat(run.err())
        .containsSubsequence(
            ":2: 'hot=3000-1000' must end after it starts",
            ":3: 'warm=1000-3000' is not hot=START-END",
            ":4: regions of one kind may cover at most 16 GiB",
            ":5: process 1 has not been given",
            ":6: write it as 'regions PID");
    assertThat(summary(run.out()).get("bad_commands").getAsInt()).isEqualTo(5);
  }

  @Test
  void changesNothingWithoutAct() throws IOException {
    Process cached = machine.start(900);

    Run run = run("launch game\n", "--app=a=" + cached.pid());

    assertThat(run.out()).contains("\"action\":\"kill\"").doesNotContain("\"acted\":true");
    assertThat(cached.isAlive()).isTrue();
    assertThat(machine.read(cached.pid() + "/oom_score_adj")).isEqualTo("900");
    assertThat(dir.resolve("state")).doesNotExist();
    assertThat(lines(run.out()).get(0).get("back_end_reason").getAsString()).contains("not loaded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"stock", "prefetch-only"})
  void theBaselinesLeaveReclaimAndProcessesAlone(String policy) throws IOException {
    Process cached = machine.start(900);

    Run run = run("launch game\n", "--act", "--policy", policy, "--app=a=" + cached.pid());

    assertThat(summary(run.out()).get("back_end").getAsString()).isEqualTo("none");
    assertThat(run.out().contains("\"preload\",\"acted\":true")).isEqualTo(!policy.equals("stock"));
    assertThat(cached.isAlive()).isTrue();
    assertThat(dir.resolve("state")).doesNotExist();
  }

  @Test
  void warnsOfEachBadLineAndGoesOn() throws IOException {
    Run run =
        run(
            "lanch a\n\n# note\nprocess a 1\nprocess a x\nlaunch\nlaunch %s\n%s\nlaunch a"
                .formatted("n".repeat(2000), "x".repeat(100_000)));

    assertThat(run.status()).isZero();
    assertThat(run.err())
        .contains(":1: 'lanch a' is not", ":4: process 1 is refused: it is init")
        .contains(":5: 'x' is not a pid", ":6: 'launch' is not", ":7: 'nnn", ":8: the line is too")
        .hasLineCount(6);
    assertThat(summary(run.out()).get("launches").getAsInt()).isEqualTo(1);
  }

  @Test
  void readsCommandsAsPeopleSaveThem() throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      Run run = run("\ufeff Launch\tcaf\u00e9 \r\nready caf\u00e9\r\n?\r\n".getBytes(charset));

      assertThat(run.out()).contains("\"u0/caf\u00e9\"");
      assertThat(run.err()).contains(":3: '?'").hasLineCount(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--app=mail, 2, write it as NAME=PID",
    "--app=mail=1, 2, it is init",
    "--app=mail=2147483647, 2, no such process",
    "--policy=no-swap, 2, only replay models",
    "--app==5, 2, empty or too long",
    "--root=/no/such, 2, no such directory",
    "--back-end=module, 1, the module is not loaded"
  })
  void refusesToStart(String flag, int status, String message) throws IOException {
    Run run = run("", flag);

    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(message).hasLineCount(1);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void refusesToActOnTheProcOfAnotherPidNamespace() throws IOException {
    machine.write("7/status", "");
    Files.createSymbolicLink(machine.proc.resolve("self"), Path.of("7"));

    assertThat(run("").status()).isZero();
    assertThat(run("", "--act").err()).contains("is of another pid namespace");
  }

  @Test
  void aNameMayHaveSpacesQuotesAndACommentAfterIt() throws IOException {
    long pid = machine.start(900).pid();

    Run run =
        run(
            "process Call of Duty "
                + pid
                + "\nlaunch \"Call of Duty\" # hot\nlaunch Call of Ducks\n");

    assertThat(run.err()).isEmpty();
    assertThat(summary(run.out()).get("launches").getAsInt()).isEqualTo(2);
    assertThat(summary(run.out()).get("cold_launches").getAsInt()).isEqualTo(1);
  }

  @Test
  void aNamedPipeOutlastsEachWriter() throws Exception {
    Path pipe = dir.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process agent = start(arguments(pipe.toString()));
    BufferedReader out = agent.inputReader(UTF_8);

    for (String app : List.of("first", "second")) {
      Files.writeString(pipe, "launch " + app + "\n");
      assertThat(out.lines().anyMatch(line -> line.contains("u0/" + app))).as(app).isTrue();
    }

    assertThat(agent.isAlive()).isTrue();
  }

  @Test
  void saysWhenTheRootKeepsAProfilesFilesOut() throws Exception {
    Path root = Files.createDirectory(dir.resolve("elsewhere"));
    Process agent = start(arguments("-", "--act", "--policy=prefetch-only", "--root=" + root));

    tell(agent, "launch game\n");
    while (!Files.readString(dir.resolve("err")).endsWith("\n")) {
      Thread.sleep(10);
    }

    assertThat(dir.resolve("err")).content().contains("game.pak is not preloaded: outside --root");
  }

  @Test
  void countsAnExecutorThatAFaultHasStopped() throws Exception {
    Process agent = startAndAwaitChanges(machine.start(900));

    machine.write(SWAPPINESS, "not a number");
    agent.getOutputStream().close();

    JsonObject summary = summary(new String(agent.getInputStream().readAllBytes(), UTF_8));
    assertThat(summary.get("executor_faults").getAsInt()).isEqualTo(1);
  }

  @Test
  void namesAFileOfProcThatIsWrong() throws IOException {
    machine.write("vmstat", "Permission denied\n");

    Run run = run("");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("vmstat: is not a whole /proc/vmstat");
  }

  @Test
  void endsAfterItsDurationAndReportsInWords() {
    Run run = Run.appflow("agent", "--proc", machine.proc.toString(), "--duration", "50ms");

    assertThat(run.out()).contains("only --act changes", "102,400,000", "Summary (measured):");
  }

  @Test
  void undoesEverythingOnASignalAndPrintsTheSummary() throws Exception {
    Process cached = machine.start(900);
    Process agent = startAndAwaitChanges(cached);

    agent.toHandle().destroy();

    assertThat(summary(new String(agent.getInputStream().readAllBytes(), UTF_8)).has("kills"))
        .isTrue();
    assertThat(agent.waitFor()).isZero();
    assertUndone(cached);
  }

  @Test
  void undoesEverythingWhenItsOutputIsClosed() throws Exception {
    Process cached = machine.start(900);
    Process agent = startAndAwaitChanges(cached);

    agent.getInputStream().close();
    tell(agent, "launch other\n");

    assertThat(agent.waitFor()).isEqualTo(1);
    assertUndone(cached);
  }

  @Test
  void undoesEverythingWhileNobodyReadsItsOutput() throws Exception {
    Process cached = machine.start(900);
    Process agent = startAndAwaitChanges(cached);

    tell(agent, "ready game\nlaunch game\n".repeat(1500));
    agent.getOutputStream().close();

    awaitValue(cached.pid() + "/oom_score_adj", "900");
    assertUndone(cached);
    assertThat(agent.isAlive()).isTrue();
    JsonObject summary = summary(new String(agent.getInputStream().readAllBytes(), UTF_8));
    assertThat(summary.get("launches").getAsInt()).isEqualTo(1501);
    assertThat(summary.get("dropped_log_lines").getAsInt()).isPositive();
  }

  private Process startAndAwaitChanges(Process cached) throws Exception {
    machine.write("meminfo", AMPLE_CACHE_AND_SWAP);
    machine.write("pressure/memory", "some total=0\n");
    Process agent = start(arguments("-", "--act", "--app=a=" + cached.pid()));
    tell(agent, "launch game\n");
    awaitValue(cached.pid() + "/oom_score_adj", "999");
    while (List.of("60", "").contains(machine.read(SWAPPINESS))) {
      Thread.sleep(10);
    }
    return agent;
  }

  private Process start(List<String> arguments) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin/java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(java, "-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(arguments);
    Process agent = new ProcessBuilder(command).redirectError(dir.resolve("err").toFile()).start();
    agents.add(agent);
    return agent;
  }

  private void assertUndone(Process cached) throws IOException {
    assertThat(machine.read(SWAPPINESS)).isEqualTo("60");
    assertThat(machine.read(cached.pid() + "/oom_score_adj")).isEqualTo("900");
  }

  private void awaitValue(String name, String value) throws Exception {
    while (!machine.read(name).equals(value)) {
      Thread.sleep(10);
    }
  }

  private static void tell(Process agent, String commands) throws IOException {
    agent.getOutputStream().write(commands.getBytes(UTF_8));
    agent.getOutputStream().flush();
  }

  private Run run(String commands, String... flags) throws IOException {
    return run(commands.getBytes(UTF_8), flags);
  }

  private Run run(byte[] commands, String... flags) throws IOException {
    Path file = Files.write(dir.resolve("commands"), commands);
    return Run.appflow(arguments(file.toString(), flags).toArray(String[]::new));
  }

  private List<String> arguments(String commands, String... flags) {
    Stream<String> usual =
        Stream.of(
            "agent",
            "--format=json",
            "--proc=" + machine.proc,
            "--state-dir=" + dir.resolve("state"),
            "--profile=" + dir.resolve("game.textproto"),
            "--commands=" + commands);
    return Stream.concat(usual, Stream.of(flags)).toList();
  }

  private static JsonObject summary(String out) {
    List<JsonObject> lines = lines(out);
    assertThat(String.join(" ", lines.stream().map(it -> it.get("type").getAsString()).toList()))
        .startsWith("start ")
        .endsWith(" summary");
    return lines.get(lines.size() - 1);
  }

  private static List<JsonObject> lines(String out) {
    return out.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }
}
