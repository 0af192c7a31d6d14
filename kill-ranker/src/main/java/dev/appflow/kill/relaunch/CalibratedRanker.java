package dev.appflow.kill.relaunch;

import static dev.appflow.kill.relaunch.Checks.range;
import static dev.appflow.kill.relaunch.RelaunchDistances.CLIP;
import static java.util.Objects.requireNonNull;

import dev.appflow.api.AppIds;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.kill.relaunch.RelaunchPredictor.Prediction;
import dev.appflow.proto.AppId;
import dev.appflow.proto.CalibratedRankerCheckpoint;
import dev.appflow.proto.CalibratedRankerState;
import dev.appflow.proto.CalibratedRankerState.Evidence;
import dev.appflow.proto.PredictorAnswer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Scores apps by how many other apps will be launched before each returns; the highest dies first.
 *
 * <p>A score starts at b(k), the distance to expect of any app that k others have passed, and moves
 * towards the predictor's distance as the app's launches add up. The predictor runs once per
 * launch; a score is a look-up. Not thread-safe.
 */
public final class CalibratedRanker {
  /** The launches at which a prediction and the fallback weigh the same. */
  private static final double EVIDENCE_SCALE = 10;

  private static final class Tracked {
    int launches;
    @Nullable Prediction prediction;
  }

  private final RelaunchPredictor predictor;

  /** Empty without a model. The learned curve is kept up either way, in case the model is lost. */
  private final double[] trainedCurve;

  private final FallbackCurve learnedCurve;
  private final DistinctAges ages;
  private final Map<AppId, Tracked> apps = new LinkedHashMap<>();
  private final List<AppId> recentLaunches = new ArrayList<>();
  private long predictorFaults;

  /**
   * Ranks by a model and its b(k); or, if it has a {@linkplain TrainedModel#problem problem}, by
   * the b(k) learned here.
   *
   * @param maxApps beyond this many, the least recently launched app is forgotten
   * @param state an earlier {@link #state}, or the default instance
   * @throws dev.appflow.api.InvalidMessageException if the state is invalid
   */
  public CalibratedRanker(int maxApps, CalibratedRankerState state, TrainedModel model) {
    this(maxApps, state, model.newPredictor(), model.message().getFallbackCurveList());
  }

  /** As above, with any predictor or {@link RelaunchPredictor#NONE}, and the b(k) learned here. */
  public CalibratedRanker(int maxApps, CalibratedRankerState state, RelaunchPredictor predictor) {
    this(maxApps, state, predictor, List.of());
  }

  private CalibratedRanker(
      int maxApps, CalibratedRankerState state, RelaunchPredictor predictor, List<Double> curve) {
    range("maxApps", maxApps, 1, Integer.MAX_VALUE);
    Validation.checkCalibratedRankerState(state);
    this.predictor = predictor;
    trainedCurve = curve.stream().mapToDouble(Double::doubleValue).toArray();
    learnedCurve = new FallbackCurve(state.getReturnsByDistanceList());
    ages = new DistinctAges(maxApps);
    for (Evidence evidence : state.getAppsList()) {
      makeNewest(evidence.getApp()).launches = evidence.getLaunches();
    }
  }

  /** Takes note of a launch. As in training, launches of one app in a row count once. */
  public void launched(AppId app) {
    int age = ages.of(app);
    if (age == 0 && !recentLaunches.isEmpty()) {
      return;
    }
    // An age of 0 is the same app again after a restart, which is no return.
    if (age > 0 && age != DistinctAges.UNKNOWN) {
      learnedCurve.countReturn(age);
    }
    if (recentLaunches.size() == RelaunchPredictor.CONTEXT) {
      recentLaunches.remove(0);
    }
    recentLaunches.add(app);
    Tracked tracked = makeNewest(app);
    if (tracked.launches < Integer.MAX_VALUE) {
      tracked.launches++;
    }
    tracked.prediction = predict();
  }

  /** Drops all that names this app, as when it is uninstalled. */
  public void forget(AppId app) {
    ages.forget(app);
    apps.remove(app);
    recentLaunches.removeIf(app::equals);
  }

