package dev.appflow.kernel.proc;

import static dev.appflow.kernel.proc.SizeTable.ABSENT;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The zram devices that serve as swap. */
final class Zram implements Closeable {
  private static final long MAX_BYTES = 1L << 50;

  private final Path blockDevices;
  private final Path swaps;
  private final ProcText text;
  private final List<ProcFile> statistics = new ArrayList<>();

  Zram(Path proc, Path sys, ProcText text) {
    this.text = text;
    blockDevices = sys.resolve("block");
    swaps = proc.resolve("swaps");
  }

  /** Looks for the devices. Where /proc/swaps cannot be read, every one is taken to be swap. */
  void discover() throws IOException {
    close();
    String[] names = blockDevices.toFile().list((directory, name) -> name.startsWith("zram"));
    if (names == null || names.length == 0) {
      return;
    }
    Set<String> swapNames = swapNames();
    for (String name : names) {
      if (swapNames == null || swapNames.contains(name)) {
        statistics.add(new ProcFile(blockDevices.resolve(name).resolve("mm_stat"), text));
      }
    }
  }

  /** Returns the RAM that they take, with the allocator's overhead, or {@code ABSENT}. */
  long usedBytes() throws IOException {
    long bytes = ABSENT;
    for (int i = 0; i < statistics.size(); i++) {
      ProcText device = statistics.get(i).readIfAvailable();
      if (device != null) {
        bytes = Math.max(0, bytes) + memUsedTotal(device);
      }
    }
    return bytes;
  }

  @Override
  public void close() {
    statistics.forEach(ProcFile::close);
    statistics.clear();
  }

  private static long memUsedTotal(ProcText device) throws ProcFormatException {
    while (device.nextLine()) {
      if (device.atDigit()) {
        device.number(MAX_BYTES); // orig_data_size
        device.number(MAX_BYTES); // compr_data_size
        long bytes = device.number(MAX_BYTES);
        if (!device.atEndOfLine()) {
          return bytes;
        }
      }
    }
    throw device.notA("mm_stat", "it has no line of four or more numbers");
  }

  private @Nullable Set<String> swapNames() throws IOException {
    try (ProcFile file = new ProcFile(swaps, text)) {
      ProcText lines = file.readIfAvailable();
      if (lines == null) {
        return null;
      }
      Set<String> names = new LinkedHashSet<>();
      while (lines.nextLine()) {
        String path = lines.word();
        names.add(path.substring(path.lastIndexOf('/') + 1));
      }
      return names;
    }
  }
}
