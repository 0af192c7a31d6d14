package dev.appflow.workbench.sim;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.appflow.workbench.model.Units;
import java.util.Arrays;
import java.util.OptionalDouble;

/** The totals of a simulation. They are integers, so merging in any order gives the same. */
@SuppressWarnings("EnumOrdinal") // The positions never leave this object.
public final class Metrics {
  /** A direct reclaim frees 32 pages of 4 KiB (SWAP_CLUSTER_MAX) and returns. */
  private static final long DIRECT_RECLAIM_BYTES = 128L * Units.KIB;

  /** Past this, people notice that they wait. */
  static final long SLOW_US = 1_000_000;

  /** Hot launches are counted by their time, to this precision. */
  private static final long TICK_US = 100;

  private final long[] counts = new long[Count.values().length];
  private final Multiset<Long> hotLaunchTicks = TreeMultiset.create();
  private boolean paused;

  public long get(Count count) {
    return counts[count.ordinal()];
  }

  public Metrics plus(Metrics other) {
    Metrics sum = new Metrics();
    Arrays.setAll(sum.counts, i -> counts[i] + other.counts[i]);
    sum.hotLaunchTicks.addAll(hotLaunchTicks);
    sum.hotLaunchTicks.addAll(other.hotLaunchTicks);
    return sum;
  }

  public long kills() {
    return get(Count.LMKD_KILLS) + get(Count.LIMIT_KILLS) + get(Count.POLICY_KILLS);
  }

  public long directReclaims() {
    return (get(Count.DIRECT_RECLAIM_BYTES) + DIRECT_RECLAIM_BYTES - 1) / DIRECT_RECLAIM_BYTES;
  }

  public OptionalDouble meanLaunchMs() {
    return ratio(Count.LAUNCH_US, 1000 * (get(Count.LAUNCHES) - get(Count.FAILED_LAUNCHES)));
  }

  public OptionalDouble coldLaunchMs() {
    return ratio(Count.COLD_LAUNCH_US, 1000 * get(Count.FINISHED_COLD_LAUNCHES));
  }

  public OptionalDouble hotLaunchMs() {
    long launches = get(Count.LAUNCHES) - get(Count.FAILED_LAUNCHES);
    return ratio(
        get(Count.LAUNCH_US) - get(Count.COLD_LAUNCH_US),
        1000 * (launches - get(Count.FINISHED_COLD_LAUNCHES)));
  }

  /** Returns the least time within which this share of the hot launches finished. */
  public OptionalDouble hotLaunchPercentileMs(int percent) {
    long rank = ((long) hotLaunchTicks.size() * percent + 99) / 100;
    for (long ticks : hotLaunchTicks.elementSet()) {
      rank -= hotLaunchTicks.count(ticks);
      if (rank <= 0) {
        return ratio(ticks * TICK_US, 1000);
      }
    }
    return OptionalDouble.empty();
  }

  public OptionalDouble largeColdLaunchMs() {
    return ratio(Count.LARGE_COLD_LAUNCH_US, 1000 * get(Count.LARGE_COLD_LAUNCHES));
  }

  public OptionalDouble perLaunch(Count count) {
    return ratio(count, get(Count.LAUNCHES));
  }

  /** While paused, as in a scenario's set-up, nothing is counted. */
  void setPaused(boolean paused) {
    this.paused = paused;
  }

  void add(Count count, long amount) {
    if (!paused) {
      counts[count.ordinal()] += amount;
    }
  }

  void addLaunch(long us, boolean cold, boolean large, boolean failed) {
    add(Count.LAUNCHES, 1);
    add(Count.COLD_LAUNCHES, cold ? 1 : 0);
    if (failed) {
      add(Count.FAILED_LAUNCHES, 1);
      return;
    }
    add(Count.LAUNCH_US, us);
    add(Count.LAUNCHES_WITHIN_1S, us <= SLOW_US ? 1 : 0);
    if (cold) {
      add(Count.FINISHED_COLD_LAUNCHES, 1);
      add(Count.COLD_LAUNCH_US, us);
    } else if (!paused) {
      hotLaunchTicks.add((us + TICK_US / 2) / TICK_US);
    }
    if (cold && large) {
      add(Count.LARGE_COLD_LAUNCHES, 1);
      add(Count.LARGE_COLD_LAUNCH_US, us);
    }
  }

  private OptionalDouble ratio(Count count, long divisor) {
    return ratio(get(count), divisor);
  }

  private static OptionalDouble ratio(long amount, long divisor) {
    return divisor == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) amount / divisor);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Metrics metrics
        && Arrays.equals(counts, metrics.counts)
        && hotLaunchTicks.equals(metrics.hotLaunchTicks);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    return Arrays.stream(Count.values()).map(count -> count + "=" + get(count)).toList().toString();
  }
}
