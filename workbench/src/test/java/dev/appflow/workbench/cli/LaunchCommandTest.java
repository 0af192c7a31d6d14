package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.appflow.api.AppIds;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.RangeList;
import dev.appflow.workbench.preload.PreloadFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(120)
class LaunchCommandTest {
  private static final int MIB = 1 << 20;

  @TempDir private Path dir;
  private Path data;
  private String plan;

  /** The plan loads the first 2 MiB of an 8 MiB file beforehand, and streams the next 1 MiB. */
  @BeforeEach
  void writePlan() throws IOException {
    dir = dir.toRealPath();
    data = file("data", 8 * MIB);
    plan = plan(app("one"));
  }

  @Test
  void comparesStartsInTheStatesThatItNames() throws IOException {
    Path bystander = file("bystander", MIB);

    Run run = launch("--compare --runs 2 --format json", "head", "-c", "" + MIB, "" + data);

    assertThat(run.status()).as(run.err()).isZero();
    JsonObject json = run.json();
    assertThat(json.keySet()).contains("cold_ms", "planned_ms", "warm_ms", "whole_files_ms");
    assertThat(start(json, "cold", "cached_at_start_bytes")).isZero();
    assertThat(start(json, "planned", "cached_at_start_bytes")).isEqualTo(2 * MIB);
    assertThat(start(json, "whole_files", "cached_at_start_bytes")).isEqualTo(8 * MIB);
    assertThat(start(json, "warm", "cached_at_start_bytes")).isGreaterThanOrEqualTo(MIB);
    JsonObject before = json.getAsJsonObject("before_launch");
    assertThat(before.get("loaded_bytes").getAsLong()).isEqualTo(2 * MIB);
    assertThat(before.get("used_bytes").getAsLong()).isEqualTo(MIB);
    assertThat(before.get("wasted_bytes").getAsLong()).isEqualTo(MIB);
    assertThat(json.getAsJsonObject("doubts").keySet()).contains("too_few_runs");
    assertThat(json.get("not_evicted_bytes").getAsLong()).isZero();
    assertThat(cachedPages(bystander)).isPositive();
  }

  @Test
  void evictsNoFileOutsideThePlanThatTheProgramMaps() throws IOException {
    Path program = Files.copy(Path.of("/bin/sh"), dir.resolve("sh"));
    Files.write(program, new byte[32 * MIB], StandardOpenOption.APPEND);
    int cachedBefore = cachedPages(program);

    Run run = launch("--compare --runs 1", "" + program, "-c", ":");

    assertThat(run.out()).contains("wasted");
    assertThat(cachedPages(program)).isEqualTo(cachedBefore);
  }

  @Test
  void saysWhenTheFilesWouldNotLeave() throws IOException {
    try (FileChannel channel = FileChannel.open(data)) {
      var mapped = channel.map(FileChannel.MapMode.READ_ONLY, 0, 8 * MIB).load();

      Run run = launch("--compare --runs 1", "true");

      assertThat(run.err()).contains("3.1 MB of the 3.1 MB planned could not be evicted");
      assertThat(run.out()).contains("Inconclusive: the cold starts were not cold");
      assertThat(mapped.isLoaded()).isTrue();
    }
  }

  @Test
  void neitherReadsNorEvictsOutsideTheRoots() throws IOException {
    Path elsewhere = Files.createDirectory(dir.resolve("elsewhere"));

    assertThat(launch("--format json --root " + elsewhere, "true").err())
        .contains("skipped 1 file (outside roots): " + data);
    assertRefused(launch("--compare --root " + elsewhere, "true"), "none of its files");
    assertThat(cachedPages(data))
        .isEqualTo(8 * MIB / new KernelFileAccess(LinuxCalls.load()).pageSizeBytes());
  }

  @Test
  void runsTheProgramOnceEvenWithAStalePlan() throws IOException {
    Files.write(data, new byte[10]);

    Run run = launch("--format json", "echo", "a;b $HOME");

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("a;b $HOME\n", "skipped 1 file (shrunk; record again)");
    assertThat(run.json().getAsJsonArray("skipped_files")).hasSize(1);
  }

  @Test
  void aLaunchThatEndsAtItsOutputLeavesTheProgramToFinish() {
    Run run =
        launch("--until ^up$", "sh", "-c", "echo up; sleep 0.3; echo done; touch $0", dir + "/x");

    assertThat(run.out()).isEqualTo("up\ndone\n");
    assertThat(run.err()).contains("The launch took", "before launch");
    assertThat(dir.resolve("x")).exists();
  }

  @Test
  void doesNotTimeAProgramThatFails() {
    Run failed = launch("--compare", "sh", "-c", "echo broken >&2; exit 3");
    Run silent = launch("--compare --until ready", "true");
    Run endless = launch("--compare --timeout 100ms", "sleep", "600");

    assertThat(List.of(failed, silent, endless))
        .allMatch(r -> r.status() == 1 && r.out().isEmpty());
    assertThat(failed.err()).contains("broken", "sh exited with status 3");
    assertThat(silent.err()).contains("exited before printing a line that matches");
    assertThat(endless.err()).contains("reached --timeout");
    assertThat(launch("--compare --runs 1 --ignore-failure", "false").status()).isZero();
  }

