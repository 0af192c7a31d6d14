package dev.appflow.workbench.launch;

import com.google.common.math.Quantiles;
import dev.appflow.workbench.launch.PlanFiles.Residency;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** What a set of trials shows, and whether it shows anything. */
public final class Comparison {
  /** Why the result should not be believed. */
  public enum Doubt {
    NOT_COLD,
    TOO_FAST,
    TOO_FEW_RUNS,
    TOO_NOISY;

    /** Returns its name in JSON. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The 5th and 95th percentiles of a bootstrap over rounds. */
  public record Interval(double low, double high) {}

  /**
   * The share of the difference between the cold and warm medians that a start wins back.
   *
   * @param interval empty if the rounds are too few, or that difference may itself be nothing
   */
  public record Recovery(double share, Optional<Interval> interval) {}

  public static final int MIN_ROUNDS = 5;
  private static final double MIN_GAP_MS = 5;
  private static final double MIN_GAP_SHARE = 0.05;
  private static final double MAX_INTERVAL_WIDTH = 0.5;
  private static final int RESAMPLES = 2000;

  private final List<Trial> trials;

  /** Takes the trials of whole rounds, in the order of the rounds. */
  public Comparison(List<Trial> trials) {
    this.trials = trials;
  }

  public List<Trial> trials(Start start) {
    return trials.stream().filter(trial -> trial.start() == start).toList();
  }

  public int rounds() {
    return trials(Start.COLD).size();
  }

  public double[] launchMs(Start start) {
    return trials(start).stream().mapToDouble(Trial::launchMs).toArray();
  }

  public Spread spreadMs(Start start) {
    return Spread.of(launchMs(start));
  }

  public double median(Start start, ToDoubleFunction<Trial> figure) {
    return Quantiles.median().compute(trials(start).stream().mapToDouble(figure).toArray());
  }

  /** Returns the planned trial whose time is the median, or the one below it. */
  public Trial typicalPlanned() {
    return trials(Start.PLANNED).stream()
        .sorted(Comparator.comparingDouble(Trial::launchMs))
        .toList()
        .get((rounds() - 1) / 2);
  }

  /** Returns the eviction that left the most behind. */
  public Residency worstEviction() {
    return trials.stream()
        .map(Trial::afterEviction)
        .filter(Objects::nonNull)
        .max(Comparator.comparingLong(Residency::plannedCachedBytes))
        .orElseThrow();
  }

  /** Returns what a start recovers, or empty if cold starts were no slower than warm ones. */
  public Optional<Recovery> recovery(Start start) {
    if (gapMs() <= 0) {
      return Optional.empty();
    }
    double[] gapsMs = resampledLeadsMs(Start.WARM);
    double[] shares = resampledLeadsMs(start);
    Arrays.setAll(shares, i -> gapsMs[i] > 0 ? shares[i] / gapsMs[i] : 0);
    return Optional.of(
        new Recovery(
            (spreadMs(Start.COLD).median() - spreadMs(start).median()) / gapMs(),
            Optional.of(intervalOf(shares))
                .filter(unused -> rounds() >= MIN_ROUNDS && intervalOf(gapsMs).low > 0)));
  }

  public List<Doubt> doubts() {
    List<Doubt> doubts = new ArrayList<>();
    if (!wasCold()) {
      doubts.add(Doubt.NOT_COLD);
    }
    double minGapMs = Math.max(MIN_GAP_MS, MIN_GAP_SHARE * spreadMs(Start.WARM).median());
    boolean tooFast = intervalOf(resampledLeadsMs(Start.WARM)).high < minGapMs;
    if (tooFast) {
      doubts.add(Doubt.TOO_FAST);
    }
    boolean narrow =
        recovery(Start.PLANNED)
            .flatMap(Recovery::interval)
            .filter(interval -> interval.high - interval.low <= MAX_INTERVAL_WIDTH)
            .isPresent();
    if (rounds() < MIN_ROUNDS) {
      doubts.add(Doubt.TOO_FEW_RUNS);
    } else if (!tooFast && (!narrow || gapMs() < minGapMs)) {
      doubts.add(Doubt.TOO_NOISY);
    }
    return doubts;
  }

  /** Returns how much longer the median cold start took than the median warm one. */
  public double gapMs() {
    return spreadMs(Start.COLD).median() - spreadMs(Start.WARM).median();
  }

  /** Where mincore will not say what left the cache, what had to be read again does. */
  private boolean wasCold() {
    Residency left = worstEviction();
    double readBytes = median(Start.COLD, trial -> (double) trial.storageBytes());
    return left.plannedCachedBytes() * 2 < left.plannedBytes()
        && (left.unprobedFiles() == 0 || readBytes * 2 > (double) left.plannedBytes());
  }

  /** Returns how far a start's median is below cold's, in resamples that are the same for all. */
  private double[] resampledLeadsMs(Start start) {
    double[] cold = launchMs(Start.COLD);
    double[] other = launchMs(start);
    SplittableRandom random = new SplittableRandom(1);
    double[] leadsMs = new double[RESAMPLES];
    for (int i = 0; i < RESAMPLES; i++) {
      int[] picked = random.ints(cold.length, 0, cold.length).toArray();
      leadsMs[i] = medianAt(cold, picked) - medianAt(other, picked);
    }
    return leadsMs;
  }

  private static Interval intervalOf(double[] resamples) {
    return new Interval(
        Quantiles.percentiles().index(5).compute(resamples),
        Quantiles.percentiles().index(95).compute(resamples));
  }

  private static double medianAt(double[] values, int[] picked) {
    return Quantiles.median().compute(Arrays.stream(picked).mapToDouble(i -> values[i]).toArray());
  }
}
