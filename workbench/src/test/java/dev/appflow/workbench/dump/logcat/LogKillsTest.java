package dev.appflow.workbench.dump.logcat;

import static dev.appflow.workbench.dump.logcat.LogText.ZERO_MS;
import static dev.appflow.workbench.dump.logcat.LogText.fact;
import static dev.appflow.workbench.dump.logcat.LogText.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.logcat.Kill.Killer;
import dev.appflow.workbench.dump.logcat.MemorySample.Gauge;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogKillsTest {
  private static final String KILL_INFO =
      "killinfo: [41,1010077,905,201,300,3,5000,6000,0,0,0,0,9000,7000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,40,0,1.500000]";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      lowmemorykiller: Kill '~mail' (41), uid 1010077, oom_adj 905 to free 300kB | LMKD | 300 | | ""
      lowmemorykiller: Kill '~mail' (41), uid 1010077, oom_score_adj 905 to free 300kB rss, 40kB swap; reason: swap is low (1kB < 2kB) and thrashing (7%) | LMKD | 300 | 40 | swap is low and thrashing
      lowmemorykiller: Kill '~mail' (41), uid 1010077, oom_score_adj 905 to free 300kB rss, 9kB anon rss, 40kB swap; reason: stall | LMKD | 300 | 40 | stall
      lmkd    : Reclaim '~mail' (41), uid 1010077, oom_score_adj 905, state 19 to free 300kB rss, 40kB swap; reason: stall | LMKD | 300 | 40 | stall
      ActivityManager: Killing 41:~mail/u10a77 (adj 905, more 1): empty #17 | ACTIVITY_MANAGER | | | empty #17
      am_kill : [10,41,~mail,905,slow, twice] | ACTIVITY_MANAGER | | | slow, twice
      am_kill : [10,41,~mail,905,empty #17,300] | ACTIVITY_MANAGER | 300 | | empty #17
      """)
  void eachKillersMessageIsRead(
      String message, Killer killer, @Nullable Long rssKib, @Nullable Long swapKib, String reason) {
    Captures captures = read(new LogText().at(0, message));

    assertThat(captures.log().kills())
        .containsExactly(
            new Kill(
                OptionalLong.of(ZERO_MS),
                killer,
                10,
                41,
                "org.demo.mail",
                "org.demo.mail",
                OptionalInt.of(905),
                reason,
                bytes(rssKib),
                bytes(swapKib),
                OptionalLong.empty(),
                Optional.empty()));
    assertThat(fact(captures, "lmkd_kills")).isEqualTo(killer == Killer.LMKD ? 1 : 0);
    assertThat(fact(captures, "activity_manager_kills")).isEqualTo(killer == Killer.LMKD ? 0 : 1);
  }

  @Test
  void killInfoTakesItsNameFromTheDeathAndGivesTheStateOfMemory() {
    Log log =
        read(new LogText().at(0, KILL_INFO).at(80, "am_proc_died: [10,41,~mail,905,19]")).log();

    assertThat(log.kills())
        .extracting(Kill::process, Kill::user, Kill::swapBytes, Kill::reason)
        .containsExactly(
            tuple("org.demo.mail", 10, bytes(40L), "watermark is breached and swap is low"));
    assertThat(log.memory())
        .extracting(MemorySample::gauge, sample -> sample.bytes() / 1024)
        .containsExactly(
            tuple(Gauge.FREE, 5000L),
            tuple(Gauge.FILE_CACHE, 6000L),
            tuple(Gauge.SWAP_FREE, 7000L));
  }

  @Test
  void aKillThatTwoTagsLogCountsOnceThoughTheBuffersComeInTurn() {
    LogText log = new LogText().at(0, KILL_INFO).at(9000, "am_kill : [0,42,~maps,900,empty #17]");
    log.at(2, "lmkd: Kill '~mail' (41), uid 1010077, oom_adj 905 to free 300kB; reason: in full");
    log.at(8999, "ActivityManager: Killing 42:~maps/u0a78 (adj 900): empty #17");

    assertThat(read(log).log().kills())
        .extracting(Kill::process, Kill::reason, Kill::swapBytes)
        .containsExactly(
            tuple("org.demo.mail", "in full", bytes(40L)),
            tuple("org.demo.maps", "empty #17", bytes(null)));
  }

  @Test
  void overlapBetweenFilesOrSectionsCountsOnceButRepeatsWithinALogCountAgain() {
    String early =
        new LogText().kill(0, 41, "mail").tap(500, "maps").kill(1000, 42, "news").toString();
    String late =
        new LogText().tap(500, "maps").kill(1000, 42, "news").kill(2000, 43, "chat").toString();
    String bugreport =
        "------ SYSTEM LOG (logcat) ------\n" + early + "------ EVENT LOG (logcat) ------\n" + late;

    for (Captures captures : List.of(read(early, late), read(late, early), read(bugreport))) {
      assertThat(captures.log().kills()).extracting(Kill::pid).containsExactly(41, 42, 43);
      assertThat(fact(captures, "activity_starts")).isEqualTo(1);
    }
    assertThat(read(early.repeat(3)).log().kills())
        .extracting(Kill::pid)
        .containsExactly(41, 42, 41, 42, 41, 42);
    assertThat(fact(read(early.repeat(3), early), "lmkd_kills")).isEqualTo(6);
    assertThat(fact(read(new LogText().kill(0, 41, "mail").toString().repeat(3)), "lmkd_kills"))
        .isEqualTo(3);
  }

  @Test
  void theKernelsKillIsNamedAndPlacedByItsPid() {
    String kernel =
        """
        01-02 03:00:00.000     0     0 I lowmemorykiller: Killing 'demo.mail:fetch' (41), adj 905,
        01-02 03:00:00.000     0     0 I         : to free 300kB on behalf of 'kswapd0' (90) because
        01-02 03:00:00.000     0     0 I         : cache 100kB is below limit 200kB for oom_score_adj 900
        01-02 03:00:07.000     0     0 I (2)[90:kswapd0]lowmemorykiller: Killing 'demo.mail:fetch' (55) (tgid 55), adj 900,
        01-02 03:00:07.000     0     0 I         : to free 400kB on behalf of 'kswapd0' (90) because
        01-02 03:00:07.000     0     0 I         : cache 900kB is below limit 200kB for oom_score_adj 900
        """;
    String dmesg =
        """
        <6>[  500.000000] lowmemorykiller: Killing 'demo.mail:fetch' (41), adj 905,
        <6>[  500.000000]    to free 300kB on behalf of 'kswapd0' (90) because
           cache 100kB is below limit 200kB for oom_score_adj 900
        <6>[  507.000000] lowmemorykiller: Killing 'demo.mail:fetch' (55), adj 900,\\x0a   to free 400kB on behalf of 'kswapd0' (90) because\\x0a   cache 900kB is below limit 200kB
        """;
    LogText system = new LogText().at(1001, "am_proc_died: [0,41,~mail:fetch,905,19]");

    for (Captures captures :
        List.of(read(kernel + system), read(system, dmesg), read(kernel + system, dmesg))) {
      assertThat(captures.log().kills())
          .extracting(
              kill -> kill.timeMs().orElseThrow() - ZERO_MS,
              Kill::process,
              Kill::killer,
              Kill::rssBytes,
              Kill::reason)
          .containsExactly(
              tuple(
                  1000L,
                  "org.demo.mail:fetch",
                  Killer.KERNEL_LMK,
                  bytes(300L),
                  "file cache below its minfree limit"),
              tuple(
                  8000L,
                  "org.demo.mail:fetch",
                  Killer.KERNEL_LMK,
                  bytes(400L),
                  "file cache above its minfree limit"));
      assertThat(captures.account().notes()).anyMatch(note -> note.contains("kernel's clock"));
    }
  }

  @Test
  void theOomKillerIsNotALowMemoryKiller() {
    Captures captures =
        read(
            "[  9.000000] Out of memory: Killed process 41 (org.demo.mail) total-vm:900kB, anon-rss:200kB, file-rss:100kB\n");

    assertThat(captures.log().kills())
        .extracting(Kill::killer, Kill::rssBytes)
        .containsExactly(tuple(Killer.KERNEL_OOM, bytes(300L)));
    assertThat(fact(captures, "lmkd_kills")).isZero();
  }

  @Test
  void aRestartIsTheSameUsersNextStartBeforeAnyBoot() {
    LogText log =
        new LogText()
            .at(0, "am_pss  : [41,10077,~mail,8192,1,0]")
            .at(1, "am_pss  : [41,10077,~mail,4096,1,0,9,0,2,7]");
    log.kill(1000, 41, "mail")
        .at(1200, "am_proc_start: [10,50,1010077,~mail,service,{~mail/.Sync}]");
    log.start(1500, 51, "mail", "broadcast").kill(2000, 51, "mail").kill(2700, 52, "mail");
    log.at(90_000, "ActivityManager: System now ready")
        .at(99_000, "wm_boot_animation_done: 30000")
        .start(99_500, 60, "mail", "service");

    Log read = read(log).log();

    assertThat(read.kills())
        .extracting(Kill::restart, Kill::lastPssBytes)
        .containsExactly(
            tuple(Optional.of(new Restart(500, Restart.Cause.BROADCAST)), bytes(4L)),
            tuple(Optional.of(new Restart(700, Restart.Cause.UNSEEN)), bytes(null)),
            tuple(Optional.empty(), bytes(null)));
    assertThat(read.peakPssBytes()).containsExactly(Map.entry("org.demo.mail", 8192L));
    assertThat(read.screenUse().bootTimesMs()).containsExactly(ZERO_MS + 90_000);
  }

  private static OptionalLong bytes(@Nullable Long kib) {
    return kib == null ? OptionalLong.empty() : OptionalLong.of(kib * 1024);
  }
}
