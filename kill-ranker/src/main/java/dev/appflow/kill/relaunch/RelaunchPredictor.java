package dev.appflow.kill.relaunch;

import static dev.appflow.kill.relaunch.RelaunchDistances.CLIP;
import static dev.appflow.kill.relaunch.RelaunchDistances.NON_RETURNING;

import dev.appflow.api.internal.Internal;
import dev.appflow.proto.AppId;
import dev.appflow.proto.PredictorAnswer;
import java.util.List;
import java.util.Optional;

/**
 * Says how soon the app that was just launched will be launched again. It is called on the thread
 * that drives the ranker or engine, which waits for it.
 */
@FunctionalInterface
public interface RelaunchPredictor {
  /** The most launches that a predictor is shown. */
  int CONTEXT = 32;

  /** Knows no app. */
  RelaunchPredictor NONE = recentLaunches -> Optional.empty();

  /**
   * Returns the prediction for the last of these launches, or nothing if its app is outside the
   * predictor's vocabulary.
   *
   * @param recentLaunches 1 to {@link #CONTEXT} launches, oldest first; valid only during the call
   */
  Optional<Prediction> predict(List<AppId> recentLaunches);

  /**
   * The two outputs of a model.
   *
   * @param nonReturnProbability 0 to 1
   * @param finiteDistance the relaunch distance if the app does return, 0 to 16
   */
  record Prediction(double nonReturnProbability, double finiteDistance) {
    /**
     * Returns the prediction for a network's two outputs, as {@code RelaunchModel} defines them.
     */
    @Internal
    public static Prediction ofLogits(double nonReturn, double distance) {
      return new Prediction(sigmoid(nonReturn), CLIP * sigmoid(distance));
    }

    /** Returns the prediction that a message holds, if it holds one. */
    @Internal
    public static Optional<Prediction> from(PredictorAnswer answer) {
      return answer.hasFiniteDistance()
          ? Optional.of(
              new Prediction(answer.getNonReturnProbability(), answer.getFiniteDistance()))
          : Optional.empty();
    }

    /** Returns it as a checkpoint or an event log holds it. */
    @Internal
    public PredictorAnswer toAnswer() {
      return PredictorAnswer.newBuilder()
          .setNonReturnProbability(nonReturnProbability)
          .setFiniteDistance(finiteDistance)
          .build();
    }

    /** Returns both outputs as one distance, from 0 to 17 (equation 10). */
    public double expectedDistance() {
      return (1 - nonReturnProbability) * finiteDistance + nonReturnProbability * NON_RETURNING;
    }

    /** False for NaN too. */
    boolean isInRange() {
      return nonReturnProbability >= 0
          && nonReturnProbability <= 1
          && finiteDistance >= 0
          && finiteDistance <= CLIP;
    }

    private static double sigmoid(double logit) {
      return 1 / (1 + StrictMath.exp(-logit));
    }
  }
}
