package dev.appflow.workbench.rank;

import dev.appflow.workbench.dump.dumpsys.ListedProcess;
import dev.appflow.workbench.dump.dumpsys.ProcessMemory;
import java.util.OptionalLong;

/**
 * What stands in for a process's anonymous memory, which no dump gives.
 *
 * @param swapBytes before compression, and not part of {@code ramBytes}
 */
public record Footprint(long ramBytes, long swapBytes, Source source) {
  /** Best first. */
  public enum Source {
    MEMINFO,
    LAST_PSS,
    LAST_RSS,

    /** The median of the other cached processes. */
    ASSUMED,
    UNKNOWN
  }

  static final Footprint UNKNOWN = new Footprint(0, 0, Source.UNKNOWN);

  static Footprint of(ProcessMemory memory) {
    long bytes = Math.max(0, memory.pssBytes() - memory.codeBytes().orElse(0));
    return split(bytes, memory.swapBytes(), Source.MEMINFO);
  }

  /** RSS counts shared pages in full, so it must not be ranked against PSS. */
  static Footprint of(ListedProcess listed, boolean mayUseRss) {
    if (listed.lastPssBytes().isPresent()) {
      return split(listed.lastPssBytes().getAsLong(), listed.lastSwapBytes(), Source.LAST_PSS);
    }
    return mayUseRss && listed.lastRssBytes().isPresent()
        ? new Footprint(listed.lastRssBytes().getAsLong(), 0, Source.LAST_RSS)
        : UNKNOWN;
  }

  long bytes() {
    return ramBytes + swapBytes;
  }

  private static Footprint split(long bytes, OptionalLong swapped, Source source) {
    long swapBytes = Math.max(0, Math.min(bytes, swapped.orElse(0)));
    return new Footprint(bytes - swapBytes, swapBytes, source);
  }
}
