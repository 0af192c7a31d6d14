package dev.appflow.knapsack;

import static com.google.common.base.Preconditions.checkArgument;

import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PlannerCheckpoint;
import dev.appflow.proto.PreloadPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Decides what each app loads before a cold launch, and what it streams during one.
 *
 * <p>An app's <em>cutoff</em> divides the two phases: files no larger than it, and hot segments no
 * longer than it, are loaded ahead. The planner picks one cutoff per app, so that the expected
 * stream time is least and the before-launch phases together fit a budget of page cache.
 *
 * <pre>{@code
 * PreloadPlanner planner = new PreloadPlanner(config);
 * planner.putProfile(mapsProfile);
 * planner.putProfile(mailProfile);
 * PreloadPlan plan =
 *     planner.plan(Map.of(maps, 0.7, mail, 0.1), config.getPreload().getBudgetBytes());
 * }</pre>
 *
 * <p>It reads no clock or file, and equal inputs give equal plans. Not thread-safe; the messages
 * that it returns are immutable and may be shared.
 */
public final class PreloadPlanner {
  /** What the solver keeps between calls, so that even a hard instance makes no garbage. */
  static final int STATE_LIMIT = KnapsackSolver.RETAINED_STATES;

  /** A launch should not wait long for a proof of optimality. */
  private static final long WORK_LIMIT = 1_000_000;

  private final Config config;
  private final StreamModel stream;
  private final KnapsackSolver solver = new KnapsackSolver(STATE_LIMIT);
  private final Map<AppId, CutoffTable> tables = new TreeMap<>(AppIds.ORDER);

  private @Nullable CutoffProblem lastProblem;
  private PreloadPlan lastPlan = PreloadPlan.getDefaultInstance();
  private long solveCount;

  /**
   * Creates a planner with no profiles.
   *
   * @throws InvalidMessageException if the config is invalid
   */
  public PreloadPlanner(Config config) {
    this.config = Validation.checkConfig(config);
    stream = new StreamModel(config);
  }

  /**
   * Sets the profile of the app that it names, and keeps it until it is replaced or removed. A
   * profile equal to the present one changes nothing.
   *
   * @throws InvalidMessageException if the profile is invalid; the present one then stays
   */
  public void putProfile(LaunchProfile profile) {
    CutoffTable present = tables.get(profile.getApp());
    if (present == null || !present.profile().equals(profile)) {
      Validation.checkProfile(profile);
      retire(tables.put(profile.getApp(), new CutoffTable(profile, config, stream)));
    }
  }

  /** Forgets the app's profile, if it has one. */
  public void removeProfile(AppId app) {
    retire(tables.remove(app));
  }

  /** Returns the app's profile, or empty if it has none. */
  public Optional<LaunchProfile> profile(AppId app) {
    return Optional.ofNullable(tables.get(app)).map(CutoffTable::profile);
  }

  /**
   * Returns the app's plan with nothing before the launch, or empty if it has no profile. It is the
   * same instance until the profile changes, and the one that {@link #plan} uses for a cutoff of 0.
   */
  @Internal
  public Optional<AppPlan> streamOnly(AppId app) {
    return Optional.ofNullable(tables.get(app)).map(table -> table.plan(0));
  }

  /**
   * Returns every plan that {@link #plan} could choose for the app, for callers that choose under
   * constraints of their own. The first loads nothing before the launch; each later one loads more
   * and streams in less time. Empty if the app has no profile.
   */
  public List<AppPlan> options(AppId app) {
    CutoffTable table = tables.get(app);
    List<AppPlan> options = new ArrayList<>();
    for (int option = 0; table != null && option < table.optionCount(); option++) {
      options.add(table.plan(option));
    }
    return options;
  }

  /**
   * Returns the plan with the least sum of weight times stream time, and of those the one that
   * loads least. If proving that would take too much work or memory, returns the best plan found,
   * with {@code gap_us} set to how much better another could be.
   *
   * <p>The plan lists every app that has a profile and a positive weight, with a cutoff of 0 if it
   * gets no share of the budget. While those apps, their profiles, their weights and the budget are
   * unchanged, the same instance is returned without solving. An {@link AppPlan} stays the same
   * instance while its app's cutoff and profile are unchanged.
   *
   * @param coldLaunchWeights how likely each app is to be launched cold. Only the ratios matter,
   *     and the map is not kept.
   * @param budgetBytes the page cache that all before-launch phases may fill together
   * @throws IllegalArgumentException if a weight is negative or not finite, or the budget is
   *     negative
   */
  public PreloadPlan plan(Map<AppId, Double> coldLaunchWeights, long budgetBytes) {
    checkArgument(budgetBytes >= 0, "budgetBytes is %s; it must not be negative", budgetBytes);
    coldLaunchWeights.forEach(PreloadPlanner::checkWeight);

    List<CutoffTable> apps = new ArrayList<>(tables.size());
    double[] weights = new double[tables.size()];
    for (Map.Entry<AppId, CutoffTable> entry : tables.entrySet()) {
      Double weight = coldLaunchWeights.get(entry.getKey());
      if (weight != null && weight > 0) {
        weights[apps.size()] = weight;
        apps.add(entry.getValue());
      }
    }
    CutoffProblem problem = new CutoffProblem(apps, weights, budgetBytes);
    if (lastProblem == null || !problem.isSameAs(lastProblem)) {
      lastPlan = problem.solve(solver, WORK_LIMIT);
      lastProblem = problem;
      solveCount++;
    }
    return lastPlan;
  }

  /** Returns how many calls of {@link #plan} have had to solve. */
  @Internal
  public long solveCount() {
    return solveCount;
  }

  /** Returns its part of an engine's checkpoint, which leaves out the profiles. */
  @Internal
  public PlannerCheckpoint checkpoint() {
    PlannerCheckpoint.Builder saved = PlannerCheckpoint.newBuilder().setSolveCount(solveCount);
    if (lastProblem != null) {
      saved.setLastProblem(lastProblem.checkpoint());
    }
    return saved.build();
  }

  /**
   * Makes a new instance, once it has the same profiles, go on from a valid {@link #checkpoint}.
   *
   * @throws IllegalArgumentException if a profile is missing
   */
  @Internal
  public void restore(PlannerCheckpoint saved) {
    solveCount = saved.getSolveCount();
    if (saved.hasLastProblem()) {
      lastProblem = CutoffProblem.restore(saved.getLastProblem(), tables);
      lastPlan = lastProblem.solve(solver, WORK_LIMIT);
    }
  }

  /** A problem with a table that is gone cannot come up again. */
  private void retire(@Nullable CutoffTable table) {
    if (table != null && lastProblem != null && lastProblem.involves(table)) {
      lastProblem = null;
      lastPlan = PreloadPlan.getDefaultInstance();
    }
  }

  private static void checkWeight(AppId app, double weight) {
    if (!Double.isFinite(weight) || weight < 0) {
      throw new IllegalArgumentException(
          "the weight of "
              + AppIds.describe(app)
              + " is "
              + weight
              + "; it must be finite and not negative");
    }
  }
}
