package dev.appflow.benchmarks.solver;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import com.google.common.math.Quantiles;
import dev.appflow.knapsack.KnapsackResult;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the solver's benchmarks, and prints the tables of docs/results.md. */
public final class SolverReport {
  private static final long SEED = 1;

  private SolverReport() {}

  public static void main(String[] args) throws RunnerException {
    System.out.printf(
        "Measured on generated instances, with Java %s on %s.%n",
        Runtime.version(), System.getProperty("os.arch"));
    compareSolvers(60);
    compareSolvers(600);
    reportFamilies();
  }

  private static void compareSolvers(int apps) throws RunnerException {
    System.err.println("timing " + apps + " apps");
    int count = PhoneInstances.count(apps);
    RunResult solver = runOne(onPhones("SolverBenchmark.solver", apps));
    Map<BackEnd, RunResult> backEnds = new EnumMap<>(BackEnd.class);
    for (BackEnd backEnd : BackEnd.values()) {
      backEnds.put(
          backEnd,
          runOne(
              onPhones("OrToolsBenchmark.solve", apps)
                  .param("backEnd", backEnd.name())
                  .measurementIterations(backEnd.share(count))));
    }
    RunResult repeating = runOne(onPhones("SolverBenchmark.solverRepeating", apps));
    RunResult table = runOne(onPhones("SolverBenchmark.plainTable", apps));
    RunResult mean =
        runOne(onPhones("SolverBenchmark.solverMean", apps).addProfiler(GCProfiler.class));

    System.out.printf("%n%d instances of %d apps by 11 cutoffs, 100 MB:%n%n", count, apps);
    System.out.println("| Solver | Median | 99th percentile | Median, as a ratio | Same optimum |");
    System.out.println("|---|--:|--:|--:|--:|");
    printRow("KnapsackSolver", solver, solver, "");
    printRow("KnapsackSolver, each instance repeated", repeating, solver, "");
    printRow("Plain table", table, solver, tableAgreements(apps) + " of " + count);
    backEnds.forEach(
        (backEnd, run) -> {
          double same = secondary(run, "sameOptimum");
          printRow(backEnd.name(), run, solver, Math.round(same) + " of " + backEnd.share(count));
        });
    BackEnd fastest =
        Collections.min(backEnds.entrySet(), comparing(run -> percentileUs(run.getValue(), 50)))
            .getKey();
    System.out.printf("%nOR-Tools' fastest back end is %s.%n", fastest);
    System.out.printf(
        Locale.ROOT,
        "KnapsackSolver takes %s on average, and allocates %.2f bytes per solve.%n",
        time(mean.getPrimaryResult().getScore()),
        secondary(mean, "gc.alloc.rate.norm"));
  }

  private static long tableAgreements(int apps) {
    PlainTable table = new PlainTable();
    return GeneratedPhones.generate(PhoneInstances.count(apps), apps, SEED).stream()
        .filter(instance -> table.leastCost(instance) == PhoneInstances.optimum(instance))
        .count();
  }

  private static void printRow(String name, RunResult run, RunResult solver, String same) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %,.0f | %s |%n",
        name,
        time(percentileUs(run, 50)),
        time(percentileUs(run, 99)),
        percentileUs(run, 50) / percentileUs(solver, 50),
        same);
  }

  private static void reportFamilies() throws RunnerException {
    System.err.println("timing the families");
    Collection<RunResult> runs = new Runner(options("HardBenchmark.solveNext").build()).run();
    System.out.printf(
        Locale.ROOT,
        "%n%d instances of 100 groups by 10 options, work limit %,d:%n%n",
        HardBenchmark.INSTANCES,
        HardBenchmark.WORK_LIMIT);
    System.out.println(
        "| Family | Range | Median | 99th percentile | Proved | Median gap | Largest gap |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|");
    runs.forEach(SolverReport::printFamily);
  }

  /** Gaps are the same in every run, so they are worked out here, as shares of the cost. */
  private static void printFamily(RunResult run) {
    HardBenchmark benchmark = new HardBenchmark();
    benchmark.family = Family.valueOf(run.getParams().getParam("family"));
    benchmark.range = Long.parseLong(run.getParams().getParam("range"));
    benchmark.generate();
    double[] gapsPpm = new double[HardBenchmark.INSTANCES];
    for (int i = 0; i < gapsPpm.length; i++) {
      KnapsackResult result = benchmark.solveNext();
      gapsPpm[i] = 1e6 * (double) result.gap() / (double) Math.abs(result.cost());
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %s | %s | %d | %.3f ppm | %.3f ppm |%n",
        benchmark.family,
        benchmark.range,
        time(percentileUs(run, 50)),
        time(percentileUs(run, 99)),
        Arrays.stream(gapsPpm).filter(gap -> gap == 0).count(),
        Quantiles.median().compute(gapsPpm),
        Arrays.stream(gapsPpm).max().orElseThrow());
  }

  private static ChainedOptionsBuilder onPhones(String benchmark, int apps) {
    return options(benchmark).param("apps", "" + apps).param("seed", "" + SEED);
  }

  private static ChainedOptionsBuilder options(String benchmark) {
    return new OptionsBuilder()
        .include(benchmark + "$")
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private static RunResult runOne(ChainedOptionsBuilder options) throws RunnerException {
    return new Runner(options.build()).runSingle();
  }

  private static double secondary(RunResult run, String name) {
    return requireNonNull(run.getSecondaryResults().get(name), name).getScore();
  }

  private static double percentileUs(RunResult run, double percentile) {
    return run.getPrimaryResult().getStatistics().getPercentile(percentile);
  }

  private static String time(double us) {
    return us < 1000
        ? String.format(Locale.ROOT, "%.1f us", us)
        : String.format(Locale.ROOT, "%,.1f ms", us / 1000);
  }
}