  @Test
  void aDirectoryThatHasBecomeALinkIsNoRoot() throws IOException {
    data = Files.move(data, Files.createDirectory(dir.resolve("app")).resolve("data"));
    plan = plan(app("one"));
    Files.createSymbolicLink(dir.resolve("app"), Files.move(dir.resolve("app"), dir.resolve("b")));

    assertThat(launch("--format json", "true").err()).contains("outside roots");
  }

  @Test
  void aComparisonLeavesNoProcessBehind() throws IOException {
    Path pids = dir.resolve("pids");

    launch(
        "--compare --runs 1",
        "sh",
        "-c",
        "sleep 600 >&- 2>&- & echo $! >>$0; sleep 0.1",
        "" + pids);

    assertThat(Files.readAllLines(pids))
        .hasSize(9)
        .allMatch(
            pid ->
                ProcessHandle.of(Long.parseLong(pid))
                    .flatMap(left -> left.info().command())
                    .isEmpty());
  }

  @Test
  void saysWhatEndedALaunchAndTakesTheProgramsFlagsWithoutDashes() {
    Run run = Run.appflow("launch", plan, "--format=json", "--until=never", "env", "--version");

    assertThat(run.json().get("ended_by").getAsString()).isEqualTo("exited");
    assertThat(run.err()).contains("no line matched --until", "coreutils");
  }

  @Test
  void namesAScriptsMissingInterpreter() throws IOException {
    Path script = Files.writeString(dir.resolve("script"), "#!/bin/sh\r\necho\r\n");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    assertRefused(launch("--compare", "" + script), "Windows line ends");

    Files.writeString(script, "#! /no/such -x\n");
    assertRefused(launch("--compare", "" + script), "/no/such");
  }

  @Test
  void picksTheAppByFlagOrByTheProgramsName() throws IOException {
    plan = plan(app("one"), app("true"));

    assertThat(launch("--format json", "true").json().get("package").getAsString())
        .isEqualTo("true");
    assertThat(launch("--format json --app one", "true").json().get("package").getAsString())
        .isEqualTo("one");
    assertThat(launch("--format json", "false").err()).contains("no app named", "u0/one");
  }

  @Test
  void badUsageIsNamedAndStartsNothing() {
    assertRefused(launch("--compare", "no-such-program"), "is not on the PATH");
    assertRefused(launch("--compare", "" + data), "is not executable");
    assertRefused(launch("--until (", "true"), "not a regular expression");
    assertRefused(launch("--runs 3", "true"), "--runs goes with --compare");
    assertRefused(launch("--compare --wait 1", "true"), "--wait");
    assertRefused(launch("--timeout soon", "true"), "a time like");
    assertRefused(launch("--root /no/such", "true"), "no such directory");
    assertRefused(launch("--compare"), "COMMAND");
  }

  private static void assertRefused(Run run, String cause) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause).hasLineCount(1);
  }

  private static long start(JsonObject json, String start, String key) {
    return json.getAsJsonObject("starts").getAsJsonObject(start).get(key).getAsLong();
  }

  private Run launch(String flags, String... command) {
    return Run.appflow(
        Stream.of(new String[] {"launch", plan}, flags.split(" "), new String[] {"--"}, command)
            .flatMap(Stream::of)
            .toArray(String[]::new));
  }

  private AppPlan app(String name) {
    return AppPlan.newBuilder()
        .setApp(AppIds.of(0, name))
        .setBlockBytes(MIB)
        .setBeforeLaunch(ranges(0, 2 * MIB))
        .setDuringLaunch(ranges(2 * MIB, MIB))
        .build();
  }

  private RangeList.Builder ranges(long offsetBytes, long lengthBytes) {
    return RangeList.newBuilder()
        .setTotalBytes(lengthBytes)
        .addRanges(
            FileRange.newBuilder()
                .setPath(data.toString())
                .setOffsetBytes(offsetBytes)
                .setLengthBytes(lengthBytes)
                .setFileSizeBytes(8 * MIB));
  }

  private String plan(AppPlan... apps) throws IOException {
    long bytes = 2L * MIB * apps.length;
    PreloadPlan whole =
        PreloadPlan.newBuilder()
            .addAllApps(List.of(apps))
            .setBudgetBytes(bytes)
            .setPreloadBytes(bytes)
            .build();
    return Files.write(dir.resolve("plan"), PreloadFiles.encode(whole, "plan")).toString();
  }

  private Path file(String name, int bytes) throws IOException {
    byte[] content = new byte[bytes];
    new Random(1).nextBytes(content);
    return Files.write(dir.resolve(name), content);
  }

  private static int cachedPages(Path path) throws IOException {
    KernelFileAccess access = new KernelFileAccess(LinuxCalls.load());
    try (KernelFile file = access.locate(path.toString())) {
      int pageCount = (int) (file.sizeBytes() / access.pageSizeBytes());
      return file.cachedPages(0, pageCount).orElseThrow().cardinality();
    }
  }
}
