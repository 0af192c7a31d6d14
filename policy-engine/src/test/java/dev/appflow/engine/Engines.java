package dev.appflow.engine;

import dev.appflow.api.AppIds;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.kill.relaunch.RelaunchPredictor.Prediction;
import dev.appflow.proto.Event;
import dev.appflow.proto.LearnedState;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Engines that meet trouble, for the tests of checkpoints and logs. */
final class Engines {
  static final LearnedState NOTHING_LEARNED = LearnedState.newBuilder().setFormatVersion(1).build();

  /** By the launches that it is shown, it throws, knows nothing, is out of range or predicts. */
  static final RelaunchPredictor FICKLE =
      launches -> {
        int hash = launches.stream().map(AppIds::describe).toList().hashCode();
        return switch (Math.floorMod(hash, 7)) {
          case 0 -> throw new IllegalStateException("injected");
          case 1 -> Optional.empty();
          case 2 -> Optional.of(new Prediction(Double.NaN, 1));
          default ->
              Optional.of(
                  new Prediction(Math.floorMod(hash, 11) / 11.0, Math.floorMod(hash, 47) / 3.0));
        };
      };

  private Engines() {}

  static Consumer<Event> faultWhen(Predicate<Event> due) {
    return event -> {
      if (due.test(event)) {
        throw new IllegalStateException("injected at /data/secret");
      }
    };
  }
}
