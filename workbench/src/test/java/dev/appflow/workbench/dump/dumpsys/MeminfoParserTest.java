package dev.appflow.workbench.dump.dumpsys;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.collect.Maps;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeminfoParserTest {
  private static final long KIB = 1024;
  private static final String TABLE =
      """
      ** MEMINFO in pid 410 [org.sample.atlas] **
                         Pss  Private  Private  SwapPss      Rss     Heap
                       Total    Dirty    Clean    Dirty    Total     Size
                      ------   ------   ------   ------   ------   ------
        Native Heap    50000    49000        0     7000    51000    60000
           .so mmap     9000     1000     6000        0    40000
          .art mmap     4000     3900        0        0     9000
          .dex mmap    22000        0    22000        0    23000
              TOTAL    92000    53900    28000     7000   123000    60000

       App Summary
                 TOTAL PSS:    92000            TOTAL RSS:   123000
      """;
  private static final String LISTS =
      """
      Total RSS by process:
          200,100K: org.sample.atlas (pid 410 / activities)
           90,000K: org.sample.post:sync (pid 520) (user 10)

      Total PSS by process:
           92,000K: org.sample.atlas (pid 410 / activities)     (    7,000K in swap)
           41,500K: org.sample.post:sync (pid 520)              (    1,250K in swap) (user 10)
           30,000K: org.sample.kept (pid 600)                   (        0K in swap)
            2,048K: helper -x (pid 77)                          (        0K in swap)

      Total PSS by OOM adjustment:
            2,048K: Native                                      (        0K in swap)
                2,048K: helper -x (pid 77)                      (        0K in swap)
           30,000K: Pinned Apps                                 (        0K in swap)
               30,000K: org.sample.kept (pid 600)               (        0K in swap)
          133,500K: Cached                                      (    8,250K in swap)
               92,000K: org.sample.atlas (pid 410 / activities) (    7,000K in swap)
               41,500K: org.sample.post:sync (pid 520)          (    1,250K in swap) (user 10)

      Total PSS by category:
           60,000K: Native

      Total RAM: 7,654,320K (status normal)
       Free RAM: 1,000,000K (  133,500K cached pss +   -12,000K cached kernel +   878,500K free)
       Used RAM:   532,048K (   32,048K used pss +   500,000K kernel)
       Lost RAM:   -23,456K
           ZRAM:     3,000K physical used for     9,000K in swap (2,000,000K total swap)
      """;
  private static final String HEADER = "Applications Memory Usage (in Kilobytes):\n";

  @TempDir Path directory;

  private Meminfo read(String text) {
    return Samples.read(directory, text).meminfo();
  }

  private static OptionalLong kib(long count) {
    return OptionalLong.of(count * KIB);
  }

  @Test
  void joinsTheListsAndTheTables() {
    assertThat(read(HEADER + TABLE + LISTS).processes())
        .extracting(
            ProcessMemory::packageName,
            ProcessMemory::user,
            ProcessMemory::pssBytes,
            ProcessMemory::rssBytes,
            ProcessMemory::swapBytes,
            ProcessMemory::codeBytes,
            ProcessMemory::tier,
            ProcessMemory::tierName,
            ProcessMemory::hasActivities)
        .containsExactly(
            tuple(
                "org.sample.atlas",
                0,
                92_000 * KIB,
                kib(200_100),
                kib(7000),
                kib(30_000),
                Tier.CACHED,
                "Cached",
                true),
            tuple(
                "org.sample.post",
                10,
                41_500 * KIB,
                kib(90_000),
                kib(1250),
                OptionalLong.empty(),
                Tier.CACHED,
                "Cached",
                false),
            tuple(
                "org.sample.kept",
                0,
                30_000 * KIB,
                OptionalLong.empty(),
                kib(0),
                OptionalLong.empty(),
                Tier.UNKNOWN,
                "Pinned Apps",
                false),
            tuple(
                "helper -x",
                0,
                2048 * KIB,
                OptionalLong.empty(),
                kib(0),
                OptionalLong.empty(),
                Tier.NATIVE,
                "Native",
                false));
  }

  @Test
  void readsTheTotalsWithTheirSigns() {
    Meminfo meminfo = read(LISTS);

    assertThat(meminfo.totalRamBytes()).isEqualTo(kib(7_654_320));
    assertThat(Dumps.facts(meminfo)).containsValues(133_500 * KIB, 32_048 * KIB);
    assertThat(meminfo.kernelBytes()).isEqualTo(kib(500_000));
    assertThat(meminfo.lostBytes()).isEqualTo(kib(-23_456));
    assertThat(meminfo.zramBytes()).isEqualTo(kib(3000));
    assertThat(meminfo.swapUsedBytes()).isEqualTo(kib(9000));
    assertThat(meminfo.swapTotalBytes()).isEqualTo(kib(2_000_000));
  }

  @Test
  void readsTheUnitsOfAndroid6() {
    Meminfo meminfo =
        read(
            """
            Total PSS by OOM adjustment:
                8100 kB: Cached
                           8100 kB: org.sample.clock (pid 90)
            Total RAM: 950000 kB (status moderate)
             Used RAM: 300000 kB (260000 used pss + 40000 kernel)
            """);

    assertThat(meminfo.processes())
        .extracting(ProcessMemory::pssBytes, ProcessMemory::tier)
        .containsExactly(tuple(8100 * KIB, Tier.CACHED));
    assertThat(meminfo.totalRamBytes()).isEqualTo(kib(950_000));
    assertThat(meminfo.kernelBytes()).isEqualTo(kib(40_000));
  }

  @Test
  void readsTheCompactFormOnlyWhenItIsWhole() {
    String rss = "time,5,5\noom,cached,900,N/A\nproc,cached,org.sample.clock,90,900,N/A,a\n";
    String pss = "proc,cached,org.sample.clock,90,300,20,a\nram,4000,1,2\nzram,10,2000,1900\n";

    Meminfo meminfo = read(rss + pss);

    assertThat(meminfo.processes())
        .extracting(ProcessMemory::pssBytes, ProcessMemory::rssBytes, ProcessMemory::swapBytes)
        .containsExactly(tuple(300 * KIB, kib(900), kib(20)));
    assertThat(meminfo.totalRamBytes()).isEqualTo(kib(4000));
    assertThat(read(rss).processes()).isEmpty();
  }

  @Test
  void anAppDumpedAgainAfterARestartIsOneProcess() {
    String again = TABLE.replace("410", "999").replace("92000", "95000");

    assertThat(read(HEADER + TABLE + "relaunching\n" + HEADER + again).processes())
        .extracting(ProcessMemory::pid, ProcessMemory::pssBytes, ProcessMemory::swapBytes)
        .containsExactly(tuple(999, 95_000 * KIB, kib(7000)));
  }

  @Test
  void theLastWholeDumpHasTheSayAndKeepsEarlierTables() {
    String later = LISTS.replace("520", "521");
    String cut = LISTS.substring(0, LISTS.indexOf("30,000K"));

    List<ProcessMemory> processes =
        read("DUMP OF SERVICE HIGH meminfo:\n"
                + TABLE
                + LISTS
                + "DUMP OF SERVICE meminfo:\n"
                + later
                + cut)
            .processes();

    assertThat(processes).extracting(ProcessMemory::pid).containsExactly(410, 521, 600, 77);
    assertThat(processes.get(0).codeBytes()).isEqualTo(kib(30_000));
  }

  @Test
  void leavesAScriptsLinesAlone() {
    Captures captures = Samples.read(directory, "run 3\n" + HEADER + LISTS + "done\n  in 4 s\n");

    assertThat(captures.account().otherLines()).isEqualTo(3);
    assertThat(captures.kinds()).containsExactly(Kind.MEMINFO);
  }

  @Test
  void aCutGivesNoWrongSize() {
    Captures whole = Samples.read(directory, TABLE + LISTS);
    Map<Integer, ProcessMemory> byPid =
        Maps.uniqueIndex(whole.meminfo().processes(), ProcessMemory::pid);

    for (Meminfo cut : Dumps.cutEverywhere(MeminfoParser::new, TABLE + LISTS)) {
      Map<String, Long> totals = new HashMap<>(Dumps.facts(cut));
      totals.keySet().removeAll(Set.of("processes", "cached_processes", "pss_bytes"));
      assertThat(Dumps.facts(whole).entrySet()).containsAll(totals.entrySet());
      for (ProcessMemory process : cut.processes()) {
        ProcessMemory right = requireNonNull(byPid.get(process.pid()));
        assertThat(process.pssBytes()).isEqualTo(right.pssBytes());
        assertThat(process.user()).isEqualTo(right.user());
        assertThat(process.swapBytes()).isIn(right.swapBytes(), OptionalLong.empty());
        assertThat(process.tier()).isIn(right.tier(), Tier.UNKNOWN);
      }
    }
  }

  @Test
  @Timeout(5)
  void passesQuicklyOverALongLineThatStartsLikeAHeading() {
    assertThat(read("Total " + "a".repeat(60_000) + "\n" + LISTS).processes()).hasSize(4);
  }

  @Test
  void refusesAnEndlessList() {
    String rows =
        IntStream.rangeClosed(1, 10_001)
            .mapToObj(pid -> "  1K: p (pid " + pid + ")\n")
            .collect(joining());

    assertThatThrownBy(() -> read("Total PSS by process:\n" + rows))
        .hasMessageContaining("over 10,000 processes");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "android10-pixel4-under-pressure",
        "android13-mediatek-bugreport-full",
        "android9-meig-summary",
        "huawei-pss-only"
      })
  void agreesWithACountOfARealDump(String name) throws IOException {
    String sample = "dumpsys-meminfo/" + name + ".txt";
    List<String> rows =
        Files.readAllLines(Samples.real(sample)).stream()
            .dropWhile(line -> !line.startsWith("Total PSS by process"))
            .skip(1)
            .takeWhile(line -> !line.isBlank())
            .toList();
    ToLongFunction<String> firstSize =
        line -> KIB * Long.parseLong(line.substring(0, line.indexOf('K')).replaceAll("\\D", ""));

    Captures captures = Samples.readReal(sample);

    assertThat(Dumps.facts(captures))
        .containsEntry("processes", (long) rows.size())
        .containsEntry("pss_bytes", rows.stream().mapToLong(firstSize).sum())
        .containsEntry(
            "total_ram_bytes", firstSize.applyAsLong(Dumps.grep(sample, "^Total RAM").get(0)))
        .containsKeys("kernel_bytes", "lost_ram_bytes", "zram_bytes", "swap_used_bytes");
    assertThat(captures.meminfo().processes()).noneMatch(p -> p.tier() == Tier.UNKNOWN);
    assertThat(captures.meminfo().processes().stream().filter(p -> p.codeBytes().isPresent()))
        .hasSameSizeAs(Dumps.grep(sample, "MEMINFO in pid"));
    assertThat(captures.account().skippedLines()).isEmpty();
    assertThat(captures.kinds()).containsExactly(Kind.MEMINFO);
  }
}
