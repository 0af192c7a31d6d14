package dev.appflow.linux;

import dev.appflow.proto.MemorySample;
import java.io.IOException;
import java.nio.file.Path;

/** The few figures of /proc that a measured launch needs. */
public final class ProcMemory {
  private final Path proc;

  /** Reads them under this directory, which is /proc except in tests. */
  public ProcMemory(Path proc) {
    this.proc = proc;
  }

  /** Returns free memory, the file cache and, if the kernel has PSI, the time stalled. */
  public MemorySample sample() throws IOException {
    String meminfo = ProcFiles.read(proc.resolve("meminfo"));
    long fileKib =
        ProcFiles.number(meminfo, "Active(file):") + ProcFiles.number(meminfo, "Inactive(file):");
    MemorySample.Builder sample =
        MemorySample.newBuilder()
            .setFreeBytes(ProcFiles.number(meminfo, "MemFree:") << 10)
            .setFileBytes(fileKib << 10);
    try {
      String pressure = ProcFiles.read(proc.resolve("pressure/memory"));
      sample.setStallUs(ProcFiles.number(pressure.replace(' ', '\n'), "total="));
    } catch (IOException ignored) {
      // PSI is not built in, or is switched off.
    }
    return sample.build();
  }

  /** Returns what the whole machine has read from block devices since it booted. */
  public long storageReadBytes() throws IOException {
    return ProcFiles.number(ProcFiles.read(proc.resolve("vmstat")), "pgpgin ") << 10;
  }
}
