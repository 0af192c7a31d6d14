package dev.appflow.benchmarks.solver;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One instance per iteration; {@link SolverReport} asks for as many iterations as there are
 * instances. Building the model and checking the answer are not timed.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2)
@Measurement(iterations = 5)
public class OrToolsBenchmark {
  @Param public BackEnd backEnd = BackEnd.CP_SAT;

  /** The instance of one iteration, and how its answer compares with the solver's. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Attempt {
    /** 1 if the back end proved an answer that fits and has exactly the solver's cost. */
    public int sameOptimum;

    private @Nullable Knapsack instance;
    private BackEnd.@Nullable Model model;
    private boolean proved;

    @Setup(Level.Iteration)
    public void build(OrToolsBenchmark benchmark, PhoneInstances instances) {
      instance = instances.next();
      model = benchmark.backEnd.model(instance);
    }

    @TearDown(Level.Iteration)
    public void check() {
      BackEnd.Model solved = requireNonNull(model);
      sameOptimum = proved && hasOptimum(solved, requireNonNull(instance)) ? 1 : 0;
      solved.free();
    }
  }

  @Benchmark
  public void solve(Attempt attempt) {
    attempt.proved = requireNonNull(attempt.model).solve();
  }

  /** Adds the answer up in integers, whatever the back end made of it. */
  private static boolean hasOptimum(BackEnd.Model model, Knapsack instance) {
    long weight = 0;
    long cost = 0;
    for (int app = 0; app < instance.weights.length; app++) {
      for (int option = 0; option < instance.weights[app].length; option++) {
        if (model.isChosen(app, option)) {
          weight += instance.weights[app][option];
          cost += instance.costs[app][option];
        }
      }
    }
    long optimum = PhoneInstances.optimum(instance);
    if (weight <= instance.budget && cost < optimum) {
      throw new AssertionError("OR-Tools found the cost " + cost + ", below " + optimum);
    }
    return weight <= instance.budget && cost == optimum;
  }
}
