package dev.appflow.workbench.preload;

import com.google.common.collect.ImmutableList;
import com.google.common.math.LongMath;
import com.google.common.primitives.ImmutableIntArray;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.preload.ChoiceSolver.Limit;
import dev.appflow.workbench.preload.ChoiceSolver.Quantity;
import dev.appflow.workbench.preload.ChoiceSolver.Solution;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Chooses under constraints that have no {@link Conflict} at any budget that it is given. */
final class ConstrainedChooser implements Chooser {
  private final Candidates candidates;
  private final ChoiceSolver solver;
  private final ImmutableIntArray optionCounts;
  private final ImmutableIntArray floors;
  private final List<Limit> limits = new ArrayList<>();
  private final Quantity bytes;
  private final Quantity loss;

  ConstrainedChooser(Candidates candidates, Constraints constraints, ChoiceSolver solver) {
    this.candidates = candidates;
    this.solver = solver;
    bytes = candidates::bytes;
    loss = (app, option) -> -candidates.gain(app, option);
    optionCounts =
        ImmutableIntArray.copyOf(candidates.apps().map(app -> candidates.options(app).size()));
    int[] least = new int[optionCounts.length()];
    for (Need need : constraints.needs()) {
      least[need.app()] = Math.max(least[need.app()], need.leastOption(candidates).orElseThrow());
    }
    floors = ImmutableIntArray.copyOf(least);
    limits.add(new Limit((app, option) -> option < floors.get(app) ? 1 : 0, 0));
    for (Cap cap : constraints.caps()) {
      Quantity groupBytes = (app, option) -> cap.apps().contains(app) ? bytes.of(app, option) : 0;
      limits.add(new Limit(groupBytes, cap.maxBytes()));
    }
  }

  @Override
  public PreloadPlan best(long budgetBytes) {
    return bestFrom(floors, budgetBytes);
  }

  @Override
  public PreloadPlan nextAfter(PreloadPlan plan, PreloadPlan better) {
    Limit savesMore = new Limit(loss, -candidates.gain(plan) - 1);
    ImmutableIntArray smallest = minimize(bytes, candidates.toChoice(better), savesMore).choice();
    return bestFrom(smallest, bytes.total(smallest));
  }

  boolean allows(PreloadPlan plan) {
    ImmutableIntArray choice = candidates.toChoice(plan);
    return limits.stream().allMatch(limit -> limit.allows(choice));
  }

  private PreloadPlan bestFrom(ImmutableIntArray start, long budgetBytes) {
    Solution fastest = minimize(loss, start, new Limit(bytes, budgetBytes));
    Limit asFast = new Limit(loss, loss.total(fastest.choice()));
    Limit noLarger = new Limit(bytes, bytes.total(fastest.choice()));
    PreloadPlan plan =
        candidates.toPlan(
            minimize(bytes, fastest.choice(), asFast, noLarger).choice(), budgetBytes);
    long gapUs = LongMath.divide(fastest.gap(), candidates.totalWeight(), RoundingMode.CEILING);
    return gapUs == 0 ? plan : plan.toBuilder().setGapUs(gapUs).build();
  }

  private Solution minimize(Quantity cost, ImmutableIntArray start, Limit... more) {
    return solver.minimize(
        optionCounts, cost, ImmutableList.<Limit>builder().addAll(limits).add(more).build(), start);
  }
}
