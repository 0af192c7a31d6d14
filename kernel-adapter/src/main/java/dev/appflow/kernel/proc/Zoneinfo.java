package dev.appflow.kernel.proc;

import static dev.appflow.kernel.proc.SizeTable.ABSENT;

import java.util.LinkedHashSet;
import java.util.Set;

/** Reads the watermarks of /proc/zoneinfo. */
final class Zoneinfo {
  private static final long MAX_PAGES = 1L << 40;

  private Zoneinfo() {}

  /**
   * Returns the sum of the zones' high watermarks, or {@code ABSENT} if the text ends before one. A
   * boost is left out: it lasts for one run of kswapd, and this figure is kept for much longer.
   */
  static long highWatermarkPages(ProcText text) throws ProcFormatException {
    Set<String> zones = new LinkedHashSet<>();
    boolean awaitingWatermark = false;
    long boostPages = 0;
    long pages = 0;
    while (text.nextLine()) {
      if (text.takeWord("Node")) {
        String node = text.word();
        if (text.isCutOff() || awaitingWatermark) {
          return ABSENT;
        } else if (text.takeWord("zone")) {
          if (!zones.add(node + text.word())) {
            throw text.repeated();
          }
          awaitingWatermark = true;
          boostPages = 0;
        }
      } else if (awaitingWatermark && !text.isCutOff()) {
        if (text.takeWord("boost")) {
          boostPages = text.number(MAX_PAGES);
        } else if (text.takeWord("high")) { // With a colon, it is a per-CPU list's limit.
          pages += Math.max(0, text.number(MAX_PAGES) - boostPages);
          awaitingWatermark = false;
          if (!text.atEndOfLine()) {
            throw text.badLine("expected one number");
          }
        }
      }
    }
    if (zones.isEmpty()) {
      throw text.notA("/proc/zoneinfo", "it has no line like 'Node 0, zone Normal'");
    }
    return awaitingWatermark ? ABSENT : pages;
  }
}
