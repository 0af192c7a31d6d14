package dev.appflow.benchmarks;

import dev.appflow.workbench.replay.Scenario;
import dev.appflow.workbench.sim.Script;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;

/** Measures the project's three aims for speed, each as a ratio within this run. */
public final class SpeedReport {
  private static final List<String> PARTS = List.of("sample", "lru", "replay");

  /** Each gives four users. */
  private static final int SEEDS = 2;

  private SpeedReport() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> parts = args.length == 0 ? PARTS : List.of(args);
    if (!PARTS.containsAll(parts)) {
      System.err.println("benchmarks: give any of " + String.join(", ", PARTS) + ", or none");
      System.exit(2);
    }
    System.out.printf(
        "Measured on %d cores, Java %s. Medians, with the least and the most. The JVM's start and%n"
            + "warm-up are counted only where a line says so.%n",
        Runtime.getRuntime().availableProcessors(), Runtime.version());
    List<Script> users =
        LongStream.rangeClosed(1, SEEDS)
            .boxed()
            .flatMap(seed -> Scenario.DAILY.scripts(seed).stream())
            .toList();
    if (parts.contains("sample")) {
      new SampleSpeed(users.get(0)).print();
    }
    if (parts.contains("lru")) {
      new LruSpeed(users).print();
    }
    if (parts.contains("replay")) {
      new ReplaySpeed(users).print();
    }
  }
}
