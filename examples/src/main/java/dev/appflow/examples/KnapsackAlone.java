package dev.appflow.examples;

import dev.appflow.api.AppIds;
import dev.appflow.knapsack.PreloadPlanner;
import dev.appflow.proto.Config;
import java.util.Map;

/** With {@code knapsack} alone: 10 MB hold the small files of only the likelier of two apps. */
public final class KnapsackAlone {
  private KnapsackAlone() {}

  public static void main(String[] args) {
    var planner = new PreloadPlanner(Config.getDefaultInstance());
    planner.putProfile(Profiles.of("game", 300 << 20));
    planner.putProfile(Profiles.of("maps", 300 << 20));
    var chances = Map.of(AppIds.of(0, "game"), 0.1, AppIds.of(0, "maps"), 0.7);
    for (var plan : planner.plan(chances, /* budgetBytes= */ 10_000_000).getAppsList()) {
      System.out.printf(
          "%s: %s KiB before the launch, %s KiB during it%n",
          plan.getApp().getPackageName(),
          plan.getBeforeLaunch().getTotalBytes() >> 10,
          plan.getDuringLaunch().getTotalBytes() >> 10);
    }
  }
}
