package dev.appflow.engine;

import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.AppId;
import dev.appflow.proto.PredictorAnswer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Passes calls on to a predictor, and keeps its answers during one event for the log. */
final class PredictorTap implements RelaunchPredictor {
  /** The ranker treats a predictor that throws as it does one that is out of range. */
  private static final PredictorAnswer THREW = new Prediction(-1, -1).toAnswer();

  private final RelaunchPredictor predictor;
  private final List<PredictorAnswer> answers = new ArrayList<>();

  PredictorTap(RelaunchPredictor predictor) {
    this.predictor = predictor;
  }

  @Override
  public Optional<Prediction> predict(List<AppId> recentLaunches) {
    PredictorAnswer answer = THREW;
    try {
      Optional<Prediction> prediction = predictor.predict(recentLaunches);
      answer = prediction.map(Prediction::toAnswer).orElse(PredictorAnswer.getDefaultInstance());
      return prediction;
    } finally {
      answers.add(answer);
    }
  }

  void startEvent() {
    answers.clear();
  }

  List<PredictorAnswer> answers() {
    return List.copyOf(answers);
  }
}
