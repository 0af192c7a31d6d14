package dev.appflow.workbench.launch;

import com.google.common.math.Quantiles;
import java.util.Map;

/** The five-number summary of some measurements. */
public record Spread(
    double min, double lowerQuartile, double median, double upperQuartile, double max) {
  public static Spread of(double[] values) {
    Map<Integer, Double> byQuartile = Quantiles.quartiles().indexes(0, 1, 2, 3, 4).compute(values);
    double[] five = byQuartile.values().stream().mapToDouble(Double::doubleValue).toArray();
    return new Spread(five[0], five[1], five[2], five[3], five[4]);
  }
}
