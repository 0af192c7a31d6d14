package dev.appflow.workbench.evict;

import com.google.common.math.PairedStatsAccumulator;
import com.google.common.math.Stats;
import java.util.Optional;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A two-sided 95% confidence interval. It rests on Student's t, since a bootstrap of a handful of
 * users gives intervals that are too narrow.
 */
public record Interval(double low, double high) {
  /** Is empty for a single value, which says nothing of the spread. */
  static Optional<Interval> ofMean(double[] values) {
    if (values.length < 2) {
      return Optional.empty();
    }
    Stats stats = Stats.of(values);
    return Optional.of(new Interval(stats.mean() - reach(stats), stats.mean() + reach(stats)));
  }

  /** Returns the margin of error of the mean of two or more values. */
  public static double reach(Stats values) {
    return Math.sqrt(varianceScale((int) values.count()) * values.sampleVariance());
  }

  /**
   * Returns Fieller's interval for paired values: every r at which a t-test accepts that numerator
   * - r * denominator has a mean of 0. That set is unbounded, and the result empty, unless the
   * denominators' mean is itself clear of 0.
   */
  static Optional<Interval> ofRatioOfMeans(double[] numerators, double[] denominators) {
    int count = numerators.length;
    if (count < 2) {
      return Optional.empty();
    }
    double scale = varianceScale(count);
    Stats denominator = Stats.of(denominators);
    double clearance =
        denominator.mean() * denominator.mean() - scale * denominator.sampleVariance();
    if (clearance <= 0) {
      return Optional.empty();
    }
    // Solved for the distance from the estimate, where rounding cannot make the root imaginary.
    double ratio = Stats.meanOf(numerators) / denominator.mean();
    PairedStatsAccumulator residuals = new PairedStatsAccumulator();
    for (int i = 0; i < count; i++) {
      residuals.add(numerators[i] - ratio * denominators[i], denominators[i]);
    }
    double skew = scale * residuals.sampleCovariance() / clearance;
    double reach = Math.sqrt(skew * skew + scale * residuals.xStats().sampleVariance() / clearance);
    return Optional.of(new Interval(ratio - skew - reach, ratio - skew + reach));
  }

  /** Returns what turns a sample's variance into the square of its mean's margin of error. */
  private static double varianceScale(int count) {
    double t = TDistribution.of(count - 1).inverseCumulativeProbability(0.975);
    return t * t / count;
  }
}
