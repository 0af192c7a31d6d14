package dev.appflow.workbench.dump.dumpsys;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.collect.Maps;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ActivityParserTest {
  private static final long MIB = 1 << 20;
  private static final String RECORDS =
      """
      ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)
        *APP* UID 1010044 ProcessRecord{1a 730:shared.host/u10a44}
          dir=/x/a.apk publicDir=/x/a.apk data=/data/user/10/org.sample.people
          packageList={org.sample.words, org.sample.people}
          lastPss=7,5MB lastSwapPss=2,0MB lastCachedPss=0,00 lastRss=88MB
          oom adj: max=1001 curRaw=905 setRaw=905 cur=905 set=905
          lastTopTime=-1h2m3s4ms
      """;
  private static final String SORTED =
      """
        Process LRU list (sorted by oom_adj, 3 total, non-act at 1, non-svc at 1):
          PERS # 2: sys    F/ /PER  LCMN  t: 0 300:system/1000 (fixed)
          Proc # 0: fg     T/A/TOP  LCMN  t: 0 815:org.sample.atlas/u0a12 (top-activity)
          Proc # 1: cch+ 5 b/ /CEM  ----  t: 0 730:shared.host/u10a44 (cch-empty)
      """;
  private static final String RAW =
      """
      ACTIVITY MANAGER LRU PROCESSES (dumpsys activity lru)
        Activities:
        # 2: fg     TOP  LCMN 815:org.sample.atlas/u0a12 act:activities|recents
        Other:
        # 1: cch+ 5 CEM  ---- 730:shared.host/u10a44
        # 0: sys    PER  LCMN 300:system/1000
      """;
  private static final String EXITS =
      """
      ACTIVITY MANAGER PROCESS EXIT INFO (dumpsys activity exit-info)
        package: org.sample.plugin
          Historical Process Exit for uid=1010012
              ApplicationExitInfo #0:
                timestamp=2031-03-04 05:06:07.089 pid=61 realUid=1010012 packageUid=1010012 user=10
                process=org.sample.atlas:map reason=3 (LOW_MEMORY) subreason=0 (UNKNOWN) status=0
                importance=400 pss=1,5GB rss=0,00 description=null state=empty trace=null
        package: org.sample.atlas
          Historical Process Exit for uid=1010012
              ApplicationExitInfo #0:
                timestamp=2031-03-04 05:06:07.089 pid=61 realUid=1010012 packageUid=1010012 user=10
                process=org.sample.atlas:map reason=3 (LOW_MEMORY) subreason=0 (UNKNOWN) status=0
                importance=400 pss=1,5GB rss=0,00 description=null state=empty trace=null
              ApplicationExitInfo #1:
                timestamp=2031-03-04 01:00:00.000
                pid=52
                realUid=10012
                user=0
                process=org.sample.atlas
                reason=4 (APP CRASH(EXCEPTION))
                status=0
                importance=100
                pss=64MB
                rss=128MB
                description=it broke (twice)
                state=empty
                trace=null
      """;
  private static final String LMK =
      """
      ACTIVITY MANAGER LMK KILLS (dumpsys activity lmk)
        Total number of kills: 317
          kills at or below oom_adj 999: 317
      """;

  @TempDir Path directory;

  private ActivityDump read(String text) {
    return Samples.read(directory, text).activity();
  }

  @Test
  void anLmkDumpMayEndAtItsTotal() {
    assertThat(read(LMK.substring(0, LMK.indexOf("317\n") + 4)).lmkdKills()).hasValue(317);
  }

  @Test
  void joinsARecordWithTheListsThatRepeatIt() {
    List<ListedProcess> processes = read(RECORDS + SORTED + RAW).processes();

    assertThat(processes).hasSize(3);
    assertThat(processes.get(0))
        .isEqualTo(
            new ListedProcess(
                "shared.host",
                Optional.of("org.sample.people"),
                10,
                10_044,
                false,
                730,
                OptionalInt.of(905),
                "cch",
                1,
                false,
                OptionalLong.of(15 * MIB / 2),
                OptionalLong.of(2 * MIB),
                OptionalLong.of(88 * MIB),
                OptionalLong.of(3_723_004)));
  }

  @Test
  void theSystemServersDirectoryNamesNoPackage() {
    String record = RECORDS.replace("/data/user/10/org.sample.people", "/data/system");

    assertThat(read(record).processes().get(0).packageName()).isEmpty();
  }

  @Test
  void theRawAndTheSortedListAgree() {
    assertThat(read(RAW).processes()).containsExactlyInAnyOrderElementsOf(read(SORTED).processes());
  }

  @ParameterizedTest
  @CsvSource({
    "'Proc # 3: cch+2 B/ /CE trm: 0 9:a.b/u0a7 (cch-empty)', 902, 0",
    "'Proc #13: prcp +60 B/ /CEM  trm:15 9:a.b/u11a7 (cch-empty)', 260, 11",
    "'Proc #103: vis+ 1 F/ /BFGS ---NFUAT  t: 0 9:a.b:c:d.E:0/u0a7i-9000 (service)', 101, 0",
    "'PERS #13: pers  F/ /P  trm: 0 9:a.b/u10s1000 (fixed)', -800, 10",
    "'Proc # 1: fore  F/A/T  trm: 0 9:a.b/u0i4 (service)', 0, 0",
    "'Proc # 1: cch+101 B/ /CEM  trm: 0 9:a.b/1000 (cch-empty)', 1001, 0",
    "'Proc # 1: pinned b/ /CAC  t: 0 9:a.b/u0a7 (cch-act)', , 0"
  })
  void readsTheRowsOfEachRelease(String row, @Nullable Integer score, int user) {
    assertThat(read("    " + row + "\n").processes())
        .extracting(ListedProcess::pid, ListedProcess::score, ListedProcess::user)
        .containsExactly(
            tuple(9, score == null ? OptionalInt.empty() : OptionalInt.of(score), user));
  }

  @Test
  void theLastWholeListSaysWhoRuns() {
    String restarted = SORTED.replace("730", "731");
    String cut = SORTED.substring(0, SORTED.indexOf("Proc # 0"));

    assertThat(read(SORTED + restarted + cut).processes())
        .extracting(ListedProcess::pid)
        .containsExactlyInAnyOrder(300, 815, 731);
  }

  @Test
  void passesOverTheStateAtTheLastAnr() {
    String stale =
        "ACTIVITY MANAGER LAST ANR (dumpsys activity lastanr)\n"
            + (RECORDS + SORTED).replace("730", "44").indent(2);

    ActivityDump dump = read(SORTED + stale + LMK);

    assertThat(dump.processes()).extracting(ListedProcess::pid).containsExactly(300, 815, 730);
    assertThat(dump.lmkdKills()).hasValue(317);
  }

  @Test
  void readsExitsInBothLayoutsAndEachProcessOnce() {
    long midnightMs = LocalDateTime.of(2031, 3, 4, 0, 0).toInstant(ZoneOffset.UTC).toEpochMilli();

    Captures captures = Samples.read(directory, EXITS + LMK + EXITS + LMK);

    assertThat(captures.activity().exits())
        .containsExactly(
            new Exit(
                midnightMs + 3_600_000,
                "org.sample.atlas",
                "org.sample.atlas",
                0,
                52,
                4,
                "APP CRASH(EXCEPTION)",
                "",
                "it broke (twice)",
                OptionalInt.of(100),
                OptionalLong.of(64 * MIB),
                OptionalLong.of(128 * MIB)),
            new Exit(
                midnightMs + 18_367_089,
                "org.sample.atlas",
                "org.sample.atlas:map",
                10,
                61,
                3,
                "LOW_MEMORY",
                "",
                "",
                OptionalInt.of(400),
                OptionalLong.of(1536 * MIB),
                OptionalLong.empty()));
    assertThat(Dumps.facts(captures))
        .isEqualTo(
            Map.of(
                "exits", 3L, "low_memory_exits", 2L, "exited_processes", 2L, "lmkd_kills", 317L));
  }

  @Test
  void aCutGivesNoWrongValue() {
    String text = LMK + RECORDS + SORTED + EXITS;
    ActivityDump whole = read(text);
    Map<Integer, ListedProcess> processes = Maps.uniqueIndex(whole.processes(), ListedProcess::pid);
    Map<Integer, Exit> exits = Maps.uniqueIndex(whole.exits(), Exit::pid);

    for (ActivityDump cut : Dumps.cutEverywhere(ActivityParser::new, text)) {
      assertThat(cut.lmkdKills()).isIn(whole.lmkdKills(), OptionalLong.empty());
      for (ListedProcess process : cut.processes()) {
        ListedProcess right = requireNonNull(processes.get(process.pid()));
        assertThat(process.user()).isEqualTo(right.user());
        assertThat(process.score()).isIn(right.score(), OptionalInt.empty());
        assertThat(process.packageName()).isIn(right.packageName(), Optional.empty());
        assertThat(process.lastRssBytes()).isIn(right.lastRssBytes(), OptionalLong.empty());
        assertThat(process.sinceTopMs()).isIn(right.sinceTopMs(), OptionalLong.empty());
      }
      for (Exit exit : cut.exits()) {
        Exit right = requireNonNull(exits.get(exit.pid()));
        assertThat(exit.importance()).isIn(right.importance(), OptionalInt.empty());
        assertThat(exit.pssBytes()).isIn(right.pssBytes(), OptionalLong.empty());
        assertThat(exit.description()).isIn(right.description(), "");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "android13-mediatek-processes",
        "android14-xiaomi-oom-and-lru",
        "huawei-process-lru-list"
      })
  void agreesWithACountOfARealList(String name) throws IOException {
    String sample = "dumpsys-activity/" + name + ".txt";
    long pids =
        Dumps.grep(sample, "^ +(Proc|PERS) #").stream()
            .map(line -> line.replaceAll(".*? (\\d+):[a-z.].*", "$1"))
            .distinct()
            .count();

    Captures captures = Samples.readReal(sample);

    assertThat(Dumps.facts(captures)).containsEntry("processes", pids);
    assertThat(captures.activity().processes()).allMatch(process -> process.score().isPresent());
    assertThat(captures.account().skippedLines()).isEmpty();
    assertThat(captures.account().notes()).isEmpty();
  }

  @Test
  void agreesWithACountOfRealExitsAndKills() throws IOException {
    String sample = "dumpsys-activity/android13-mediatek-exit-info-and-lmk.txt";

    assertThat(Dumps.facts(Samples.readReal(sample)))
        .containsOnly(
            entry("exits", (long) Dumps.grep(sample, "ApplicationExitInfo").size()),
            entry("exited_processes", Dumps.grep(sample, " pid=").stream().distinct().count()),
            entry("low_memory_exits", 0L),
            entry("lmkd_kills", 0L));
    assertThat(
            Samples.readReal("dumpsys-activity/android14-xiaomi-oom-and-lru.txt")
                .activity()
                .lmkdKills())
        .hasValue(50);
  }
}
