package dev.appflow.linux;

import static dev.appflow.linux.Reader.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.AppIds;
import dev.appflow.api.Validation;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
@Timeout(120)
class ProgramRecorderTest {
  @TempDir private Path dir;

  private final StringWriter output = new StringWriter();

  @BeforeEach
  void resolveLinks() throws IOException {
    dir = dir.toRealPath();
  }

  @Test
  void followsChildrenAndKeepsTheirOrder() throws Exception {
    Path first = file("first name\nwith a line", MIB);
    Path second = file("second", 100);

    TracedLaunch launch =
        shell(
            "dd <\"$(echo first*)\" of=/dev/null bs=64k skip=3 count=2; sh -c 'cat second >copy; :'");

    assertThat(ranges(launch, first)).containsExactly(List.of(3 * 65536L, 2 * 65536L));
    assertThat(ranges(launch, second)).containsExactly(List.of(0L, 100L));
    assertThat(paths(launch)).containsSubsequence(first.toString(), second.toString());
    assertThat(paths(launch))
        .anyMatch(path -> path.contains("libc."))
        .noneMatch("/dev/null"::equals);
    assertThat(launch.processes()).isGreaterThanOrEqualTo(4);
    assertThat(launch.profile().getFilesList())
        .contains(
            ProfiledFile.newBuilder()
                .setPath(second.toString())
                .setSizeBytes(100)
                .setModifiedTimeMs(Files.getLastModifiedTime(second).toMillis())
                .build());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "killed"})
  void seesReadsOfEveryKindAndFaultsButNotReadahead(String ending) throws Exception {
    Path data = Files.write(dir.resolve("data"), new byte[64 * MIB]);
    Files.readAllBytes(data); // Leaves it cached in large folios, where the kernel has them.

    TracedLaunch launch =
        shell(
            "exec '%s/bin/java' -Xint -XX:-UsePerfData -cp '%s' %s data %s"
                .formatted(
                    System.getProperty("java.home"),
                    Path.of("target/test-classes").toAbsolutePath(),
                    Reader.class.getName(),
                    ending));

    List<List<Long>> ranges = ranges(launch, data);
    assertThat(launch.ending().status()).as("%s", output).isEqualTo(ending.isEmpty() ? 0 : 137);
    assertThat(ranges)
        .startsWith(List.of(4L * MIB, 4096L), List.of(8L * MIB, 4096L), List.of(12L * MIB, 4096L));
    List<List<Long>> faults = ranges.subList(3, ranges.size());
    assertThat(faults).anyMatch(r -> r.get(0) <= 40L * MIB && 40L * MIB < r.get(0) + r.get(1));
    // The kernel maps a fault's cached neighbours too.
    assertThat(faults.stream().mapToLong(r -> r.get(1)).sum()).isLessThanOrEqualTo(128 << 10);
  }

  @Test
  void leavesOutWhatTheLaunchWroteDeletedOrReadDirectly() throws Exception {
    file("doomed", 100);
    file("direct", MIB);

    TracedLaunch launch =
        shell(
            "sleep 0.05; echo x >new; cat new doomed /proc/version; rm doomed;"
                + " dd if=direct of=/dev/null iflag=direct bs=64k");

    assertThat(paths(launch))
        .isNotEmpty()
        .noneMatch(path -> path.startsWith(dir.toString()) || path.startsWith("/proc"));
    assertThat(launch.transientBytes())
        .isEqualTo(Map.of(dir + "/new", 4096L, dir + "/doomed", 4096L));
  }

  @Test
  void theProgramGetsItsArgumentsSignalsAndEnvironmentUnchanged() throws Exception {
    String script =
        "trap 'echo caught' USR1; kill -s USR1 $$; printf '[%s]' \"$@\" \"$A\" \"${HOME-unset}\";"
            + " exit 7";
    List<String> command = List.of("sh", "-c", script, "name", "a b", "$(false)", "", "*");

    TracedLaunch launch =
        record(
            new Program.Spec(
                command, Map.of("A", "1", "HOME", ""), false, output::write, null, null, false));

    assertThat(output.toString()).isEqualTo("caught\n[a b][$(false)][][*][1][unset]");
    assertThat(launch.ending().status()).isEqualTo(7);
  }

  @Test
  void variablesThatAShellWouldDropGetThrough() throws Exception {
    Map<String, String> odd = Map.of("app.mode", "a 'b' $c", "-x", "1");

    record(new Program.Spec(List.of("env"), odd, false, output::write, null, null, false));

    assertThat(output.toString().lines())
        .contains("app.mode=a 'b' $c", "-x=1")
        .noneMatch(line -> line.startsWith("APPFLOW_CARRIED"));
  }

  @Test
  void endsAtTheAwaitedOutputAndTerminatesTheFamily() throws Exception {
    Path early = file("early", 100);
    String script =
        "cat early >/dev/null; (sleep 600 & printf 'orphan %s ' $!); printf 'ready> '; sleep 600";

    TracedLaunch launch = record(spec(script, Pattern.compile("ready>"), null));

    assertThat(launch.ending().cause()).isEqualTo(Program.Cause.MATCHED);
    assertThat(paths(launch)).contains(early.toString());
    assertThat(isRunning(printedPid())).isFalse();
  }

  @Test
  void aTimeoutEndsEvenAProgramThatIgnoresTermination() throws Exception {
    String script = "trap '' TERM; echo $$; while :; do sleep 1; done";

    TracedLaunch launch = record(spec(script, null, Duration.ofSeconds(2)));

    assertThat(launch.ending().cause()).isEqualTo(Program.Cause.TIMED_OUT);
    assertThat(isRunning(printedPid())).isFalse();
  }

  @Test
  void followsABackgroundChildBrieflyAndLetsADaemonGo() throws Exception {
    Path late = file("late", 100);

    TracedLaunch launch = shell("(sleep 0.3; cat late) >/dev/null & sleep 600 & echo $!");

    int daemon = printedPid();
    try {
      assertThat(paths(launch)).contains(late.toString());
      assertThat(launch.lingeringProcesses()).isOne();
      Path status = ProcFiles.of(daemon, "status");
      while (ProcFiles.number(ProcFiles.read(status), "TracerPid:") != 0) {
        Thread.sleep(5);
      }
      assertThat(isRunning(daemon)).isTrue();
    } finally {
      ProcessHandle.of(daemon).ifPresent(ProcessHandle::destroy);
    }
  }

  private int printedPid() {
    return Integer.parseInt(
        Pattern.compile("\\d+")
            .matcher(output.toString())
            .results()
            .findFirst()
            .orElseThrow()
            .group());
  }

  private static boolean isRunning(int pid) {
    try {
      return !ProcFiles.state(pid).equals("Z");
    } catch (IOException e) {
      return false;
    }
  }

  private Path file(String name, long bytes) throws IOException {
    Path path = dir.resolve(name);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(bytes);
    }
    return path;
  }

  private TracedLaunch shell(String script) throws Exception {
    return record(spec(script, null, null));
  }

  private Program.Spec spec(String script, Pattern until, Duration timeout) {
    List<String> command = List.of("sh", "-c", "cd \"$0\"; " + script, dir.toString());
    return new Program.Spec(command, Map.of(), false, output::write, until, timeout, false);
  }

  private static TracedLaunch record(Program.Spec spec) throws Exception {
    TracedLaunch launch = ProgramRecorder.record(AppIds.of(0, "app"), spec);
    Validation.checkProfile(launch.profile());
    return launch;
  }

  private static List<String> paths(TracedLaunch launch) {
    return launch.profile().getFilesList().stream().map(ProfiledFile::getPath).toList();
  }

  /** Each as its offset and length. */
  private static List<List<Long>> ranges(TracedLaunch launch, Path file) {
    LaunchProfile profile = launch.profile();
    return profile.getRangesList().stream()
        .filter(range -> profile.getFiles(range.getFileIndex()).getPath().equals(file.toString()))
        .map((ProfiledRange range) -> List.of(range.getOffsetBytes(), range.getLengthBytes()))
        .toList();
  }
}
