package dev.appflow.benchmarks.solver;

import static com.google.common.base.Preconditions.checkState;

import dev.appflow.api.AppIds;
import dev.appflow.knapsack.PreloadPlanner;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.model.Catalog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The instances that the planner would solve on generated phones. Apps are as large as the device
 * model's, and their files are in the proportions of the paper's section 2.2.1. A phone has a
 * random selection of them, launched by Zipf's law.
 */
final class GeneratedPhones {
  static final int PAGE_BYTES = 4096;

  /** The planner's fixed-point weight of the likeliest app. */
  static final double TOP_LAUNCH_WEIGHT = 0x1p32;

  private static final int APP_POOL = 1000;
  private static final int CUTOFFS = 11;
  private static final long MAX_CUTOFF_BYTES = (long) PAGE_BYTES << (CUTOFFS - 2);
  private static final long BUDGET_BYTES = 100_000_000;

  // TikTok reads 7.47 small files of 23 KB for each large one of 4 MB. Sizes that are log-uniform
  // between these limits average 27 KB and 3.4 MB.
  private static final double SMALL_FILES_PER_LARGE = 7.47;
  private static final long MIN_FILE_BYTES = 1 << 10;
  private static final long MAX_SMALL_FILE_BYTES = 128 << 10;
  private static final long MAX_FILE_BYTES = 16 << 20;

  private GeneratedPhones() {}

  /** Returns instances with weights in bytes, and the planner's own costs. */
  static List<Knapsack> generate(int count, int apps, long seed) {
    Catalog catalog = Catalog.builtIn(seed);
    List<App> pool =
        new ArrayList<>(
            IntStream.range(0, APP_POOL).parallel().mapToObj(i -> app(catalog, i)).toList());
    Random random = new Random(seed);
    return Stream.generate(() -> phone(pool, apps, random)).limit(count).toList();
  }

  private static Knapsack phone(List<App> pool, int apps, Random random) {
    Collections.shuffle(pool, random);
    List<Integer> ranks = new ArrayList<>(IntStream.rangeClosed(1, apps).boxed().toList());
    Collections.shuffle(ranks, random);
    long[][] bytes = new long[apps][];
    long[][] costs = new long[apps][];
    for (int i = 0; i < apps; i++) {
      long launchWeight = Math.round(TOP_LAUNCH_WEIGHT / ranks.get(i));
      bytes[i] = pool.get(i).preloadBytes.clone();
      costs[i] = pool.get(i).savedUs.clone();
      for (int option = 0; option < CUTOFFS; option++) {
        costs[i][option] *= -launchWeight;
      }
    }
    return new Knapsack(bytes, costs, BUDGET_BYTES);
  }

  private static App app(Catalog catalog, int number) {
    var spec = catalog.spec("generated.app" + number);
    Random random = new Random(spec.seed());
    LaunchProfile.Builder profile = LaunchProfile.newBuilder().setApp(AppIds.of(0, spec.name()));
    long totalBytes = 0;
    // A file just under each cutoff, so that even the smallest app has all of its options.
    for (long cutoffBytes = PAGE_BYTES; cutoffBytes <= MAX_CUTOFF_BYTES; cutoffBytes *= 2) {
      totalBytes += addFile(profile, cutoffBytes / 2 + 1, cutoffBytes, random);
    }
    while (totalBytes < spec.fileBytes()) {
      totalBytes +=
          random.nextDouble(SMALL_FILES_PER_LARGE + 1) < 1
              ? addFile(profile, MAX_SMALL_FILE_BYTES, MAX_FILE_BYTES, random)
              : addFile(profile, MIN_FILE_BYTES, MAX_SMALL_FILE_BYTES, random);
    }
    Config.Builder config = Config.newBuilder();
    config.getPreloadBuilder().setMaxCutoffBytes(MAX_CUTOFF_BYTES);
    PreloadPlanner planner = new PreloadPlanner(config.build());
    planner.putProfile(profile.build());
    return new App(planner.options(profile.getApp()));
  }

  /** Adds a file that is read whole, and returns its size. */
  private static long addFile(
      LaunchProfile.Builder profile, long minBytes, long maxBytes, Random random) {
    double growth = StrictMath.pow((double) maxBytes / minBytes, random.nextDouble());
    long bytes = Math.round(minBytes * growth);
    int file = profile.getFilesCount();
    profile.addFilesBuilder().setPath("f" + file).setSizeBytes(bytes);
    profile.addRangesBuilder().setFileIndex(file).setLengthBytes(bytes);
    return bytes;
  }

  private static final class App {
    final long[] preloadBytes;
    final long[] savedUs;

    App(List<AppPlan> options) {
      checkState(options.size() == CUTOFFS, "an app has %s options", options.size());
      preloadBytes = options.stream().mapToLong(o -> o.getBeforeLaunch().getTotalBytes()).toArray();
      savedUs = options.stream().mapToLong(AppPlan::getSavedTimeUs).toArray();
    }
  }
}
