package dev.appflow.lab;

import com.google.common.base.Joiner;
import dev.appflow.lab.GuestFiles.LaunchReads;
import dev.appflow.lab.GuestFiles.Read;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.AppBehaviour;
import dev.appflow.workbench.proto.FrameworkModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Writes a workload as the script that {@code device/script.c} loads. */
final class GuestScript {
  /** For each app. The first pair only fills the page cache. */
  static final int CALIBRATION_PAIRS = 4;

  private final Workload workload;
  private final GuestFiles files;
  private final FrameworkModel framework;
  private final Suite suite;
  private final Map<String, Integer> fileNumbers = new HashMap<>();

  GuestScript(Workload workload, GuestFiles files, FrameworkModel framework, Suite suite) {
    this.workload = workload;
    this.files = files;
    this.framework = framework;
    this.suite = suite;
    files.paths().forEach(path -> fileNumbers.put(path, fileNumbers.size()));
  }

  /** Returns pairs of a cold and a hot launch of each app, in which nothing is computed. */
  String calibration() {
    int repeats = 2 * CALIBRATION_PAIRS;
    int[] launches =
        IntStream.range(0, workload.apps().size() * repeats).map(i -> i / repeats).toArray();
    return script(launches, 0, unused -> 0, 0);
  }

  /** Returns the workload, with as much computing as brings each launch to its CPU time. */
  String run(Overheads overheads) {
    long hotUs = Math.round(workload.catalog().behaviour().getHotCpuMs() * 1000);
    return script(
        IntStream.range(0, workload.history().size()).toArray(),
        workload.warmUpLaunches(),
        app -> Math.max(0, app.cpuUs() - overheads.coldUs(app.name())),
        Math.max(0, hotUs - overheads.hotUs()));
  }

  private String script(int[] launches, int warmUp, ToLongFunction<AppSpec> coldUs, long hotUs) {
    AppBehaviour behaviour = workload.catalog().behaviour();
    List<String> apps = workload.apps();
    StringBuilder out = new StringBuilder();
    line(
        out,
        "behaviour",
        hotUs,
        Math.round(behaviour.getHotAnonPercent()),
        Math.round(behaviour.getInUseAnonPercent()),
        Units.bytes(behaviour.getInUseMibPerSecond()),
        Math.round(behaviour.getHotRepeatPercent()),
        Math.round(behaviour.getGrowthMinutes() * 60_000));
    line(
        out,
        "framework",
        framework.getPreviousAppMs(),
        framework.getFreezeAfterMs(),
        framework.getCompactMinSwapFreePercent(),
        suite.onScreenMs());
    line(out, "files", fileNumbers.size());
    files.paths().forEach(path -> line(out, GuestFiles.MOUNT + path));
    line(out, "apps", apps.size());
    for (String name : apps) {
      AppSpec app = workload.catalog().spec(name);
      line(out, name, app.anonBytes(), app.growthBytes(), coldUs.applyAsLong(app));
    }
    line(out, "launches", launches.length, warmUp);
    for (int launch : launches) {
      long atMs = workload.history().timeMs(launch) - workload.history().timeMs(0);
      line(out, "launch", apps.indexOf(workload.history().app(launch)), atMs);
      LaunchReads reads = files.reads(launch);
      List.of(reads.cold(), reads.hot(), reads.inUse()).forEach(list -> reads(out, list));
    }
    return out.toString();
  }

  private void reads(StringBuilder out, List<Read> reads) {
    line(out, "reads", reads.size());
    for (Read read : reads) {
      int file = fileNumbers.getOrDefault(read.path(), -1);
      line(out, read.mapped() ? "m" : "r", file, read.offsetBytes(), read.lengthBytes());
    }
  }

  private static void line(StringBuilder out, Object... words) {
    Joiner.on(' ').appendTo(out, words).append('\n');
  }
}
