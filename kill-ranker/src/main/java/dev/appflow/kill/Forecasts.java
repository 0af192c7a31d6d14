package dev.appflow.kill;

import static dev.appflow.kill.relaunch.RelaunchDistances.NON_RETURNING;

import dev.appflow.kill.forecast.ReturnForecast;
import dev.appflow.kill.relaunch.CalibratedRanker;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.KillRankerCheckpoint;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchStarted;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Where the ranker's probabilities come from: the default forecast, or for returns a predictor.
 *
 * <p>Both learn from every launch, so a predictor can be added or taken away at any restart.
 */
final class Forecasts {
  private final ReturnForecast forecast;
  private final CalibratedRanker distances;
  private final boolean hasPredictor;

  Forecasts(Config config, KillRankerState state, @Nullable RelaunchPredictor predictor) {
    forecast = new ReturnForecast(config, state.getForecast());
    hasPredictor = predictor != null;
    distances =
        new CalibratedRanker(
            config.getMaxTrackedApps(),
            state.getRelaunchDistances(),
            predictor == null ? RelaunchPredictor.NONE : predictor);
  }

  void launched(long nowMs, LaunchStarted launch) {
    forecast.launched(
        launch.getApp(),
        nowMs,
        launch.hasLocalTimeMs() ? OptionalLong.of(launch.getLocalTimeMs()) : OptionalLong.empty());
    distances.launched(launch.getApp());
  }

  void forget(AppId app) {
    forecast.forget(app);
    distances.forget(app);
  }

  double returnProbability(AppId app, int horizonLaunches) {
    if (!hasPredictor) {
      return forecast.returnProbability(app, horizonLaunches);
    }
    // A mean distance gives one chance exactly: that of a return within a horizon that is equally
    // likely to be any of 1 to 17 apps.
    return 1 - distances.agedScore(app) / NON_RETURNING;
  }

  double launchProbability(AppId app) {
    return forecast.launchProbability(app);
  }

  long predictorFaults() {
    return distances.predictorFaults();
  }

  void store(KillRankerState.Builder state) {
    state.setForecast(forecast.state()).setRelaunchDistances(distances.state());
  }

  void checkpoint(KillRankerCheckpoint.Builder saved) {
    forecast.checkpoint().ifPresent(saved::setForecastTimeMs);
    saved.setDistances(distances.checkpoint());
  }

  void restore(KillRankerCheckpoint saved) {
    if (saved.hasForecastTimeMs()) {
      forecast.restore(saved.getForecastTimeMs());
    }
    distances.restore(saved.getDistances());
  }
}
