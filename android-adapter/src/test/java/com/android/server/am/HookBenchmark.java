package com.android.server.am;

import dev.appflow.android.aosp.HostedAndroid;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hook beside AOSP's assignment of cached scores. Each includes one {@link #reset}. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(3)
public class HookBenchmark {
  private static final int UNASSIGNED = 1001;
  private static final int CACHED = 900;

  private HookWorkload workload;

  @Setup
  public void start() {
    HostedAndroid.install();
    workload = new HookWorkload();
  }

  @Benchmark
  public void reset() {
    workload.reset(CACHED);
  }

  @Benchmark
  public void assignment() throws Throwable {
    workload.reset(UNASSIGNED);
    workload.assign();
  }

  @Benchmark
  public void hook() {
    workload.reset(CACHED);
    workload.hook();
  }
}
