package dev.appflow.optimizer;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Verify.verify;

import com.google.common.primitives.ImmutableIntArray;
import com.google.ortools.Loader;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import dev.appflow.workbench.preload.ChoiceSolver;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses with CP-SAT, in exact integers. One worker and a limit on work rather than on time make
 * the answer the same on every run.
 */
public final class CpSatChoiceSolver implements ChoiceSolver {
  /** In CP-SAT's deterministic time, whose unit is meant to be near a second. */
  private static final double WORK_LIMIT = 10;

  private final double workLimit;

  public CpSatChoiceSolver() {
    this(WORK_LIMIT);
  }

  CpSatChoiceSolver(double workLimit) {
    this.workLimit = workLimit;
    Loader.loadNativeLibraries();
    // The loader is silent if it cannot unpack the library; this is not.
    verify(new CpModel().validate().isEmpty());
  }

  @Override
  public Solution minimize(
      ImmutableIntArray optionCounts, Quantity cost, List<Limit> limits, ImmutableIntArray start) {
    checkArgument(limits.stream().allMatch(limit -> limit.allows(start)), "start breaks a limit");
    CpModel model = new CpModel();
    BoolVar[][] steps = new BoolVar[optionCounts.length()][];
    Arrays.setAll(steps, app -> addSteps(model, optionCounts.get(app), start.get(app)));
    limits.forEach(limit -> model.addLessOrEqual(total(limit.quantity(), steps), limit.max()));
    model.minimize(total(cost, steps));

    CpSolver solver = new CpSolver();
    solver
        .getParameters()
        .setNumWorkers(1)
        .setMaxDeterministicTime(workLimit)
        .setAbsoluteGapLimit(0) // It is compared as a double, which drops a large cost's last bits.
        .setLinearizationLevel(2)
        .setCpModelPresolve(false)
        .setCatchSigintSignal(false);
    CpSolverStatus status = solver.solve(model);
    if (status == CpSolverStatus.UNKNOWN) {
      return new Solution(start, cost.total(start) - leastTotal(cost, optionCounts));
    }
    verify(
        status == CpSolverStatus.OPTIMAL || status == CpSolverStatus.FEASIBLE,
        "CP-SAT answered %s: %s",
        status,
        solver.getSolutionInfo());
    ImmutableIntArray choice =
        ImmutableIntArray.copyOf(
            Arrays.stream(steps)
                .mapToInt(app -> (int) Arrays.stream(app).filter(solver::booleanValue).count()));
    double gap = Math.ceil(solver.objectiveValue() - solver.bestObjectiveBound());
    return new Solution(choice, status == CpSolverStatus.OPTIMAL ? 0 : Math.max(1, (long) gap));
  }

  /**
   * Step i is taken if the app's option is above i. Its coefficients are the differences between
   * neighbouring options; with a variable per option, their sum could overflow.
   */
  private static BoolVar[] addSteps(CpModel model, int optionCount, int hintedOption) {
    BoolVar[] steps = new BoolVar[optionCount - 1];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = model.newBoolVar("");
      model.addHint(steps[i], i < hintedOption ? 1 : 0);
      if (i > 0) {
        model.addImplication(steps[i], steps[i - 1]);
      }
    }
    return steps;
  }

  private static LinearExpr total(Quantity quantity, BoolVar[][] steps) {
    LinearExprBuilder total = LinearExpr.newBuilder();
    for (int app = 0; app < steps.length; app++) {
      total.add(quantity.of(app, 0));
      for (int i = 0; i < steps[app].length; i++) {
        total.addTerm(steps[app][i], quantity.of(app, i + 1) - quantity.of(app, i));
      }
    }
    return total.build();
  }

  private static long leastTotal(Quantity cost, ImmutableIntArray optionCounts) {
    return IntStream.range(0, optionCounts.length())
        .mapToLong(
            app ->
                IntStream.range(0, optionCounts.get(app))
                    .mapToLong(option -> cost.of(app, option))
                    .min()
                    .orElseThrow())
        .sum();
  }
}
