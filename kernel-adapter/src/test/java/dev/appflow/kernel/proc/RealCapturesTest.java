package dev.appflow.kernel.proc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from Android 7 to 13; those that came alone are paired up. The figures are from awk. */
class RealCapturesTest {
  private static final Path CAPTURES = Path.of("../../shared/captures/proc");

  @TempDir private Path dir;

  @BeforeEach
  void needsTheCaptures() {
    assumeTrue(Files.isDirectory(CAPTURES), "needs ../shared/captures beside the checkout");
  }

  @ParameterizedTest
  @CsvSource({
    "android13-mediatek-meminfo, android13-mediatek-vmstat, 570108, 2008436, 627240, 2139224, 2139224, 11769450, 0, 56485",
    "android9-meig-meminfo, android9-meig-vmstat, 46108, 2070404, 998284, 1048572, 1013964, 9735880, 32815, 8816",
    "android7-emulator-meminfo, android7-emulator-vmstat, 46288, 831152, 335552, 0, 0, 1019459, , 10142",
    "x86-emulator-meminfo, android10-pixel4-vmstat-chrome-launch-start, 186236, 1036832, 519840, 1898864, 910140, 3094196, 0, ",
    "x86-emulator-meminfo, android10-pixel4-vmstat-chrome-launch-end, 186236, 1036832, 519840, 1898864, 910140, 3097706, 0, ",
    "goadb-meminfo-crlf, android9-meig-vmstat, 273652, 1950556, 683748, 524284, 256136, 9735880, 32815, ",
  })
  void readsADevice(
      String meminfo,
      String vmstat,
      long freeKib,
      long fileKib,
      long anonKib,
      long swapKib,
      long swapFreeKib,
      long allocatedPages,
      @Nullable Long refaultedPages,
      @Nullable Long highPages)
      throws IOException {
    MemorySample.Builder expected =
        MemorySample.newBuilder()
            .setFreeBytes(freeKib * 1024)
            .setFileBytes(fileKib * 1024)
            .setAnonBytes(anonKib * 1024)
            .setSwapTotalBytes(swapKib * 1024)
            .setSwapFreeBytes(swapFreeKib * 1024)
            .setAllocatedPages(allocatedPages);
    copy(meminfo, "meminfo");
    copy(vmstat, "vmstat");
    if (refaultedPages != null) {
      expected.setRefaultedPages(refaultedPages);
    }
    if (highPages != null) {
      copy(meminfo.replace("meminfo", "zoneinfo"), "zoneinfo");
      expected.setHighWatermarkBytes(highPages * 4096);
    }
    if (meminfo.startsWith("android13")) {
      Files.createDirectory(dir.resolve("pressure"));
      copy("android13-mediatek-pressure-memory", "pressure/memory");
      expected.setStallUs(0);
    }

    try (ProcSampler sampler = new ProcSampler(dir, dir, 4096)) {
      assertThat(sampler.sample()).isEqualTo(expected.build());
    }
  }

  @Test
  void readsSystemServer() throws IOException {
    copy("aosp-system_server-status", "status");
    ProcessInfo.Builder process = ProcessInfo.newBuilder();

    try (ProcessSampler sampler = new ProcessSampler(dir)) {
      assertThat(sampler.readMemory(process)).isTrue();
    }

    assertThat(process.build())
        .isEqualTo(ProcessInfo.newBuilder().setAnonBytes(229_584 * 1024).setSwapBytes(0).build());
  }

  private void copy(String capture, String name) throws IOException {
    Files.copy(CAPTURES.resolve(capture + ".txt"), dir.resolve(name));
  }
}
