package dev.appflow.examples;

import dev.appflow.api.AppIds;
import dev.appflow.api.Explanations;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.kill.relaunch.RelaunchPredictor.Prediction;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.util.List;
import java.util.Optional;

/** A vendor knows that nobody returns to the installer, and the kill order follows. */
public final class OwnPredictor {
  private OwnPredictor() {}

  public static void main(String[] args) {
    RelaunchPredictor predictor =
        launches -> {
          String name = launches.get(launches.size() - 1).getPackageName();
          double nonReturnProbability = name.equals("installer") ? 0.99 : 0.05;
          return Optional.of(new Prediction(nonReturnProbability, /* finiteDistance= */ 4));
        };
    Config config = Config.getDefaultInstance();
    // On a device, this is what learnedState() gave before the last shutdown.
    var learned = PolicyEngine.create(config).learnedState();
    var engine = PolicyEngine.create(config, learned, predictor);

    var running = ProcessSnapshot.newBuilder();
    List<String> names = List.of("chat", "installer", "mail", "news");
    List<Integer> scores = List.of(910, 900, 700, 0);
    for (int i = 0; i < names.size(); i++) {
      var app = AppIds.of(0, names.get(i));
      var at = Event.newBuilder().setTimeMs(600_000L * i);
      engine.onEvent(at.setLaunchStarted(LaunchStarted.newBuilder().setApp(app)).build());
      engine.onEvent(at.setLaunchFinished(LaunchFinished.newBuilder().setApp(app)).build());
      running.addProcesses(
          ProcessInfo.newBuilder()
              .setApp(app)
              .setPid(100 + i)
              .setOomScoreAdj(scores.get(i))
              .setAnonBytes(200 << 20));
    }
    var snapshot = Event.newBuilder().setTimeMs(2_400_000).setProcessSnapshot(running);
    for (var decision : engine.onEvent(snapshot.build()).getDecisionsList()) {
      for (var app : decision.getKillRanking().getAppsList()) {
        System.out.println(Explanations.ranked(app));
      }
    }
  }
}
