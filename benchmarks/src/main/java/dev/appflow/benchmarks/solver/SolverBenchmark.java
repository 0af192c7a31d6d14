package dev.appflow.benchmarks.solver;

import static com.google.common.base.Preconditions.checkState;

import dev.appflow.knapsack.KnapsackResult;
import dev.appflow.knapsack.KnapsackSolver;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The distribution of single solves, over many rounds of the instances. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 1, time = 3)
public class SolverBenchmark {
  private static final int REPEATS = 200;

  private final KnapsackSolver solver = new KnapsackSolver();
  private final KnapsackResult result = new KnapsackResult();
  private final PlainTable table = new PlainTable();
  private long solves;

  @Benchmark
  @Fork(2)
  public long solver(PhoneInstances instances) {
    return solve(instances.next());
  }

  /** As a benchmark of a few instances would see it: the processor learns each one's branches. */
  @Benchmark
  public long solverRepeating(PhoneInstances instances) {
    return solve(solves++ % REPEATS == 0 ? instances.next() : instances.current());
  }

  /** For the allocation profiler, which would count the samples that JMH itself keeps. */
  @Benchmark
  @BenchmarkMode(Mode.AverageTime)
  public long solverMean(PhoneInstances instances) {
    return solve(instances.next());
  }

  @Benchmark
  @Warmup(iterations = 1, time = 1)
  @Measurement(iterations = 1, time = 5)
  public long plainTable(PhoneInstances instances) {
    return table.leastCost(instances.next());
  }

  private long solve(Knapsack instance) {
    solver.solve(instance.weights, instance.costs, instance.budget, Long.MAX_VALUE, result);
    checkState(result.isOptimal(), "the solver stopped short of a proof");
    return result.cost();
  }
}
