package dev.appflow.workbench.dump.proc;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** What copies of /proc files say. Of several copies of one file, the last has the say. */
public final class ProcFiles implements Findings {
  private static final int SMALL_PAGE_BYTES = 4096;
  private static final int LARGE_PAGE_BYTES = 16_384;

  private final Map<String, Long> meminfo;
  private final List<ProcessStatus> statuses;
  private final ImmutableMap<Counter, Long> counters;
  private final ImmutableMap<Counter, Long> counterChanges;
  private final OptionalLong mappedPages;
  private final Optional<Zones.Sums> zones;
  private final OptionalLong stallUs;

  ProcFiles(
      SizeFiles sizeFiles, VmstatSamples vmstat, Optional<Zones.Sums> zones, OptionalLong stallUs) {
    this.meminfo = sizeFiles.meminfo();
    this.statuses = sizeFiles.statuses();
    this.counters = Maps.immutableEnumMap(vmstat.latest());
    this.counterChanges = Maps.immutableEnumMap(vmstat.change());
    this.mappedPages = vmstat.mappedPages();
    this.zones = zones;
    this.stallUs = stallUs;
  }

  /** Takes a field of /proc/meminfo without its colon, such as {@code Active(file)}. */
  public OptionalLong meminfoBytes(String field) {
    Long bytes = meminfo.get(field);
    return bytes == null ? OptionalLong.empty() : OptionalLong.of(bytes);
  }

  public Optional<Watermarks> watermarks() {
    long page = pageSizeBytes();
    return zones.map(
        sums -> new Watermarks(sums.min() * page, sums.low() * page, sums.high() * page));
  }

  /** Returns 4 KiB, unless a size that the files give both in bytes and in pages shows 16 KiB. */
  public int pageSizeBytes() {
    double bytesPerPage =
        zones.isPresent() && zones.get().managed() > 0
            ? (double) meminfoBytes("MemTotal").orElse(0) / zones.get().managed()
            : (double) meminfoBytes("Mapped").orElse(0) / mappedPages.orElse(0);
    // The files are read at different moments, so the ratio is only near.
    return Math.abs(bytesPerPage / LARGE_PAGE_BYTES - 1) < 0.25
        ? LARGE_PAGE_BYTES
        : SMALL_PAGE_BYTES;
  }

  /** Those that the kernel has, since boot. */
  public Map<Counter, Long> counters() {
    return counters;
  }

  /** From the earliest copy of /proc/vmstat to the latest; empty if there is only one. */
  public Map<Counter, Long> counterChanges() {
    return counterChanges;
  }

  public List<ProcessStatus> statuses() {
    return statuses;
  }

  @Override
  public List<Kind> kinds() {
    Map<Kind, Boolean> found =
        ImmutableMap.of(
            Kind.PROC_MEMINFO, !meminfo.isEmpty(),
            Kind.PROC_VMSTAT, !counters.isEmpty(),
            Kind.PROC_ZONEINFO, zones.isPresent(),
            Kind.PROC_PRESSURE, stallUs.isPresent(),
            Kind.PROC_STATUS, !statuses.isEmpty());
    return List.copyOf(Maps.filterValues(found, isFound -> isFound).keySet());
  }

  @Override
  public List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    addMeminfo(facts);
    watermarks()
        .ifPresent(
            marks -> {
              facts.add(new Fact("min_watermark_bytes", "Min watermark", marks.minBytes()));
              facts.add(new Fact("low_watermark_bytes", "Low watermark", marks.lowBytes()));
              facts.add(new Fact("high_watermark_bytes", "High watermark", marks.highBytes()));
            });
    counters.forEach((counter, value) -> facts.add(counter.sinceBoot(value)));
    counterChanges.forEach((counter, value) -> facts.add(counter.change(value)));
    stallUs.ifPresent(
        us -> facts.add(new Fact("memory_stall_ms", "Stalled on memory since boot", us / 1000)));
    if (!statuses.isEmpty()) {
      facts.add(new Fact("processes", "Processes", statuses.size()));
      addStatusSum(facts, "VmRSS", "status_rss_bytes", "RSS in status files");
      addStatusSum(facts, "RssAnon", "status_anon_bytes", "Anonymous RSS in status files");
      addStatusSum(facts, "VmSwap", "status_swap_bytes", "Swap in status files");
    }
    return facts;
  }

  private void addMeminfo(List<Fact> facts) {
    add(facts, "total_ram_bytes", "Total RAM", meminfoBytes("MemTotal"));
    add(facts, "available_bytes", "Available RAM", meminfoBytes("MemAvailable"));
    add(facts, "free_bytes", "Unused RAM", meminfoBytes("MemFree"));
    add(facts, "file_bytes", "File cache", combined("Active(file)", 1, "Inactive(file)"));
    add(facts, "anon_bytes", "Anonymous memory", combined("Active(anon)", 1, "Inactive(anon)"));
    add(facts, "swap_total_bytes", "Swap", meminfoBytes("SwapTotal"));
    add(facts, "swap_used_bytes", "Swap in use", combined("SwapTotal", -1, "SwapFree"));
  }

  private OptionalLong combined(String first, int sign, String second) {
    OptionalLong other = meminfoBytes(second);
    return other.isEmpty()
        ? other
        : meminfoBytes(first).stream().map(bytes -> bytes + sign * other.getAsLong()).findFirst();
  }

  private void addStatusSum(List<Fact> facts, String field, String key, String label) {
    if (statuses.stream().allMatch(status -> status.sizes().containsKey(field))) {
      add(
          facts,
          key,
          label,
          statuses.stream()
              .mapToLong(status -> status.sizes().getOrDefault(field, 0L))
              .reduce(LongMath::saturatedAdd));
    }
  }

  private static void add(List<Fact> facts, String key, String label, OptionalLong value) {
    value.ifPresent(found -> facts.add(new Fact(key, label, found)));
  }
}
