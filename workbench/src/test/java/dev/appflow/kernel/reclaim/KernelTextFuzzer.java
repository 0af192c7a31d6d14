package dev.appflow.kernel.reclaim;

import static com.google.common.base.Verify.verify;

import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.proc.AnonMappings;
import dev.appflow.kernel.proc.ProcSampler;
import dev.appflow.kernel.proc.ProcessSampler;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.workbench.fuzz.Fuzzing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The text files that the kernel adapter reads, as copies in one directory. */
public final class KernelTextFuzzer {
  private static final List<String> FILES =
      List.of(
          "meminfo",
          "vmstat",
          "zoneinfo",
          "pressure/memory",
          "swaps",
          "block/zram0/mm_stat",
          "status",
          "oom_score_adj",
          "maps",
          "appflow/status",
          "swappiness.journal");

  private interface Reader {
    void read(Path root) throws IOException;
  }

  private static final List<Reader> READERS =
      List.of(
          KernelTextFuzzer::readMemory,
          KernelTextFuzzer::readProcess,
          AnonMappings::read,
          root -> ModuleStatus.read(paths(root)),
          root ->
              new SwappinessJournal(root, paths(root), new Tally<>(ReclaimCounter.class)).read());

  private KernelTextFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Path root = Fuzzing.directory(data, FILES);
    for (Reader reader : READERS) {
      try {
        reader.read(root);
      } catch (IOException refusal) {
        verify(!refusal.getMessage().isEmpty());
      }
    }
  }

  private static void readMemory(Path root) throws IOException {
    try (ProcSampler sampler = new ProcSampler(root, root, 4096)) {
      MemorySample sample = sampler.sample();
      sample.getAllFields().values().forEach(value -> verify((Long) value >= 0, "%s", sample));
      verify(sampler.storageReadBytes() >= 0);
    }
  }

  private static void readProcess(Path root) throws IOException {
    try (ProcessSampler sampler = new ProcessSampler(root)) {
      sampler.readMemory(ProcessInfo.newBuilder());
      verify(Math.abs(sampler.readScore()) <= 1000);
    }
  }

  private static KernelPaths paths(Path root) {
    return new KernelPaths(root, root, root.resolve("swappiness"));
  }
}
