package dev.appflow.workbench.dump.dumpsys;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What {@code dumpsys meminfo} says of the device and its processes. */
public final class Meminfo implements Findings {
  private final ImmutableMap<Total, Long> totals;
  private final List<ProcessMemory> processes;

  Meminfo(Map<Total, Long> totals, List<ProcessMemory> processes) {
    this.totals = Maps.immutableEnumMap(totals);
    this.processes = List.copyOf(processes);
  }

  /**
   * Returns those of the PSS lists, in their order and with native ones. Where there is no list, as
   * from {@code dumpsys meminfo PACKAGE}, it is those that have a table, whose tier is unknown.
   */
  public List<ProcessMemory> processes() {
    return processes;
  }

  public OptionalLong totalRamBytes() {
    return total(Total.RAM);
  }

  public OptionalLong swapTotalBytes() {
    return total(Total.SWAP);
  }

  public OptionalLong swapUsedBytes() {
    return total(Total.SWAP_USED);
  }

  /** The RAM that holds the compressed swap. */
  public OptionalLong zramBytes() {
    return total(Total.ZRAM);
  }

  public OptionalLong kernelBytes() {
    return total(Total.KERNEL);
  }

  /** What Android cannot account for. It is negative where memory was counted twice. */
  public OptionalLong lostBytes() {
    return total(Total.LOST);
  }

  @Override
  public List<Kind> kinds() {
    return totals.isEmpty() && processes.isEmpty() ? List.of() : List.of(Kind.MEMINFO);
  }

  @Override
  public List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    totals.forEach((total, bytes) -> facts.add(total.fact(bytes)));
    if (!processes.isEmpty()) {
      facts.add(new Fact("processes", "Processes", processes.size()));
      facts.add(
          new Fact(
              "pss_bytes",
              "PSS of those processes",
              processes.stream().mapToLong(ProcessMemory::pssBytes).sum()));
    }
    if (processes.stream().anyMatch(process -> !process.tierName().isEmpty())) {
      long cached = processes.stream().filter(process -> process.tier() == Tier.CACHED).count();
      facts.add(new Fact("cached_processes", "Cached processes", cached));
    }
    return facts;
  }

  private OptionalLong total(Total total) {
    Long bytes = totals.get(total);
    return bytes == null ? OptionalLong.empty() : OptionalLong.of(bytes);
  }
}
