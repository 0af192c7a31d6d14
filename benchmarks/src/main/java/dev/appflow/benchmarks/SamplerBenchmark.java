package dev.appflow.benchmarks;

import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.proc.ProcessSampler;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.TearDown;

/** Sampling this machine's /proc. Add {@code -prof gc} for the bytes allocated. */
public class SamplerBenchmark extends Timed {
  private static final Path PROC = Path.of("/proc");
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private final ProcSampler memory = new ProcSampler(PROC, Path.of("/sys"), 4096);
  private final ProcessSampler process = new ProcessSampler(PROC.resolve("self"));
  private final ProcessInfo.Builder info = ProcessInfo.newBuilder();

  /** With its share of the seldom reading of zoneinfo. */
  @Benchmark
  public MemorySample sampleMemory() throws IOException {
    return memory.sample();
  }

  @Benchmark
  public ProcessInfo sampleProcess() throws IOException {
    process.readMemory(info);
    return info.setOomScoreAdj(process.readScore()).build();
  }

  /** The usual way, for comparison, over only meminfo and vmstat. */
  @Benchmark
  public Map<String, Long> splitLines() throws IOException {
    Map<String, Long> figures = new HashMap<>();
    for (String name : new String[] {"meminfo", "vmstat"}) {
      for (String line : Files.readAllLines(PROC.resolve(name))) {
        String[] words = BLANKS.split(line, -1);
        figures.put(words[0], Long.parseLong(words[1]));
      }
    }
    return figures;
  }

  @TearDown
  public void close() {
    memory.close();
    process.close();
  }
}
