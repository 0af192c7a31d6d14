package dev.appflow.kernel.reclaim;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** An executor's counters and findings. Thread-safe. */
final class Tally {
  private static final int MAX_FINDINGS = 32;

  private final Map<ReclaimCounter, Long> counts = new EnumMap<>(ReclaimCounter.class);
  private final Set<String> findings = new LinkedHashSet<>();

  Tally() {
    for (ReclaimCounter counter : ReclaimCounter.values()) {
      counts.put(counter, 0L);
    }
  }

  void count(ReclaimCounter counter) {
    add(counter, 1);
  }

  synchronized void add(ReclaimCounter counter, long amount) {
    counts.merge(counter, amount, Long::sum);
  }

  synchronized void note(String finding) {
    if (findings.size() < MAX_FINDINGS) {
      findings.add(finding);
    }
  }

  synchronized ImmutableMap<ReclaimCounter, Long> counters() {
    return ImmutableMap.copyOf(counts);
  }

  synchronized ImmutableList<String> findings() {
    return ImmutableList.copyOf(findings);
  }
}
