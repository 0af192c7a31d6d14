package dev.appflow.kernel.swap;

import dev.appflow.api.internal.OomScores;
import dev.appflow.kernel.proc.AddressRange;
import dev.appflow.kernel.proc.AnonMappings;
import dev.appflow.kernel.proc.ProcessSampler;
import dev.appflow.proto.ProcessInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What /proc says under one pid. That may be a later process's; but advice goes through a pidfd,
 * and reaches no other.
 */
record ProcessFiles(Path directory, int pageBytes) {
  boolean isIdle() throws IOException {
    try (ProcessSampler sampler = new ProcessSampler(directory)) {
      return OomScores.isIdle(sampler.readScore());
    }
  }

  long swapBytes() throws IOException {
    try (ProcessSampler sampler = new ProcessSampler(directory)) {
      ProcessInfo.Builder process = ProcessInfo.newBuilder();
      sampler.readMemory(process);
      return process.getSwapBytes();
    }
  }

  /** Where there is too much, the largest mappings are left out: they are mostly reservations. */
  PageSet anonPages() throws IOException {
    List<AddressRange> mappings = AnonMappings.read(directory);
    mappings.sort(Comparator.comparingLong(AddressRange::lengthBytes));
    List<AddressRange> taken = new ArrayList<>();
    long leftBytes = Regions.MAX_BYTES;
    for (AddressRange mapping : mappings) {
      leftBytes -= mapping.lengthBytes();
      if (leftBytes >= 0) {
        taken.add(mapping);
      }
    }
    return Regions.pages(taken, pageBytes);
  }
}
