package dev.appflow.android;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** Counters and findings. Any thread can read them, even while the service's own is stuck. */
final class Health {
  private static final int MAX_FINDINGS = 32;

  private final Device device;
  private final AtomicLongArray counts = new AtomicLongArray(Counter.values().length);

  /** Oldest first. */
  private final Set<String> findings = new LinkedHashSet<>();

  Health(Device device) {
    this.device = device;
  }

  /** Neither waits nor allocates. */
  void count(Counter counter) {
    add(counter, 1);
  }

  @SuppressWarnings("EnumOrdinal")
  void add(Counter counter, long amount) {
    counts.addAndGet(counter.ordinal(), amount);
  }

  @SuppressWarnings("EnumOrdinal")
  long get(Counter counter) {
    return counts.get(counter.ordinal());
  }

  void note(String finding) {
    note(finding, null);
  }

  /** Keeps a finding for dumpsys, and logs it unless it is among those kept already. */
  void note(String finding, @Nullable Throwable cause) {
    if (keep(cause == null ? finding : finding + ": " + cause)) {
      device.warn(finding, cause);
    }
  }

  synchronized List<String> findings() {
    return new ArrayList<>(findings);
  }

  private synchronized boolean keep(String finding) {
    boolean isNew = findings.add(finding);
    if (findings.size() > MAX_FINDINGS) {
      findings.remove(findings.iterator().next());
    }
    return isNew;
  }
}
