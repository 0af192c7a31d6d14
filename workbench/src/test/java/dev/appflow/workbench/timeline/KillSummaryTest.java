package dev.appflow.workbench.timeline;

import static dev.appflow.workbench.dump.logcat.LogText.ZERO_MS;
import static dev.appflow.workbench.dump.logcat.LogText.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.LogText;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KillSummaryTest {
  @ParameterizedTest
  @CsvSource({
    "empty #17, service, 60000, true",
    "empty #17, service, 60001, false",
    "cached #33, top-activity, 300000, true",
    "cached #33, top-activity, 300001, false",
    "remove task, top-activity, 1000, false",
    "stop org.demo.mail, broadcast, 1000, false"
  })
  void aKillIsNeedlessIfItWasForMemoryAndSoonUndone(
      String reason, String cause, long afterMs, boolean needless) {
    LogText log =
        new LogText()
            .at(0, "am_kill : [0,41,~mail,900," + reason + "]")
            .start(afterMs, 42, "mail", cause);

    assertThat(summary(log).total().needless()).isEqualTo(needless ? 1 : 0);
  }

  @Test
  void aLoopIsThreeKillsOfOneProcessInQuickSuccession() {
    LogText log =
        new LogText()
            .kill(0, 41, "mail")
            .kill(60_000, 42, "mail")
            .kill(70_000, 43, "mail")
            .kill(130_001, 44, "mail");
    log.kill(1000, 51, "maps").kill(2000, 52, "maps");
    for (int i = 0; i < 3; i++) {
      log.at(i * 1000L, "am_kill : [0,6" + i + ",~test,0,stop ~test]");
    }

    assertThat(summary(log).loops())
        .containsExactly(new Episode(ZERO_MS, ZERO_MS + 70_000, 3, 3 << 20, 0, "org.demo.mail"));
  }

  @Test
  void theStormsHoldExactlyTheKillsThatAreAmongFiveInTenSeconds() {
    Random random = new Random(3);
    long[] timesMs = random.longs(400, 0, 1_200_000).sorted().toArray();
    LogText log = new LogText();
    IntStream.range(0, timesMs.length).forEach(i -> log.kill(timesMs[i], 100 + i, "app" + i));
    List<int[]> runs = new ArrayList<>();
    for (int first = 0, last = 4; last < timesMs.length; first++, last++) {
      if (timesMs[last] - timesMs[first] > 10_000) {
        continue;
      }
      if (runs.isEmpty() || runs.get(runs.size() - 1)[1] < first) {
        runs.add(new int[] {first, last});
      }
      runs.get(runs.size() - 1)[1] = last;
    }

    assertThat(summary(log).storms())
        .hasSizeGreaterThan(5)
        .extracting(
            storm ->
                List.of(storm.fromMs() - ZERO_MS, storm.toMs() - ZERO_MS, (long) storm.kills()))
        .isEqualTo(
            runs.stream()
                .map(run -> List.of(timesMs[run[0]], timesMs[run[1]], run[1] - run[0] + 1L))
                .toList());
  }

  @Test
  void activityManagersClearOutIsOneCauseAndNoStorm() {
    LogText log = new LogText();
    IntStream.range(10, 20)
        .forEach(i -> log.at(i, "am_kill : [0,%s,~app%s,900,empty #%s]".formatted(i, i, i)));

    assertThat(summary(log).storms()).isEmpty();
    assertThat(summary(log).causes())
        .extracting(KillSummary.Cause::reason, cause -> cause.count().kills())
        .containsExactly(tuple("empty #N", 10));
  }

  @Test
  void exitInfoAddsOnlyTheKillsThatTheLogLacks() {
    String record =
        """
                ApplicationExitInfo #0:
                  timestamp=2023-06-05 10:00:0%s.000 pid=%s realUid=10077 packageUid=10077 definingUid=10077 user=0
                  process=org.demo.mail reason=%s subreason=0 (UNKNOWN) status=0
                  importance=400 pss=0.00 rss=0.00 description=null state=empty trace=null
        """;
    String exits =
        "ACTIVITY MANAGER PROCESS EXIT INFO (dumpsys activity exit-info)\n  package: org.demo.mail\n"
            + record.formatted(1, 41, "3 (LOW_MEMORY)")
            + record.formatted(3, 42, "3 (LOW_MEMORY)")
            + record.formatted(4, 43, "4 (APP CRASH(EXCEPTION))");
    LogText log = new LogText().kill(900, 41, "mail").kill(8000, 50, "maps");

    assertThat(Timeline.of(read(log, exits)).kills())
        .extracting(Kill::pid, kill -> kill.timeMs().orElseThrow() - ZERO_MS)
        .containsExactly(tuple(41, 900L), tuple(42, 3000L), tuple(50, 8000L));
    assertThat(Timeline.of(read(exits)).kills())
        .extracting(Kill::reason, KillRules::isNeedless)
        .containsExactly(tuple("low memory", true), tuple("low memory", false));
  }

  private static KillSummary summary(LogText log) {
    return Timeline.of(read(log)).summarise().kills();
  }
}
