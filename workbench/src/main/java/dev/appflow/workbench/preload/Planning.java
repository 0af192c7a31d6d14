package dev.appflow.workbench.preload;

import dev.appflow.knapsack.PreloadPlanner;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan, and the plans that show what limits it. Each lists every candidate, in their order.
 *
 * @param oneMoreMegabyte the plan for a budget that is larger by {@link #MEGABYTE}
 * @param next the first plan that saves more as the budget grows; null if none does
 * @param unconstrained what the device's planner chooses within the same budget
 */
public record Planning(
    Candidates candidates,
    Constraints constraints,
    PreloadPlan plan,
    PreloadPlan oneMoreMegabyte,
    @Nullable PreloadPlan next,
    PreloadPlan unconstrained) {
  public static final long MEGABYTE = 1_000_000;

  /** The most that the device's planner gives out. */
  public static final long MAX_BUDGET_BYTES = 1L << 40;

  /** The most that {@code preload.max_cutoff_bytes} may be. */
  private static final long LARGEST_CUTOFF_BYTES = 1L << 30;

  /** Plans as a device would. */
  public static Planning onDevice(Candidates candidates, long budgetBytes) {
    Chooser chooser = new DeviceChooser(candidates);
    PreloadPlan plan = chooser.best(budgetBytes);
    return around(plan, plan, candidates, Constraints.NONE, chooser);
  }

  /** Plans under constraints in which {@link Conflict#findAll} finds nothing. */
  public static Planning constrained(
      Candidates candidates, long budgetBytes, Constraints constraints, ChoiceSolver solver) {
    ConstrainedChooser chooser = new ConstrainedChooser(candidates, constraints, solver);
    PreloadPlan plan = chooser.best(budgetBytes);
    PreloadPlan unconstrained = candidates.planOnDevice(budgetBytes);
    // Of plans equal in time and bytes, the device's: a constraint that is met changes nothing.
    if (!unconstrained.hasGapUs() && chooser.allows(unconstrained)) {
      plan = unconstrained;
    }
    return around(plan, unconstrained, candidates, constraints, chooser);
  }

  /** Returns what a plan saves the mean launch, against streaming everything. */
  public double savedUs(PreloadPlan any) {
    return (double) candidates.gain(any) / (double) candidates.totalWeight();
  }

  /** Returns how much more another plan saves the mean launch. */
  public double gainUs(PreloadPlan other) {
    return (double) (candidates.gain(other) - candidates.gain(plan))
        / (double) candidates.totalWeight();
  }

  /** Returns the apps whose cutoff differs in another plan. */
  public List<Integer> changedApps(PreloadPlan other) {
    return candidates
        .apps()
        .filter(app -> other.getApps(app).getCutoffBytes() != plan.getApps(app).getCutoffBytes())
        .boxed()
        .toList();
  }

  /** Whether the plans that are compared for a larger budget were all proven best. */
  public boolean isOutlookProven() {
    return !plan.hasGapUs() && !oneMoreMegabyte.hasGapUs() && (next == null || !next.hasGapUs());
  }

  /** Whether more could be saved, but not with more budget. */
  public boolean isHeldByCaps() {
    return next == null
        && !constraints.caps().isEmpty()
        && gainUs(candidates.planOnDevice(MAX_BUDGET_BYTES)) > 0;
  }

  /** Whether {@code max_cutoff_bytes} is all that keeps the rest of the app in its stream. */
  public boolean isHeldByMaxCutoff(int app) {
    AppPlan chosen = plan.getApps(app);
    return candidates.share(app) > 0
        && chosen.getCutoffBytes() == candidates.fastest(app).getCutoffBytes()
        && chosen.getDuringLaunch().getTotalBytes() > 0;
  }

  /** Returns the first option that a larger {@code max_cutoff_bytes} would give the app. */
  public Optional<AppPlan> beyondMaxCutoff(int app) {
    Config.Builder config = candidates.config().toBuilder();
    config.getPreloadBuilder().setMaxCutoffBytes(LARGEST_CUTOFF_BYTES);
    PreloadPlanner planner = new PreloadPlanner(config.build());
    LaunchProfile profile = candidates.profiles().get(app);
    planner.putProfile(profile);
    return planner.options(profile.getApp()).stream()
        .skip(candidates.options(app).size())
        .findFirst();
  }

  private static Planning around(
      PreloadPlan plan,
      PreloadPlan unconstrained,
      Candidates candidates,
      Constraints constraints,
      Chooser chooser) {
    long gain = candidates.gain(plan);
    PreloadPlan oneMore = chooser.best(plan.getBudgetBytes() + MEGABYTE);
    PreloadPlan better = oneMore;
    if (candidates.gain(oneMore) <= gain) {
      // Not another plan that is merely as good or, if the solver gave up, worse.
      oneMore =
          oneMore.toBuilder()
              .clearApps()
              .addAllApps(plan.getAppsList())
              .setPreloadBytes(plan.getPreloadBytes())
              .build();
      better = chooser.best(MAX_BUDGET_BYTES);
    }
    PreloadPlan next = candidates.gain(better) > gain ? chooser.nextAfter(plan, better) : null;
    return new Planning(candidates, constraints, plan, oneMore, next, unconstrained);
  }
}
