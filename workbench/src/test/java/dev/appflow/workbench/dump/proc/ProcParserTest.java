package dev.appflow.workbench.dump.proc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.dumpsys.Dumps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProcParserTest {
  private static final String MEMINFO =
      """
      MemTotal:        4000000 kB
      MemFree:          123456 kB
      Active(file):     300000 kB
      Inactive(file):   200000 kB
      SwapTotal:       1000000 kB
      SwapFree:         750000 kB
      Mapped:           640000 kB
      HugePages_Total:       0
      """;
  private static final String VMSTAT =
      """
      nr_free_pages 30864
      workingset_refault_anon 7777
      workingset_refault_file 4321
      nr_mapped 160000
      pgpgin 2048
      pgscan_kswapd_dma 1100
      pgscan_kswapd_normal 2200
      pgscan_direct_dma 150
      pgscan_direct_normal 250
      pgscan_direct_throttle 99
      pgrotated 5
      """;
  private static final String ZONEINFO =
      """
      Node 0, zone    DMA32
        per-node stats
            workingset_refault_file 1
        pages free     500
              boost    40
              min      140
              low      240
              high     340
              present  260000
              managed  250000
            nr_free_pages 500
            pgpgin 9
          cpu: 0
                    high:  378
        start_pfn:           4096
      Node 0, zone  Movable
        pages free     0
              min      32
              low      32
              high     32
              present  0
              managed  0
              protection: (0, 0)
      """;
  private static final String PRESSURE =
      """
      some avg10=1.50 avg60=0.75 avg300=0.10 total=98765432
      full avg10=0.50 avg60=0.25 avg300=0.00 total=1234567
      """;
  private static final String STATUS =
      """
      Name:\trg.sample.atlas
      State:\tS (sleeping)
      Pid:\t4210
      VmRSS:\t  150000 kB
      RssAnon:\t   61000 kB
      Threads:\t31
      """;
  private static final String ALL = MEMINFO + STATUS + VMSTAT + PRESSURE;

  @TempDir Path directory;

  private ProcFiles read(String text) {
    return Samples.read(directory, text).proc();
  }

  @Test
  void readsFilesThatFollowEachOther() {
    Captures captures =
        Samples.read(
            directory,
            "$ cat\n"
                + ZONEINFO
                + VMSTAT
                + PRESSURE
                + STATUS
                + MEMINFO.replace("4000000", "1000000"));

    assertThat(Dumps.facts(captures))
        .containsOnly(
            entry("total_ram_bytes", 1_000_000 * 1024L),
            entry("free_bytes", 123_456 * 1024L),
            entry("file_bytes", 500_000 * 1024L),
            entry("swap_total_bytes", 1_000_000 * 1024L),
            entry("swap_used_bytes", 250_000 * 1024L),
            entry("min_watermark_bytes", 132 * 4096L),
            entry("low_watermark_bytes", 232 * 4096L),
            entry("high_watermark_bytes", 332 * 4096L),
            entry("kswapd_scanned_pages", 3300L),
            entry("direct_scanned_pages", 400L),
            entry("refaulted_pages", 4321L),
            entry("storage_read_bytes", 2048 * 1024L),
            entry("memory_stall_ms", 98_765L),
            entry("processes", 1L),
            entry("status_rss_bytes", 150_000 * 1024L),
            entry("status_anon_bytes", 61_000 * 1024L));
    assertThat(captures.account().otherLines()).isEqualTo(1);
  }

  @Test
  void zoneinfoIsNotTakenForVmstat() {
    assertThat(read(ZONEINFO).kinds()).containsExactly(Kind.PROC_ZONEINFO);
  }

  @Test
  void findsLargePagesFromEitherFile() {
    assertThat(read(MEMINFO + ZONEINFO).watermarks().orElseThrow().highBytes())
        .isEqualTo(332 * 16_384);
    assertThat(read(MEMINFO + VMSTAT.replace("160000", "41000")).pageSizeBytes()).isEqualTo(16_384);
    assertThat(read(MEMINFO + VMSTAT).pageSizeBytes()).isEqualTo(4096);
    assertThat(read(MEMINFO).pageSizeBytes()).isEqualTo(4096);
  }

  @Test
  void twoSamplesGiveTheChangeInEitherOrder() {
    String later = VMSTAT.replace("2200", "2900");

    for (String text : List.of(VMSTAT + later, later + VMSTAT)) {
      assertThat(read(text).counters()).containsEntry(Counter.KSWAPD_SCANS, 4000L);
      assertThat(read(text).counterChanges())
          .containsEntry(Counter.KSWAPD_SCANS, 700L)
          .containsEntry(Counter.REFAULTS, 0L);
    }
    assertThat(read(VMSTAT + later.replace("4321", "12")).counterChanges()).isEmpty();
  }

  @Test
  void leavesLookalikesAlone() {
    String others =
        "------ PSI (/proc/pressure/io) ------\n"
            + PRESSURE
            + "------ MORE ------\n==> /proc/pressure/cpu <==\n"
            + PRESSURE
            + "Name:           [stack]\nSize:   132 kB\nRss:   8 kB\n"
            + "pgmajfault 12\npgpgin 40\npgpgout 3\nNode 0, zone   Normal   12  5  0\n";

    Captures captures = Samples.read(directory, MEMINFO + others);

    assertThat(Dumps.facts(captures)).isEqualTo(Dumps.facts(Samples.read(directory, MEMINFO)));
    assertThat(captures.account().otherLines()).isEqualTo(12);
  }

  @Test
  void aCutGivesNoWrongValue() {
    Map<String, Long> whole = Dumps.facts(Samples.read(directory, ALL));

    for (ProcFiles cut : Dumps.cutEverywhere(ProcParser::new, ALL)) {
      assertThat(whole.entrySet()).containsAll(Dumps.facts(cut).entrySet());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"high     34", "cpu: 0", "Node 0, zone  Mov", "high     32"})
  void zonesThatAreCutOffGiveNoWatermarks(String last) {
    Captures captures =
        Samples.read(directory, ZONEINFO.substring(0, ZONEINFO.indexOf(last) + last.length()));

    assertThat(captures.proc().watermarks()).isEmpty();
    assertThat(captures.account().notes()).singleElement().asString().contains("cut off");
  }

  @ParameterizedTest
  @CsvSource({
    "proc/android13-mediatek-meminfo, total_ram_bytes, ^MemTotal, 1024",
    "proc/android7-emulator-meminfo, total_ram_bytes, ^MemTotal, 1024",
    "proc/android9-meig-meminfo, file_bytes, ctive.file, 1024",
    "proc/goadb-meminfo-crlf, total_ram_bytes, ^MemTotal, 1024",
    "proc/x86-emulator-meminfo, available_bytes, ^MemAvailable, 1024",
    "proc/android13-mediatek-vmstat, major_faults, ^pgmajfault, 1",
    "proc/android7-emulator-vmstat, storage_read_bytes, ^pgpgin, 1024",
    "proc/android9-meig-vmstat, kswapd_scanned_pages, ^pgscan_kswapd, 1",
    "proc/android10-pixel4-vmstat-chrome-launch-end, refaulted_pages, ^workingset_refault, 1",
    "proc/android10-pixel4-vmstat-chrome-launch-start, major_faults, ^pgmajfault, 1",
    "proc/android13-mediatek-zoneinfo, high_watermark_bytes, '^ +high ', 4096",
    "proc/android7-emulator-zoneinfo, min_watermark_bytes, '^ +min ', 4096",
    "proc/android9-meig-zoneinfo, low_watermark_bytes, '^ +low ', 4096",
    "proc/android13-mediatek-pressure-memory, memory_stall_ms, ^some, 1",
    "proc/aosp-system_server-status, status_anon_bytes, ^RssAnon, 1024"
  })
  void agreesWithASumOverARealFile(String name, String key, String lines, long unit)
      throws IOException {
    long sum =
        Dumps.grep(name + ".txt", lines).stream()
            .mapToLong(line -> Long.parseLong(line.replaceAll(".*\\D(\\d+)\\D*$", "$1")))
            .sum();

    Captures captures = Samples.readReal(name + ".txt");

    assertThat(Dumps.facts(captures)).containsEntry(key, sum * unit);
    assertThat(captures.kinds()).hasSize(1);
    assertThat(captures.account().otherLines()).isZero();
  }

  @Test
  void findsBothKindsOfMeminfoInARealScriptsOutput() {
    Captures captures = Samples.readReal("am-start/android10-pixel4-twitter-cold-with-meminfo.txt");

    assertThat(captures.proc().kinds()).containsExactly(Kind.PROC_MEMINFO);
    assertThat(Dumps.facts(captures))
        .containsEntry("total_ram_bytes", 5_578_140 * 1024L)
        .containsEntry("processes", 1L);
  }
}
