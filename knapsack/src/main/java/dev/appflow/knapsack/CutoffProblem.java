package dev.appflow.knapsack;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.PlannerCheckpoint;
import dev.appflow.proto.PreloadPlan;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The choice of one cutoff per app under a budget, stated as a knapsack instance. */
final class CutoffProblem {
  /** The largest weight becomes 2^32: fine, yet well above the rounding noise of a double. */
  private static final int WEIGHT_BITS = 32;

  private static final int TOTAL_COST_BITS = 62;

  // Beyond any device (1 TiB, 12 days); they keep the sums of every valid profile within a long.
  private static final long MAX_PRELOAD_BYTES = 1L << 40;
  private static final long MAX_SAVED_US = 1L << 40;

  private final List<CutoffTable> apps;
  private final long[] launchWeights;
  private final long budgetBytes;

  /** Takes the apps in the plan's order; the first entries of {@code weights} are theirs. */
  CutoffProblem(List<CutoffTable> apps, double[] weights, long budgetBytes) {
    this(apps, toFixedPoint(apps, weights), budgetBytes);
  }

  private CutoffProblem(List<CutoffTable> apps, long[] launchWeights, long budgetBytes) {
    this.apps = apps;
    this.launchWeights = launchWeights;
    this.budgetBytes = budgetBytes;
  }

  static CutoffProblem restore(PlannerCheckpoint.Problem saved, Map<AppId, CutoffTable> tables) {
    List<CutoffTable> apps = new ArrayList<>();
    for (AppId app : saved.getAppsList()) {
      CutoffTable table = tables.get(app);
      if (table == null) {
        throw new IllegalArgumentException(
            "planner.last_problem.apps lists " + AppIds.describe(app) + ", which has no profile");
      }
      apps.add(table);
    }
    return new CutoffProblem(
        apps, Longs.toArray(saved.getLaunchWeightsList()), saved.getBudgetBytes());
  }

  PlannerCheckpoint.Problem checkpoint() {
    return PlannerCheckpoint.Problem.newBuilder()
        .addAllApps(apps.stream().map(table -> table.profile().getApp()).toList())
        .addAllLaunchWeights(Longs.asList(launchWeights))
        .setBudgetBytes(budgetBytes)
        .build();
  }

  boolean involves(CutoffTable table) {
    return apps.contains(table);
  }

  boolean isSameAs(CutoffProblem other) {
    return budgetBytes == other.budgetBytes
        && Arrays.equals(launchWeights, other.launchWeights)
        && apps.equals(other.apps);
  }

  PreloadPlan solve(KnapsackSolver solver, long workLimit) {
    KnapsackResult result = chooseOptions(solver, workLimit);
    AppPlan[] plans = new AppPlan[apps.size()];
    Arrays.setAll(plans, i -> apps.get(i).plan(result.choice(i)));
    PreloadPlan.Builder plan =
        PreloadPlan.newBuilder()
            .addAllApps(Arrays.asList(plans))
            .setBudgetBytes(budgetBytes)
            .setPreloadBytes(result.weight());
    if (!result.isOptimal()) {
      long totalWeight = Arrays.stream(launchWeights).sum();
      plan.setGapUs(LongMath.divide(result.gap(), totalWeight, RoundingMode.CEILING));
    }
    return plan.build();
  }

  private KnapsackResult chooseOptions(KnapsackSolver solver, long workLimit) {
    long[][] bytes = new long[apps.size()][];
    long[][] costs = new long[apps.size()][];
    for (int i = 0; i < bytes.length; i++) {
      CutoffTable app = apps.get(i);
      bytes[i] = app.preloadBytes();
      costs[i] = new long[app.optionCount()];
      for (int option = 0; option < app.optionCount(); option++) {
        // Stream time less a constant of the app: the same optimum, in fewer bits.
        costs[i][option] = -launchWeights[i] * savedUs(app, option);
      }
    }
    KnapsackResult result = new KnapsackResult();
    // Something always fits: option 0 of every app weighs nothing.
    solver.solve(bytes, costs, Math.min(budgetBytes, MAX_PRELOAD_BYTES), workLimit, result);
    return result;
  }

  private static long[] toFixedPoint(List<CutoffTable> apps, double[] weights) {
    double largest = 0;
    long totalSavedUs = 0;
    for (int i = 0; i < apps.size(); i++) {
      largest = Math.max(largest, weights[i]);
      totalSavedUs += savedUs(apps.get(i), apps.get(i).optionCount() - 1);
    }
    int savedBits = Long.SIZE - Long.numberOfLeadingZeros(totalSavedUs);
    double scale = Math.scalb(1.0, Math.min(WEIGHT_BITS, TOTAL_COST_BITS - savedBits));
    long[] fixed = new long[apps.size()];
    for (int i = 0; i < fixed.length; i++) {
      // At least one, so that the least likely app still gets budget that no other wants.
      fixed[i] = Math.max(1, Math.round(weights[i] / largest * scale));
    }
    return fixed;
  }

  private static long savedUs(CutoffTable app, int option) {
    return Math.min(app.savedUs(option), MAX_SAVED_US);
  }
}
