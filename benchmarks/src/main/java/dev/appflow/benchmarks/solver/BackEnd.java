package dev.appflow.benchmarks.solver;

import static com.google.common.base.Preconditions.checkState;
import static dev.appflow.benchmarks.solver.GeneratedPhones.PAGE_BYTES;
import static dev.appflow.benchmarks.solver.GeneratedPhones.TOP_LAUNCH_WEIGHT;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import com.google.ortools.sat.BoolVar;
import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.CpSolver;
import com.google.ortools.sat.CpSolverStatus;
import com.google.ortools.sat.LinearExpr;
import com.google.ortools.sat.LinearExprBuilder;
import java.util.Arrays;

/**
 * OR-Tools' integer solvers, each on one thread with no gap allowed. All get the textbook model: a
 * Boolean per option, exactly one per app, and one row for the budget, in pages.
 */
public enum BackEnd {
  /** Default parameters. */
  CP_SAT,
  /** No presolve or probing, and every constraint in the relaxation. */
  CP_SAT_TUNED,
  SCIP,
  CBC,
  HIGHS;

  private static final int TIME_LIMIT_SECONDS = 5;

  /** An instance in a back end's terms, to be solved once. */
  interface Model {
    /** Returns whether the back end claims to have proved its answer optimal. */
    boolean solve();

    boolean isChosen(int app, int option);

    default void free() {}
  }

  /** The slowest get only a quarter of the instances, which keeps a run to minutes. */
  int share(int instances) {
    return this == SCIP || this == HIGHS ? instances / 4 : instances;
  }

  Model model(Knapsack instance) {
    Loader.loadNativeLibraries();
    return switch (this) {
      case CP_SAT, CP_SAT_TUNED -> new SatModel(instance, this == CP_SAT_TUNED);
      case SCIP, CBC, HIGHS -> new MipModel(instance, this);
    };
  }

  private static final class SatModel implements Model {
    private final CpModel model = new CpModel();
    private final CpSolver solver = new CpSolver();
    private final BoolVar[][] chosen;

    SatModel(Knapsack instance, boolean tuned) {
      chosen = new BoolVar[instance.weights.length][];
      LinearExprBuilder pages = LinearExpr.newBuilder();
      LinearExprBuilder cost = LinearExpr.newBuilder();
      for (int app = 0; app < chosen.length; app++) {
        long[] bytes = instance.weights[app];
        chosen[app] = new BoolVar[bytes.length];
        Arrays.setAll(chosen[app], option -> model.newBoolVar(""));
        model.addExactlyOne(chosen[app]);
        pages.addWeightedSum(chosen[app], Arrays.stream(bytes).map(b -> b / PAGE_BYTES).toArray());
        cost.addWeightedSum(chosen[app], instance.costs[app]);
      }
      model.addLessOrEqual(pages, instance.budget / PAGE_BYTES);
      model.minimize(cost);
      solver.getParameters().setNumWorkers(1).setMaxTimeInSeconds(TIME_LIMIT_SECONDS);
      if (tuned) {
        solver
            .getParameters()
            .setCpModelPresolve(false)
            .setCpModelProbingLevel(0)
            .setLinearizationLevel(2);
      }
    }

    @Override
    public boolean solve() {
      return solver.solve(model) == CpSolverStatus.OPTIMAL;
    }

    @Override
    public boolean isChosen(int app, int option) {
      return solver.booleanValue(chosen[app][option]);
    }
  }

  private static final class MipModel implements Model {
    private final MPSolver solver;
    private final MPSolverParameters parameters = new MPSolverParameters();
    private final MPVariable[][] chosen;

    MipModel(Knapsack instance, BackEnd backEnd) {
      solver = MPSolver.createSolver(backEnd.name());
      checkState(solver != null, "this build of OR-Tools has no %s", backEnd);
      chosen = new MPVariable[instance.weights.length][];
      long budgetPages = instance.budget / PAGE_BYTES;
      MPConstraint pages = solver.makeConstraint(0, (double) budgetPages);
      for (int app = 0; app < chosen.length; app++) {
        chosen[app] = solver.makeBoolVarArray(instance.weights[app].length);
        MPConstraint exactlyOne = solver.makeConstraint(1, 1);
        for (int option = 0; option < chosen[app].length; option++) {
          MPVariable variable = chosen[app][option];
          exactlyOne.setCoefficient(variable, 1);
          pages.setCoefficient(variable, (double) instance.weights[app][option] / PAGE_BYTES);
          // In microseconds, which suits floating-point tolerances. The division is exact.
          double cost = (double) instance.costs[app][option] / TOP_LAUNCH_WEIGHT;
          solver.objective().setCoefficient(variable, cost);
        }
      }
      solver.objective().setMinimization();
      solver.setTimeLimit(TIME_LIMIT_SECONDS * 1000);
      parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
      if (backEnd == HIGHS) {
        // HiGHS reads only its own parameters.
        solver.setSolverSpecificParametersAsString("mip_rel_gap=0\nthreads=1\noutput_flag=false");
      }
    }

    @Override
    public boolean solve() {
      try {
        return solver.solve(parameters) == MPSolver.ResultStatus.OPTIMAL;
      } catch (IllegalArgumentException e) {
        // At its time limit, HiGHS gives a status that the Java binding has no name for.
        return false;
      }
    }

    @Override
    public boolean isChosen(int app, int option) {
      return chosen[app][option].solutionValue() > 0.5;
    }

    @Override
    public void free() {
      solver.delete();
      parameters.delete();
    }
  }
}
