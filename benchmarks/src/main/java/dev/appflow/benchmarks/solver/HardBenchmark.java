package dev.appflow.benchmarks.solver;

import dev.appflow.knapsack.KnapsackResult;
import dev.appflow.knapsack.KnapsackSolver;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The customary families, under the planner's work limit. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 1, time = 2)
public class HardBenchmark {
  static final int INSTANCES = 50;
  static final long WORK_LIMIT = 1_000_000;

  @Param public Family family = Family.UNCORRELATED;

  @Param({"10000", "1000000000"})
  public long range;

  private final KnapsackSolver solver = new KnapsackSolver();
  private final KnapsackResult result = new KnapsackResult();
  private List<Knapsack> instances = List.of();
  private int turn;

  @Setup
  public void generate() {
    Random random = new Random(1);
    instances = Stream.generate(() -> family.generate(range, random)).limit(INSTANCES).toList();
  }

  @Benchmark
  public KnapsackResult solveNext() {
    Knapsack instance = instances.get(turn);
    turn = (turn + 1) % INSTANCES;
    solver.solve(instance.weights, instance.costs, instance.budget, WORK_LIMIT, result);
    return result;
  }
}
