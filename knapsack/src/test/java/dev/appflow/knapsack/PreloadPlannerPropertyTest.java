package dev.appflow.knapsack;

import static dev.appflow.knapsack.ProfileBuilder.KIB;
import static dev.appflow.knapsack.ProfileBuilder.MIB;
import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.appflow.api.AppIds;
import dev.appflow.api.internal.StorageCost;
import dev.appflow.knapsack.Instance.Totals;
import dev.appflow.knapsack.PageModel.Page;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.Platform;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.StorageProfile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PreloadPlannerPropertyTest {
  private static final Comparator<Page> FILE_ORDER =
      comparing(Page::path).thenComparingLong(Page::index);

  @Property(seed = "21", tries = 300)
  void phasesPartitionThePlannedPagesAsTheCutoffSays(@ForAll long seed) {
    Device device = new Device(seed, 1);

    for (AppPlan plan : device.plan().getAppsList()) {
      PageModel model = device.model(plan.getApp());
      assertCovers(
          plan.getBeforeLaunch(), model.beforeLaunch(plan.getCutoffBytes()), model, device);
      assertCovers(
          plan.getDuringLaunch(), model.duringLaunch(plan.getCutoffBytes()), model, device);
    }
  }

  @Property(seed = "22", tries = 300)
  void noPageWaitsBehindMoreThanABlockOfLaterPages(@ForAll long seed) {
    Device device = new Device(seed, 1);

    for (AppPlan plan : device.plan().getAppsList()) {
      PageModel model = device.model(plan.getApp());
      List<Page> byUse = model.duringLaunch(plan.getCutoffBytes());
      int[] turns =
          model.pagesOf(plan.getDuringLaunch()).stream().mapToInt(byUse::indexOf).toArray();
      for (int i = 0; i < turns.length; i++) {
        int turn = turns[i];
        long overtakers = IntStream.of(turns).limit(i).filter(other -> other > turn).count();
        assertThat(overtakers * device.pageBytes()).isLessThanOrEqualTo(plan.getBlockBytes());
      }
    }
  }

  @Property(seed = "23", tries = 300)
  void figuresAgreeWithTheRangesAndTheBudget(@ForAll long seed) {
    Device device = new Device(seed, 1);
    StorageCost storage = new StorageCost(device.config.getPlatform().getStorage());
    PreloadPlanner planner = device.planner(device.config);

    PreloadPlan plan = planner.plan(device.weights, device.budgetBytes);

    assertThat(plan.getBudgetBytes()).isEqualTo(device.budgetBytes);
    assertThat(plan.getAppsList()).extracting(AppPlan::getApp).isSortedAccordingTo(AppIds.ORDER);
    assertThat(plan.getPreloadBytes())
        .isEqualTo(
            plan.getAppsList().stream().mapToLong(a -> a.getBeforeLaunch().getTotalBytes()).sum())
        .isLessThanOrEqualTo(device.budgetBytes);
    for (AppPlan app : plan.getAppsList()) {
      double streamUs =
          app.getDuringLaunch().getRangesList().stream()
              .mapToDouble(range -> storage.readUs(range.getLengthBytes(), app.getBlockBytes()))
              .sum();
      assertThat((double) app.getStreamTimeUs()).isCloseTo(streamUs, within(0.51));
      assertThat(app.getStreamTimeUs() + app.getSavedTimeUs())
          .isEqualTo(planner.streamOnly(app.getApp()).orElseThrow().getStreamTimeUs());
    }
  }

  @Property(seed = "24", tries = 150)
  void noOtherCutoffsStreamFasterOrAsFastWithLess(@ForAll long seed) {
    Device device = new Device(seed, 1);
    int cutoffs =
        2 + Long.numberOfTrailingZeros(device.config.getPreload().getMaxCutoffBytes() / (4 * KIB));
    long[][] bytes = new long[device.profiles.size()][cutoffs];
    long[][] costs = new long[device.profiles.size()][cutoffs];
    StreamModel stream = new StreamModel(device.config);
    for (int a = 0; a < bytes.length; a++) {
      LaunchProfile profile = device.profiles.get(a);
      PageModel model = device.model(profile.getApp());
      ReadOrder order = new ReadOrder(Extents.of(profile, device.config));
      for (int c = 0; c < cutoffs; c++) {
        long cutoffBytes = c == 0 ? 0 : (2 * KIB) << c;
        double streamUs = 0;
        for (ReadOrder.Run run :
            order.merge(e -> e.minCutoffBytes > cutoffBytes, stream.blockBytes())) {
          streamUs += stream.readUs(order.lengthBytes(run));
        }
        bytes[a][c] = model.beforeLaunch(cutoffBytes).size() * device.pageBytes();
        costs[a][c] = device.weightOf(profile.getApp()) * Math.round(streamUs);
      }
    }

    PreloadPlan plan = device.plan();

    long cost =
        plan.getAppsList().stream()
            .mapToLong(a -> device.weightOf(a.getApp()) * a.getStreamTimeUs())
            .sum();
    assertThat(new Instance(bytes, costs, device.budgetBytes).bruteForce())
        .contains(new Totals(cost, plan.getPreloadBytes()));
  }

  @Property(seed = "25", tries = 200)
  void onlyTheRatiosOfWeightsMatterAndNoOrderDoes(@ForAll long seed) {
    Device device = new Device(seed, 1);
    PreloadPlan expected = device.plan();
    Collections.reverse(device.profiles);

    for (double factor : new double[] {1e-300, 0.1, 7, 1e300}) {
      Map<AppId, Double> scaled = new LinkedHashMap<>();
      device.profiles.forEach(p -> scaled.put(p.getApp(), factor * device.weightOf(p.getApp())));
      assertThat(device.planner(device.config).plan(scaled, device.budgetBytes))
          .isEqualTo(expected);
    }
  }

  @Property(seed = "26", tries = 200)
  void alignedRangesGiveOnePlanAtBothPageSizes(@ForAll long seed) {
    Device device = new Device(seed, 16 * KIB);

    assertThat(device.planAtPageSize(16_384)).isEqualTo(device.planAtPageSize(4096));
  }

  @Property(seed = "27", tries = 100)
  void aPlannerWithAPastPlansAsANewOneDoes(@ForAll long seed) {
    Device device = new Device(seed, 1);
    PreloadPlanner veteran = device.planner(device.config);
    SplittableRandom random = new SplittableRandom(~seed);

    for (int step = 0; step < 20; step++) {
      int index = random.nextInt(device.profiles.size());
      AppId app = device.profiles.get(index).getApp();
      switch (random.nextInt(4)) {
        case 0 -> device.weights.put(app, (double) random.nextInt(3));
        case 1 -> {
          device.profiles.set(index, ProfileBuilder.random(app.getPackageName(), 1, random));
          veteran.putProfile(device.profiles.get(index));
        }
        default -> device.budgetBytes = random.nextLong(MIB >> random.nextInt(6));
      }
      assertThat(veteran.plan(device.weights, device.budgetBytes)).isEqualTo(device.plan());
    }
  }

  private static void assertCovers(
      RangeList list, List<Page> expected, PageModel model, Device device) {
    assertThat(model.pagesOf(list).stream().sorted(FILE_ORDER).toList())
        .isEqualTo(expected.stream().sorted(FILE_ORDER).toList());
    assertThat(list.getTotalBytes())
        .isEqualTo(expected.size() * device.pageBytes())
        .isEqualTo(list.getRangesList().stream().mapToLong(FileRange::getLengthBytes).sum());
  }

  /** A random config, a few apps, and a budget that they tend to compete for. */
  private static final class Device {
    final Config config;
    final List<LaunchProfile> profiles = new ArrayList<>();
    final Map<AppId, Double> weights = new LinkedHashMap<>();
    long budgetBytes;

    Device(long seed, long alignmentBytes) {
      SplittableRandom random = new SplittableRandom(seed);
      Platform.Builder platform =
          Platform.newBuilder()
              .setPageSizeBytes(4096 << random.nextInt(3))
              .setStorage(StorageProfile.newBuilder().setRequestCostUs(100 * random.nextInt(4)));
      PreloadConfig.Builder preload =
          PreloadConfig.newBuilder()
              .setMaxBlockBytes((64 * KIB) << random.nextInt(3))
              .setMaxCutoffBytes((4 * KIB) << random.nextInt(10))
              .setMinReadPercent(10 * random.nextInt(7))
              .setHotReadPercent(10 * random.nextInt(6, 11));
      config = Config.newBuilder().setPlatform(platform).setPreload(preload).build();
      for (int i = random.nextInt(1, 5); i > 0; i--) {
        LaunchProfile profile = ProfileBuilder.random("app" + i, alignmentBytes, random);
        profiles.add(profile);
        // Powers of two, whose ratios are exact, so that ties are ties for the oracle too.
        weights.put(profile.getApp(), (double) (1 << random.nextInt(6)));
      }
      budgetBytes = random.nextLong(MIB >> random.nextInt(4));
    }

    long pageBytes() {
      return config.getPlatform().getPageSizeBytes();
    }

    long weightOf(AppId app) {
      return weights.get(app).longValue();
    }

    PageModel model(AppId app) {
      return new PageModel(
          profiles.stream().filter(p -> p.getApp().equals(app)).findFirst().orElseThrow(), config);
    }

    PreloadPlanner planner(Config plannerConfig) {
      PreloadPlanner planner = new PreloadPlanner(plannerConfig);
      profiles.forEach(planner::putProfile);
      return planner;
    }

    PreloadPlan plan() {
      return planner(config).plan(weights, budgetBytes);
    }

    PreloadPlan planAtPageSize(int pageBytes) {
      Config.Builder changed = config.toBuilder();
      changed.setPlatform(config.getPlatform().toBuilder().setPageSizeBytes(pageBytes));
      return planner(changed.build()).plan(weights, budgetBytes);
    }
  }
}
