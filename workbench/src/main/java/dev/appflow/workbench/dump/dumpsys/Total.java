package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Fact;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A figure of the summary that ends {@code dumpsys meminfo}. */
enum Total {
  RAM("total_ram_bytes", "Total RAM", "^Total RAM: *#K"),
  FREE("free_ram_bytes", "Free RAM, with caches", "^Free RAM: *#K"),
  USED_PSS("used_pss_bytes", "PSS of processes in use", "^Used RAM:.*\\( *#(?:K)? used pss"),
  CACHED_PSS("cached_pss_bytes", "PSS of cached processes", "^Free RAM:.*\\( *#(?:K)? cached pss"),
  KERNEL("kernel_bytes", "Kernel memory", "^Used RAM:.*\\+ *#(?:K)? kernel"),
  LOST("lost_ram_bytes", "Lost RAM", "^Lost RAM: *#K"),
  SWAP("swap_total_bytes", "Swap", "^ZRAM:.*\\( *#K total swap"),
  SWAP_USED("swap_used_bytes", "Swap in use", "^ZRAM:.* for *#K in swap"),
  ZRAM("zram_bytes", "RAM taken by zram", "^ZRAM: *#K physical");

  private final String key;
  private final String label;
  private final Pattern pattern;

  /** In the pattern, # stands for the figure and K for its unit. Text must follow the figure. */
  Total(String key, String label, String pattern) {
    this.key = key;
    this.label = label;
    this.pattern = Pattern.compile(pattern.replace("K", Sizes.KIB_UNIT).replace("#", Sizes.KIB));
  }

  OptionalLong in(String line) {
    Matcher matcher = pattern.matcher(line);
    return matcher.find() ? Sizes.ofKib(matcher.group(1)) : OptionalLong.empty();
  }

  Fact fact(long bytes) {
    return new Fact(key, label, bytes);
  }
}
