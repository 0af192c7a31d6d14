package dev.appflow.workbench.launch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.AppIds;
import dev.appflow.kernel.preload.FileGate;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.linux.LinuxCalls;
import dev.appflow.linux.Program;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.RangeList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class PlannedLaunchTest {
  @TempDir private Path dir;

  @Test
  void touchesWhileItWaits() throws Exception {
    PlannedLaunch.Result result = launch(4_000_000);

    assertThat(result.stoppedByPressure()).isFalse();
    assertThat(result.touches()).isNotEmpty();
    assertThat(result.before().cachedBytes()).isEqualTo(4096);
  }

  @Test
  void givesUpThePagesWhenMemoryIsShort() throws Exception {
    PlannedLaunch.Result result = launch(1000);

    assertThat(result.stoppedByPressure()).isTrue();
    assertThat(result.touches()).isEmpty();
  }

  private ProcSampler memory(long freeKib) throws IOException {
    Files.writeString(
        dir.resolve("meminfo"),
        "MemTotal: 9 kB\nMemFree:   "
            + freeKib
            + " kB\nActive(file): 1 kB\nInactive(file): 2 kB\n");
    return new ProcSampler(dir, dir, 4096);
  }

  private PlannedLaunch.Result launch(long freeKib) throws Exception {
    Path file = Files.write(dir.toRealPath().resolve("file"), new byte[4096]);
    FileRange.Builder range = FileRange.newBuilder().setPath(file.toString()).setLengthBytes(4096);
    AppPlan plan =
        AppPlan.newBuilder()
            .setApp(AppIds.of(0, "app"))
            .setBeforeLaunch(RangeList.newBuilder().addRanges(range))
            .build();
    Config config =
        Config.newBuilder().setPreload(PreloadConfig.newBuilder().setTouchIntervalMs(1000)).build();
    KernelFileAccess access = new KernelFileAccess(LinuxCalls.load());
    FileGate gate = new FileGate(access, PlanFiles.directoriesOf(plan, access));
    try (var planned = new PlannedLaunch(new Bench(plan, config, access, gate, memory(freeKib)))) {
      planned.prepare(Duration.ofMillis(1300));
      planned.startStream();
      try (Program program =
          Program.start(
              new Program.Spec(List.of("true"), Map.of(), false, s -> {}, null, null, false))) {
        planned.awaitLaunch(program);
      }
      return planned.result();
    }
  }
}
