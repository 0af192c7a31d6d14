package dev.appflow.lab;

import static dev.appflow.workbench.model.Units.MIB;

import dev.appflow.lab.Played.Launch;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Metrics;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/** The figures of a comparison, each as a run in the guest gives it and as the model does. */
enum Figure {
  LARGE_COLD_LAUNCH_MS("large cold launch, ms"),
  HOT_LAUNCH_MS("hot launch, ms"),
  HOT_LAUNCH_MEDIAN_MS("median hot launch, ms"),
  HOT_LAUNCH_P90_MS("its 90th percentile, ms"),
  MEAN_LAUNCH_MS("mean launch, ms"),
  COLD_LAUNCHES("cold launches"),
  LARGE_COLD_LAUNCHES("  of large apps"),
  FAILED_LAUNCHES("  killed as they started"),
  KILLS("kills"),
  LMKD_KILLS("  by lmkd"),
  OOM_KILLS("  by the OOM killer"),
  MEAN_RUNNING_APPS("apps kept"),
  DIRECT_RECLAIMS("direct reclaims"),
  LOST_PAGES("app pages lost before use"),
  LOST_SYSTEM_PAGES("system pages, likewise"),
  READ_MIB("read, MiB"),
  SWAPPED_OUT_MIB("swapped out, MiB"),
  SWAPPED_IN_MIB("swapped in, MiB");

  final String label;

  Figure(String label) {
    this.label = label;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Empty if the run had no such launch. */
  OptionalDouble of(Played run, Catalog catalog) {
    Predicate<Launch> largeCold = launch -> launch.cold() && catalog.spec(launch.app()).large();
    return switch (this) {
      case LARGE_COLD_LAUNCH_MS -> meanMs(run, largeCold);
      case HOT_LAUNCH_MS -> meanMs(run, launch -> !launch.cold());
      case HOT_LAUNCH_MEDIAN_MS -> hotMs(run, 50);
      case HOT_LAUNCH_P90_MS -> hotMs(run, 90);
      case MEAN_LAUNCH_MS -> meanMs(run, unused -> true);
      case COLD_LAUNCHES -> count(run, Launch::cold);
      case LARGE_COLD_LAUNCHES -> count(run, largeCold.and(launch -> launch.us() >= 0));
      case FAILED_LAUNCHES -> count(run, launch -> launch.us() < 0);
      case KILLS, LMKD_KILLS, OOM_KILLS, DIRECT_RECLAIMS -> whole(run.rise(key()));
      case MEAN_RUNNING_APPS -> run.launches().stream().mapToInt(Launch::runningApps).average();
      case LOST_PAGES -> whole(run.launches().stream().mapToLong(Launch::lostPages).sum());
      case LOST_SYSTEM_PAGES ->
          whole(run.launches().stream().mapToLong(Launch::lostSystemPages).sum());
      case READ_MIB -> mib(run.rise("read_bytes"));
      case SWAPPED_OUT_MIB -> mib(run.rise("swapped_out_pages") * run.pageSizeBytes());
      case SWAPPED_IN_MIB -> mib(run.rise("swapped_in_pages") * run.pageSizeBytes());
    };
  }

  /** Empty also if the model does not count it. */
  OptionalDouble of(Metrics model) {
    return switch (this) {
      case LARGE_COLD_LAUNCH_MS -> model.largeColdLaunchMs();
      case HOT_LAUNCH_MS -> model.hotLaunchMs();
      case HOT_LAUNCH_MEDIAN_MS -> model.hotLaunchPercentileMs(50);
      case HOT_LAUNCH_P90_MS -> model.hotLaunchPercentileMs(90);
      case MEAN_LAUNCH_MS -> model.meanLaunchMs();
      case COLD_LAUNCHES -> whole(model.get(Count.COLD_LAUNCHES));
      case LARGE_COLD_LAUNCHES -> whole(model.get(Count.LARGE_COLD_LAUNCHES));
      case KILLS -> whole(model.kills());
      case LMKD_KILLS -> whole(model.get(Count.LMKD_KILLS));
      case MEAN_RUNNING_APPS -> model.perLaunch(Count.RUNNING_APPS);
      case DIRECT_RECLAIMS -> whole(model.directReclaims());
      case READ_MIB -> mib(model.get(Count.READ_BYTES));
      case SWAPPED_OUT_MIB -> mib(model.get(Count.SWAPPED_OUT_BYTES));
      case SWAPPED_IN_MIB, FAILED_LAUNCHES, OOM_KILLS, LOST_PAGES, LOST_SYSTEM_PAGES ->
          OptionalDouble.empty();
    };
  }

  private static OptionalDouble meanMs(Played run, Predicate<Launch> counts) {
    return run.launches().stream()
        .filter(counts.and(launch -> launch.us() >= 0))
        .mapToDouble(launch -> launch.us() / 1000.0)
        .average();
  }

  private static OptionalDouble hotMs(Played run, int percentile) {
    long[] us = run.launches().stream().filter(l -> !l.cold()).mapToLong(Launch::us).toArray();
    Arrays.sort(us);
    // By nearest rank, as in replay.
    int rank = (us.length * percentile + 99) / 100;
    return rank == 0 ? OptionalDouble.empty() : OptionalDouble.of(us[rank - 1] / 1000.0);
  }

  private static OptionalDouble count(Played run, Predicate<Launch> counts) {
    return whole(run.launches().stream().filter(counts).count());
  }

  private static OptionalDouble whole(long number) {
    return OptionalDouble.of((double) number);
  }

  private static OptionalDouble mib(long bytes) {
    return OptionalDouble.of((double) bytes / MIB);
  }
}
