package dev.appflow.kernel.proc;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcSamplerTest {
  private static final String MEMINFO =
      """
      MemTotal:        9000 kB
      MemFree:         1000 kB
      Active:          7777 kB
      Active(anon):      10 kB
      Inactive(anon):    20 kB
      Active(file):     300 kB
      Inactive(file):   400 kB
      SwapTotal:       5000 kB
      SwapFree:        4000 kB
      CmaFree:          100 kB
      HugePages_Total:    0
      """;
  private static final String VMSTAT =
      """
      nr_free_pages 62
      nr_free_cma 3
      workingset_refault_anon 11
      workingset_refault_file 22
      pgpgin 9
      pgalloc_dma32 500
      pgalloc_normal 6000
      pgalloc_movable 70
      pgfree 1
      """;
  private static final String ZONEINFO =
      """
      Node 0, zone    DMA32
        pages free     40
              boost    5
              high     35
        pagesets
          cpu: 0
                    high:  378
                    high_min: 9
      Node 0, zone   Normal
        pages free     22
              high     12
              spanned  99
      """;
  private static final Map<String, String> FILES =
      Map.of(
          "meminfo", MEMINFO,
          "vmstat", VMSTAT,
          "zoneinfo", ZONEINFO,
          "pressure/memory", "some avg10=0.10 avg60=0.00 total=812\nfull avg10=0.00 total=7\n",
          "swaps", "Filename Type\n/dev/block/zram0 partition\n/dev/zram1 partition\n",
          "block/zram0/mm_stat", "   9000   2000   3000   0   3500   1   0\n",
          "block/zram1/mm_stat", "900 200 400 0 500 1 0 0 0\n",
          "block/zram2/mm_stat", "1 1 70000 0 0 0 0\n");
  private static final MemorySample EXPECTED =
      MemorySample.newBuilder()
          .setFreeBytes(900 * 1024)
          .setFileBytes(700 * 1024)
          .setAnonBytes(30 * 1024)
          .setSwapTotalBytes(5000 * 1024)
          .setSwapFreeBytes(4000 * 1024)
          .setZramBytes(3400)
          .setHighWatermarkBytes(42 * 16384)
          .setAllocatedPages(6570)
          .setRefaultedPages(22)
          .setStallUs(812)
          .build();

  @TempDir private Path dir;

  @BeforeEach
  void writeFiles() throws IOException {
    saveAll(text -> text.getBytes(UTF_8));
  }

  @Test
  void fillsEveryField() throws IOException {
    assertThat(sample()).isEqualTo(EXPECTED);
    try (ProcSampler sampler = sampler()) {
      assertThat(sampler.storageReadBytes()).isEqualTo(9216);
    }
  }

  @Test
  void readsCopiesAsPeopleSaveThem() throws IOException {
    List<Function<String, byte[]>> ways =
        List.of(
            text -> text.replace("\n", "\r\n").getBytes(UTF_8),
            text -> text.replace("\n", "\r\r\n").getBytes(UTF_8),
            text -> text.replace("\n", "\r").getBytes(UTF_8),
            text -> text.replace(' ', '\u00a0').getBytes(UTF_8),
            text -> text.stripTrailing().getBytes(UTF_8),
            text -> ("\ufeff" + text).getBytes(UTF_8),
            text -> ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_16LE),
            text -> ("\ufeff" + text).getBytes(UTF_16BE),
            text -> text.getBytes(UTF_16LE),
            text -> ("$ adb shell cat\n\n" + text + "high time\nphone:/ $ ").getBytes(UTF_8),
            text -> ("padding\n".repeat(5000) + text).getBytes(UTF_8));
    for (var way : ways) {
      saveAll(way);
      assertThat(sample()).as("way %d", ways.indexOf(way)).isEqualTo(EXPECTED);
    }
  }

  @Test
  void leavesUnsetWhatTheKernelLacks() throws IOException {
    for (String name : FILES.keySet()) {
      Files.delete(dir.resolve(name));
    }
    write("meminfo", "MemFree: 5 kB\nActive(file): 1 kB\nInactive(file): 2 kB\n");

    assertThat(sample())
        .isEqualTo(MemorySample.newBuilder().setFreeBytes(5120).setFileBytes(3072).build());
  }

  @Test
  void readsOlderKernels() throws IOException {
    write("meminfo", MEMINFO.replace("CmaFree", "Other"));
    write("vmstat", "nr_free_pages 1\nnr_free_cma 3\nworkingset_refault 8\n");
    assertThat(sample().getFreeBytes()).isEqualTo((1000 - 3 * 16) * 1024);
    assertThat(sample().getRefaultedPages()).isEqualTo(8);

    write("vmstat", "nr_free_pages 1\n");
    assertThat(sample().hasRefaultedPages()).isFalse();
  }

  @Test
  void countsEveryZramDeviceWhereSwapsIsHidden() throws IOException {
    Files.delete(dir.resolve("swaps"));

    assertThat(sample().getZramBytes()).isEqualTo(73400);
  }

  @ParameterizedTest
  @CsvSource({
    "meminfo, 'SwapFree:        40', swap",
    "meminfo, 'SwapFree:        4000 k', swap",
    "meminfo, SwapFree:, swap",
    "vmstat, pgalloc_normal 60, allocated",
    "vmstat, pgalloc_mov, allocated",
    "zoneinfo, 'high     1', watermark",
    "zoneinfo, 'zone   Nor', watermark",
    "pressure/memory, total=81, stall"
  })
  void takesNoFigureFromACutOffLine(String name, String end, String lost) throws IOException {
    String whole = Files.readString(dir.resolve(name));
    write(name, whole.substring(0, whole.indexOf(end) + end.length()));

    MemorySample sample = sample();

    assertThat(sample.hasSwapFreeBytes()).isEqualTo(!lost.equals("swap"));
    assertThat(sample.hasAllocatedPages()).isEqualTo(!lost.equals("allocated"));
    assertThat(sample.hasHighWatermarkBytes()).isEqualTo(!lost.equals("watermark"));
    assertThat(sample.hasStallUs()).isEqualTo(!lost.equals("stall"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          meminfo | '' | meminfo: is not a whole /proc/meminfo: it is empty
          meminfo | Total RAM: 5,835,784K; | it needs MemFree
          meminfo | x;MemFree: 1,000 kB; | meminfo:2: expected a whole number
          meminfo | MemFree: -4 kB; | expected a whole number
          meminfo | MemFree: 4 MB; | expected a size in kB
          meminfo | MemFree: 99999999999999999999 kB; | too large
          meminfo | MemFree: 4 kB;MemFree: 5 kB; | meminfo:2: this comes a second time
          vmstat | cat: /proc/vmstat: Permission denied; | it has no nr_free_pages
          vmstat | nr_free_pages 9223372036854775808; | too large
          vmstat | nr_free_pages 1 000; | expected one number
          vmstat | nr_free_pages 1;nr_free_pages 2; | second time
          zoneinfo | MemFree: 4 kB; | is not a whole /proc/zoneinfo
          zoneinfo | Node 0, zone A;high 1;Node 0, zone A;high 1; | second time
          pressure/memory | full total=3; | is not a whole /proc/pressure/memory
          block/zram0/mm_stat | 1 2 3 | is not a whole mm_stat
          """)
  void namesTheFileAndTheFault(String name, String lines, String message) throws IOException {
    write(name, lines.replace(';', '\n'));

    assertThatThrownBy(this::sample)
        .isInstanceOf(ProcFormatException.class)
        .hasMessageStartingWith(dir.resolve(name).toString())
        .hasMessageContaining(message);
  }

  @Test
  void followsChangesAndReadsZonesSeldom() throws IOException {
    try (ProcSampler sampler = sampler()) {
      sampler.sample();
      write("meminfo", MEMINFO.replace("1000 kB", "200 kB"));
      write("zoneinfo", ZONEINFO.replace("high     12", "high     13"));
      for (int i = 1; i < ProcSampler.SAMPLES_PER_SURVEY; i++) {
        assertThat(sampler.sample()).isEqualTo(EXPECTED.toBuilder().setFreeBytes(102400).build());
      }
      assertThat(sampler.sample().getHighWatermarkBytes()).isEqualTo(43 * 16384);
    }
  }

  @Test
  void findsNewSwapAtOnce() throws IOException {
    try (ProcSampler sampler = sampler()) {
      sampler.sample();
      write("swaps", "/dev/zram2 partition\n");
      write("meminfo", MEMINFO.replace("5000 kB", "6000 kB"));

      assertThat(sampler.sample().getZramBytes()).isEqualTo(70000);
    }
  }

  @Test
  void readsAProcessWhateverItCallsItself() throws IOException {
    write("status", "Name:\t\rState:\rVmSwap:\nState:\tS\nRssAnon:\t 7 kB\nVmSwap:\t 2 kB\n");
    write("oom_score_adj", "-900\n");
    ProcessInfo.Builder process = ProcessInfo.newBuilder();
    try (ProcessSampler sampler = new ProcessSampler(dir)) {
      assertThat(sampler.readMemory(process)).isTrue();
      assertThat(process.getAnonBytes()).isEqualTo(7168);
      assertThat(process.getSwapBytes()).isEqualTo(2048);
      assertThat(sampler.readScore()).isEqualTo(-900);

      write("status", "Name:\tkswapd0\nState:\tS (sleeping)\nThreads:\t1\n");
      assertThat(sampler.readMemory(process)).isFalse();
      write("status", MEMINFO);
      assertThatThrownBy(() -> sampler.readMemory(process)).hasMessageContaining("no State line");
      write("oom_score_adj", "1001\n");
      assertThatThrownBy(sampler::readScore).hasMessageContaining("too large");
    }
  }

  private MemorySample sample() throws IOException {
    try (ProcSampler sampler = sampler()) {
      return sampler.sample();
    }
  }

  private ProcSampler sampler() {
    return new ProcSampler(dir, dir, 16384);
  }

  private void saveAll(Function<String, byte[]> encoding) throws IOException {
    for (var file : FILES.entrySet()) {
      Path path = dir.resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.write(path, encoding.apply(file.getValue()));
    }
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(dir.resolve(name), text);
  }
}
