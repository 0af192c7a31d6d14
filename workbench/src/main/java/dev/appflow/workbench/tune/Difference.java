package dev.appflow.workbench.tune;

import com.google.common.math.Stats;
import dev.appflow.workbench.evict.Interval;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The mean change per launch from one run to another, with its 95% confidence interval. */
public record Difference(double mean, double low, double high) {
  private static final int BLOCKS = 10;

  /**
   * Takes a figure for each of the same launches, in time order. One kill changes many launches
   * that follow, so the interval rests on the means of consecutive blocks, not on single launches.
   */
  static Difference between(double[] before, double[] after) {
    int count = before.length;
    double[] changes = IntStream.range(0, count).mapToDouble(i -> after[i] - before[i]).toArray();
    Stats blocks = Stats.of(IntStream.range(0, BLOCKS).mapToDouble(b -> blockMean(changes, b)));
    double reach = Interval.reach(blocks);
    double mean = Stats.meanOf(changes);
    return new Difference(mean, mean - reach, mean + reach);
  }

  private static double blockMean(double[] values, int block) {
    int from = (int) ((long) values.length * block / BLOCKS);
    int to = (int) ((long) values.length * (block + 1) / BLOCKS);
    return Stats.meanOf(Arrays.copyOfRange(values, from, to));
  }

  boolean isClearlyUp() {
    return low > 0;
  }

  boolean isClearlyDown() {
    return high < 0;
  }
}
