package dev.appflow.kernel.internal;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** An executor's counters and findings. Thread-safe. */
public final class Tally<C extends Enum<C>> {
  private static final int MAX_FINDINGS = 32;

  private final Map<C, Long> counts;
  private final Set<String> findings = new LinkedHashSet<>();

  public Tally(Class<C> counters) {
    counts = new EnumMap<>(counters);
    EnumSet.allOf(counters).forEach(counter -> counts.put(counter, 0L));
  }

  public void count(C counter) {
    add(counter, 1);
  }

  public synchronized void add(C counter, long amount) {
    counts.merge(counter, amount, Long::sum);
  }

  public synchronized void note(String finding) {
    if (findings.size() < MAX_FINDINGS) {
      findings.add(finding);
    }
  }

  public synchronized ImmutableMap<C, Long> counters() {
    return ImmutableMap.copyOf(counts);
  }

  public synchronized ImmutableList<String> findings() {
    return ImmutableList.copyOf(findings);
  }
}
