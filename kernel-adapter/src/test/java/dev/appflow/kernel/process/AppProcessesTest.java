package dev.appflow.kernel.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Kill;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RankedApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AppProcessesTest {
  private static final int OWN_PID = 7;

  private final Path proc;
  private final Map<Integer, FakeProcess> running = new HashMap<>();
  private final List<IOException> failures = new ArrayList<>();
  private final AppProcesses processes;

  AppProcessesTest(@TempDir Path proc) {
    this.proc = proc;
    processes = new AppProcesses(proc, this::fake, this::setScore, OWN_PID, failures::add);
  }

  @Test
  void listsTheLeastRecentlyUsedFirst() throws IOException {
    give(10, 900);
    give(11, 950);
    processes.cameOnScreen(app(10));
    give(12, 0);

    assertThat(processes.snapshot().getProcessesList())
        .extracting(ProcessInfo::getPid)
        .containsExactly(11, 12, 10);
    assertThat(processes.snapshot().getProcesses(0))
        .isEqualTo(
            ProcessInfo.newBuilder()
                .setApp(app(11))
                .setPid(11)
                .setOomScoreAdj(950)
                .setAnonBytes(8192)
                .setSwapBytes(1024)
                .setHasActivities(true)
                .build());
  }

  @Test
  void killsOnlyWhatIsStillGivenCachedAndOffScreen() throws IOException {
    for (int pid = 10; pid <= 13; pid++) {
      give(pid, 900);
    }
    start(14, 900);
    setScore(11, 899);
    processes.cameOnScreen(app(12));

    assertThat(kill(app(10), 10)).isEqualTo(1);
    assertThat(kill(app(10), 10)).as("a second time").isZero();
    assertThat(kill(app(11), 11)).as("no longer cached").isZero();
    assertThat(kill(app(12), 12)).as("on screen").isZero();
    assertThat(kill(app(10), 13)).as("another app's").isZero();
    assertThat(kill(app(14), 14)).as("not given").isZero();
    assertThat(running.values()).filteredOn(it -> it.signalled).containsExactly(fake(10));
    assertThat(processes.isRunning(app(10))).isFalse();
  }

  @Test
  void tellsItsOwnKillsFromOtherDeaths() throws IOException {
    give(10, 900);
    give(11, 900);
    kill(app(10), 10);
    assertThat(processes.reap()).isEmpty();
    running.values().forEach(process -> process.alive = false);

    assertThat(processes.reap())
        .extracting(ProcessDied::getCause)
        .containsExactly(DeathCause.DEATH_CAUSE_POLICY, DeathCause.DEATH_CAUSE_UNSPECIFIED);
    assertThat(processes.held(10)).isEmpty();
    assertThat(running.values()).allMatch(process -> process.closed);
  }

  @Test
  void leavesAloneTheNextOwnerOfAPid() throws IOException {
    give(10, 900);
    fake(10).alive = false;
    start(10, 905);

    processes.rank(ranking(10));

    assertThat(kill(app(10), 10)).isZero();
    assertThat(fake(10).signalled).isFalse();
    assertThat(score(10)).isEqualTo(905);
  }

  @Test
  void scoresByRankAndReportsTheOwnersScores() throws IOException {
    give(10, 900);
    give(11, 910);
    give(12, 920);
    setScore(12, 200);

    processes.rank(ranking(11, 10, 12));

    assertThat(List.of(score(10), score(11), score(12))).containsExactly(998, 999, 200);
    assertThat(processes.snapshot().getProcessesList())
        .extracting(ProcessInfo::getOomScoreAdj)
        .containsExactly(900, 910, 200);
  }

  @Test
  void givesScoresBackUnlessTheOwnerHasSetOthers() throws IOException {
    give(10, 900);
    give(11, 910);
    give(12, 920);
    processes.rank(ranking(10, 11, 12));
    processes.rank(ranking(11, 12));
    assertThat(score(10)).isEqualTo(900);
    setScore(11, 0);

    processes.close();

    assertThat(List.of(score(11), score(12))).containsExactly(0, 920);
  }

  @Test
  void scoresNoLowerThan901() throws IOException {
    give(110, 900);

    processes.rank(ranking(IntStream.rangeClosed(10, 110).toArray()));

    assertThat(score(110)).isEqualTo(901);
  }

  @Test
  void refusesWhatMustNeverBeKilled() throws IOException {
    give(10, 900);
    start(2, 0);
    Files.writeString(proc.resolve("2/status"), "Name:\tkthreadd\nState:\tS (sleeping)\n");

    assertThatThrownBy(() -> give(1, 900)).hasMessageContaining("init");
    assertThatThrownBy(() -> give(OWN_PID, 900)).hasMessageContaining("itself");
    assertThatThrownBy(() -> processes.give(app(2), 2)).hasMessageContaining("kernel thread");
    assertThatThrownBy(() -> processes.give(app(11), 10)).hasMessageContaining("as u0/app10");
    processes.give(app(10), 10);
    assertThat(processes.snapshot().getProcessesCount()).isEqualTo(1);
    assertThat(fake(2).closed).isTrue();
  }

  @Test
  void killsNothingWhoseScoreCannotBeRead() throws IOException {
    give(10, 900);
    Files.writeString(proc.resolve("10/oom_score_adj"), "");

    assertThat(kill(app(10), 10)).isZero();
    assertThat(failures).hasSize(1);
  }

  private void give(int pid, int score) throws IOException {
    start(pid, score);
    processes.give(app(pid), pid);
  }

  private void start(int pid, int score) throws IOException {
    Path directory = Files.createDirectories(proc.resolve(Integer.toString(pid)));
    Files.writeString(directory.resolve("status"), "State:\tS\nRssAnon:\t8 kB\nVmSwap:\t1 kB\n");
    setScore(pid, score);
    running.put(pid, new FakeProcess(pid));
  }

  private FakeProcess fake(int pid) {
    return Objects.requireNonNull(running.get(pid));
  }

  private boolean setScore(int pid, int score, Scorer.LastLook lastLook) throws IOException {
    boolean allowed = lastLook.allows();
    if (allowed) {
      setScore(pid, score);
    }
    return allowed;
  }

  private void setScore(int pid, int score) throws IOException {
    Files.writeString(proc.resolve(pid + "/oom_score_adj"), score + "\n");
  }

  private int score(int pid) throws IOException {
    return Integer.parseInt(Files.readString(proc.resolve(pid + "/oom_score_adj")).strip());
  }

  private int kill(AppId app, int pid) {
    return processes.kill(Kill.newBuilder().setVictim(ranked(app, pid)).build());
  }

  private static KillRanking ranking(int... pids) {
    return KillRanking.newBuilder()
        .addAllApps(IntStream.of(pids).mapToObj(pid -> ranked(app(pid), pid)).toList())
        .build();
  }

  private static RankedApp ranked(AppId app, int pid) {
    return RankedApp.newBuilder()
        .setApp(app)
        .addProcesses(ProcessInfo.newBuilder().setPid(pid))
        .build();
  }

  private static AppId app(int pid) {
    return AppIds.of(0, "app" + pid);
  }

  private static final class FakeProcess implements HeldProcess {
    private final int pid;
    boolean alive = true;
    boolean signalled;
    boolean closed;

    FakeProcess(int pid) {
      this.pid = pid;
    }

    @Override
    public int pid() {
      return pid;
    }

    @Override
    public boolean isAlive() {
      return alive && !closed;
    }

    @Override
    public boolean kill() {
      signalled |= isAlive();
      return isAlive();
    }

    @Override
    public long advise(PageAdvice advice, long... ranges) {
      return 0;
    }

    @Override
    public void close() {
      closed = true;
    }
  }
}