  /** Returns the calibrated distance, from 0 to 17 (equation 16). An unknown app scores 16. */
  public double score(AppId app) {
    double fallback = fallback(app);
    Tracked tracked = apps.get(app);
    if (tracked == null || tracked.prediction == null) {
      return fallback;
    }
    double trust = tracked.launches / (tracked.launches + EVIDENCE_SCALE);
    return fallback + trust * (tracked.prediction.expectedDistance() - fallback);
  }

  /**
   * Returns the calibrated distance, but at least the number of apps that have already passed this
   * one. The paper's prediction never ages, so an app that was due back soon and is then given up
   * would be kept for ever.
   */
  public double agedScore(AppId app) {
    return Math.max(score(app), Math.min(ages.of(app), CLIP));
  }

  /** Returns the predicted distance however little evidence it has, or b(k) if there is none. */
  public double rawScore(AppId app) {
    Tracked tracked = apps.get(app);
    return tracked == null || tracked.prediction == null
        ? fallback(app)
        : tracked.prediction.expectedDistance();
  }

  /** Orders by falling score. Scores tie where b(k) is flat, and then the least recent is first. */
  public Comparator<AppId> victimsFirst() {
    return Comparator.comparingDouble(this::score)
        .thenComparingInt(ages::of)
        .reversed()
        .thenComparing(AppIds.ORDER);
  }

  /** Returns how often the predictor threw or was out of range, so that b(k) was used. */
  public long predictorFaults() {
    return predictorFaults;
  }

  /** Returns what to store. Predictions are left out: each app's next launch makes a new one. */
  public CalibratedRankerState state() {
    CalibratedRankerState.Builder state =
        CalibratedRankerState.newBuilder().addAllReturnsByDistance(learnedCurve.counts());
    for (AppId app : ages.oldestFirst()) {
      int launches = requireNonNull(apps.get(app)).launches;
      state.addApps(Evidence.newBuilder().setApp(app).setLaunches(launches));
    }
    return state.build();
  }

  /** Returns all that {@link #state} leaves out, for an engine's checkpoint. */
  @Internal
  public CalibratedRankerCheckpoint checkpoint() {
    CalibratedRankerCheckpoint.Builder saved =
        CalibratedRankerCheckpoint.newBuilder()
            .addAllRecentLaunches(recentLaunches)
            .setPredictorFaults(predictorFaults);
    for (AppId app : ages.oldestFirst()) {
      Prediction prediction = requireNonNull(apps.get(app)).prediction;
      saved.addPredictions(
          prediction == null ? PredictorAnswer.getDefaultInstance() : prediction.toAnswer());
    }
    return saved.build();
  }

  /** Makes a new instance, created from the state, go on from a valid {@link #checkpoint}. */
  @Internal
  public void restore(CalibratedRankerCheckpoint saved) {
    Iterator<PredictorAnswer> answers = saved.getPredictionsList().iterator();
    for (AppId app : ages.oldestFirst()) {
      requireNonNull(apps.get(app)).prediction = Prediction.from(answers.next()).orElse(null);
    }
    recentLaunches.addAll(saved.getRecentLaunchesList());
    predictorFaults = saved.getPredictorFaults();
  }

  private double fallback(AppId app) {
    int age = ages.of(app);
    return trainedCurve.length == 0 ? learnedCurve.at(age) : trainedCurve[Math.min(age, CLIP)];
  }

  private Tracked makeNewest(AppId app) {
    AppId dropped = ages.launched(app);
    if (dropped != null) {
      apps.remove(dropped);
    }
    return apps.computeIfAbsent(app, unused -> new Tracked());
  }

  private @Nullable Prediction predict() {
    try {
      Optional<Prediction> answer = predictor.predict(Collections.unmodifiableList(recentLaunches));
      if (answer.isEmpty() || answer.get().isInRange()) {
        return answer.orElse(null);
      }
    } catch (Throwable e) {
      // A vendor's predictor, or the native library behind it, must not take the caller down.
    }
    predictorFaults++;
    return null;
  }
}
