package dev.appflow.workbench.agent;

import com.google.common.collect.EvictingQueue;
import com.google.common.math.Quantiles;
import dev.appflow.kernel.preload.PreloadReport;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Queue;

/** What a run of the agent has seen and done. Thread-safe. */
public final class Totals {
  /** In lower case, these are the summary's keys. */
  public enum Count {
    LAUNCHES,
    COLD_LAUNCHES,
    KILLS,
    KILLS_NOT_CARRIED_OUT,
    LOW_MEMORY_DEATHS,
    OTHER_DEATHS,
    PRELOADED_BYTES,
    TOUCH_RELOADED_BYTES,
    PRELOAD_SKIPPED_BYTES,
    SAMPLES,
    FAILED_SAMPLES,
    PSI_WAKEUPS,
    DECISIONS,
    ENGINE_FAULTS,
    EXECUTOR_FAULTS,
    INVALID_EVENTS,
    BAD_COMMANDS
  }

  private static final int MEDIAN_OF_LAST = 4096;

  private final Map<Count, Long> counts = new EnumMap<>(Count.class);
  private final Queue<Long> handoversNs = EvictingQueue.create(MEDIAN_OF_LAST);
  private long worstHandoverNs;

  public synchronized long get(Count count) {
    return counts.getOrDefault(count, 0L);
  }

  /** Returns the time from reading a launch line to having handed over its decisions. */
  public synchronized OptionalDouble medianHandoverMs() {
    return handoversNs.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(Quantiles.median().compute(handoversNs) / 1e6);
  }

  public synchronized OptionalDouble worstHandoverMs() {
    return handoversNs.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(worstHandoverNs / 1e6);
  }

  void increment(Count count) {
    add(count, 1);
  }

  synchronized void addHandover(long nanos) {
    handoversNs.add(nanos);
    worstHandoverNs = Math.max(worstHandoverNs, nanos);
  }

  void addPass(PreloadReport report) {
    if (report.isTouch()) {
      // Where the kernel would not say what was cached, nothing is known to have been lost.
      add(Count.TOUCH_RELOADED_BYTES, report.loadedBytes() - report.unprobedBytes());
    } else {
      add(Count.PRELOADED_BYTES, report.loadedBytes());
      add(Count.PRELOAD_SKIPPED_BYTES, report.skippedBytes());
    }
  }

  synchronized void add(Count count, long amount) {
    counts.put(count, get(count) + amount);
  }
}
