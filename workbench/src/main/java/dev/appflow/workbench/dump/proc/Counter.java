package dev.appflow.workbench.dump.proc;

import com.google.common.math.LongMath;
import dev.appflow.workbench.dump.Fact;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A count since boot in /proc/vmstat. Older kernels split some by zone, and these are summed. */
public enum Counter {
  KSWAPD_SCANS("kswapd_scanned_pages", "Pages scanned by kswapd", "pgscan_kswapd(_\\w+)?"),
  DIRECT_SCANS(
      "direct_scanned_pages",
      "Pages scanned by direct reclaim",
      "pgscan_direct(?!_throttle)(_\\w+)?"),
  RECLAIMED("reclaimed_pages", "Pages reclaimed", "pgsteal_(kswapd|direct)(_\\w+)?"),
  DIRECT_RECLAIMS("direct_reclaims", "Direct reclaims", "allocstall(_\\w+)?"),

  /** Linux 5.9 added anonymous pages, under a name of their own. */
  REFAULTS("refaulted_pages", "File pages refaulted", "workingset_refault(_file)?"),
  MAJOR_FAULTS("major_faults", "Major faults", "pgmajfault"),
  SWAP_INS("swapped_in_pages", "Pages swapped in", "pswpin"),
  SWAP_OUTS("swapped_out_pages", "Pages swapped out", "pswpout"),
  READ("storage_read_bytes", "Read from storage", "pgpgin"),
  OOM_KILLS("kernel_oom_kills", "Kills by the kernel's OOM killer", "oom_kill");

  private final String key;
  private final String label;
  private final Pattern names;

  Counter(String key, String label, String names) {
    this.key = key;
    this.label = label;
    this.names = Pattern.compile(names);
  }

  static @Nullable Counter named(String name) {
    return Arrays.stream(values())
        .filter(counter -> counter.names.matcher(name).matches())
        .findFirst()
        .orElse(null);
  }

  /** pgpgin is in KiB, whatever the page size. */
  long scale(long figure) {
    return this == READ ? LongMath.saturatedMultiply(figure, 1024) : figure;
  }

  Fact sinceBoot(long value) {
    return new Fact(key, label + " since boot", value);
  }

  Fact change(long value) {
    return new Fact("delta_" + key, label + " between the samples", value);
  }
}
