package dev.appflow.workbench.preload;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.knapsack.PreloadPlanner;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * What a plan is chosen from: each app's options, as the device's planner lists them, and weight.
 */
public final class Candidates {
  /**
   * Weights become whole shares of this power of two. The device's planner keeps those exactly, so
   * both solvers have the very same objective.
   */
  private static final long LARGEST_WEIGHT = 1 << 24;

  /** 76 hours. Up to here, weighted sums fit a long, and the planner does not coarsen weights. */
  private static final long MAX_SAVED_US = (1L << 38) - 1;

  private final Profiles profiles;
  private final Config config;
  private final PreloadPlanner planner;
  private final List<List<AppPlan>> options = new ArrayList<>();
  private final long[] weights;

  /** Takes a finite weight for each app. None is negative, and not all are zero. */
  public Candidates(Profiles profiles, ImmutableDoubleArray launchWeights, Config config) {
    checkArgument(launchWeights.length() == profiles.size(), "every app needs one weight");
    this.profiles = profiles;
    this.config = config;
    weights = toWholeNumbers(launchWeights);
    planner = new PreloadPlanner(config);
    long savedUs = 0;
    for (int app = 0; app < profiles.size(); app++) {
      planner.putProfile(profiles.get(app));
      options.add(List.copyOf(planner.options(profiles.get(app).getApp())));
      savedUs = LongMath.saturatedAdd(savedUs, fastest(app).getSavedTimeUs());
    }
    if (savedUs > MAX_SAVED_US) {
      throw new InputException(
          "these launches would read for over three days; check the profiles and --device");
    }
  }

  public Profiles profiles() {
    return profiles;
  }

  public Config config() {
    return config;
  }

  /** The first loads nothing before the launch; each later one loads more and is faster. */
  public List<AppPlan> options(int app) {
    return options.get(app);
  }

  /** Returns the app's share of all launches. */
  public double share(int app) {
    return (double) weights[app] / totalWeight();
  }

  /** Returns a time's mean over the plan's apps, by weight. */
  public double meanUs(PreloadPlan plan, ToLongFunction<AppPlan> timeUs) {
    return apps()
        .mapToDouble(app -> share(app) * (double) timeUs.applyAsLong(plan.getApps(app)))
        .sum();
  }

  IntStream apps() {
    return IntStream.range(0, profiles.size());
  }

  AppPlan fastest(int app) {
    return options(app).get(options(app).size() - 1);
  }

  long totalWeight() {
    return Arrays.stream(weights).sum();
  }

  long bytes(int app, int option) {
    return options(app).get(option).getBeforeLaunch().getTotalBytes();
  }

  /** Returns the option's part of what a plan maximises: weight times time saved. */
  long gain(int app, int option) {
    return weights[app] * options(app).get(option).getSavedTimeUs();
  }

  long gain(PreloadPlan plan) {
    return apps().mapToLong(app -> gain(app, optionOf(app, plan.getApps(app)))).sum();
  }

  /** Returns the device's plan, with a stream for the apps of no weight, which it leaves out. */
  PreloadPlan planOnDevice(long budgetBytes) {
    Map<AppId, Double> byId = new LinkedHashMap<>();
    apps().forEach(app -> byId.put(profiles.get(app).getApp(), (double) weights[app]));
    PreloadPlan.Builder plan = planner.plan(byId, budgetBytes).toBuilder();
    apps().filter(app -> weights[app] == 0).forEach(app -> plan.addApps(app, options(app).get(0)));
    return plan.build();
  }

  PreloadPlan toPlan(ImmutableIntArray choice, long budgetBytes) {
    return PreloadPlan.newBuilder()
        .addAllApps(apps().mapToObj(app -> options(app).get(choice.get(app))).toList())
        .setBudgetBytes(budgetBytes)
        .setPreloadBytes(apps().mapToLong(app -> bytes(app, choice.get(app))).sum())
        .build();
  }

  ImmutableIntArray toChoice(PreloadPlan plan) {
    return ImmutableIntArray.copyOf(apps().map(app -> optionOf(app, plan.getApps(app))));
  }

  private int optionOf(int app, AppPlan plan) {
    int option = 0;
    while (options(app).get(option).getCutoffBytes() != plan.getCutoffBytes()) {
      option++;
    }
    return option;
  }

  private static long[] toWholeNumbers(ImmutableDoubleArray weights) {
    double largest = weights.stream().max().orElse(0);
    checkArgument(largest > 0, "some weight must be positive");
    long[] whole =
        weights.stream()
            .mapToLong(w -> w == 0 ? 0 : Math.max(1, Math.round(w / largest * LARGEST_WEIGHT)))
            .toArray();
    long common = Arrays.stream(whole).reduce(0, LongMath::gcd);
    return Arrays.stream(whole).map(weight -> weight / common).toArray();
  }
}
