package dev.appflow.lab;

import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import dev.appflow.lab.Played.Launch;
import java.util.List;

/**
 * What a launch costs under emulation before it computes anything: page faults, and copying from
 * the page cache.
 *
 * @param launches those of {@link GuestScript#calibration}
 */
record Overheads(List<Launch> launches) {
  long coldUs(String app) {
    return medianUs(app, true);
  }

  /** The model has one CPU time for all hot launches. */
  long hotUs() {
    return Math.round(
        Stats.of(launches.stream().map(Launch::app).distinct().mapToLong(a -> medianUs(a, false)))
            .mean());
  }

  private long medianUs(String app, boolean cold) {
    return Math.round(
        Quantiles.median()
            .compute(
                launches.stream()
                    .filter(launch -> launch.app().equals(app) && launch.cold() == cold)
                    .skip(1)
                    .map(Launch::us)
                    .toList()));
  }
}
