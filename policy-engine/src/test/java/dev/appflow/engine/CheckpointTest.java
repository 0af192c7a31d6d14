package dev.appflow.engine;

import static dev.appflow.engine.DeepComparison.assertSameState;
import static dev.appflow.engine.Engines.FICKLE;
import static dev.appflow.engine.Engines.NOTHING_LEARNED;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.engine.RandomEvents.CONFIG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.Booted;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Config;
import dev.appflow.proto.CoordinatorCheckpoint;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchWatchCheckpoint;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.WarmSetCheckpoint;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class CheckpointTest {
  @Property(seed = "11", tries = 2, shrinking = ShrinkingMode.OFF)
  void restoringAtEveryEventChangesNothing(@ForAll long seed) throws IOException {
    PolicyEngine engine = restoreAtEveryEvent(RandomEvents.of(seed, 1000), null, unused -> {});

    assertThat(engine.counters().getPlansSolved()).isPositive();
    assertThat(engine.counters().getFaults()).isZero();
  }

  @Test
  void soItIsWithAPredictor() throws IOException {
    PolicyEngine engine = restoreAtEveryEvent(RandomEvents.of(1, 800), FICKLE, unused -> {});

    assertThat(engine.counters().getPredictorFaults()).isPositive();
  }

  @Test
  void soItIsThroughFaultsUntilTheEngineGivesUp() throws IOException {
    PolicyEngine engine =
        restoreAtEveryEvent(
            RandomEvents.of(2, 1000), null, Engines.faultWhen(e -> e.getTimeMs() % 100 == 0));

    assertThat(engine.counters().getFaults()).isEqualTo(5);
  }

  @Test
  void soItIsAfterADemandThatNoKillCovers() {
    Phone phone = new Phone();
    phone.install(profile(id("game"), 0, 0, 8000));
    phone.sample();
    phone.launch(id("game"));

    assertThat(phone.because(ReasonCode.REASON_CODE_DEMAND_NOT_COVERED)).hasSize(1);
    assertSameState(phone.engine, PolicyEngine.restore(phone.engine.checkpoint()));
  }

  /** Each twin comes from the one before, so whatever a restore loses stays lost. */
  private static PolicyEngine restoreAtEveryEvent(
      List<Event> events, RelaunchPredictor predictor, Consumer<Event> faults) throws IOException {
    PolicyEngine engine = new PolicyEngine(CONFIG, NOTHING_LEARNED, predictor, faults);
    PolicyEngine twin = new PolicyEngine(CONFIG, NOTHING_LEARNED, predictor, faults);
    for (Event event : events) {
      twin =
          PolicyEngine.restore(
              Checkpoint.parseFrom(twin.checkpoint().toByteArray()), predictor, faults);
      assertSameState(engine, twin);
      assertThat(twin.onEvent(event)).isEqualTo(engine.onEvent(event));
    }
    return engine;
  }

  @Test
  void theComparisonFindsStateThatWasLeftOut() {
    PolicyEngine engine = warmEngine();
    Checkpoint whole = engine.checkpoint();
    PolicyEngine twin =
        PolicyEngine.restore(
            whole.toBuilder()
                .setCoordinator(whole.getCoordinator().toBuilder().clearMonitor())
                .build());

    assertThatThrownBy(() -> assertSameState(engine, twin)).hasMessageContaining("CounterRate.");
  }

  @Test
  void profilesAreSharedAndStoredOnce() {
    LaunchProfile profile = profile(id("mail"), 5000, 0, 0);
    Phone phone =
        new Phone(
            PolicyEngine.create(
                Config.getDefaultInstance(),
                NOTHING_LEARNED.toBuilder().addProfiles(profile).build()));
    phone.send(Event.newBuilder().setBooted(Booted.newBuilder()));
    phone.sample();

    Checkpoint saved = phone.engine.checkpoint();

    assertThat(saved.getCoordinator().getWarmSet().getHeldList()).hasSize(1);
    assertThat(saved.getLearned().getProfiles(0)).isSameAs(profile);
    assertThat(saved.getSerializedSize() - profile.getSerializedSize()).isLessThan(10_000);
  }

  @Test
  void aBadCheckpointIsRefusedByTheNameOfItsField() {
    Checkpoint good = warmEngine().checkpoint();
    CoordinatorCheckpoint parts = good.getCoordinator();
    WarmSetCheckpoint warm = parts.getWarmSet();

    assertRefused(good.toBuilder().setFormatVersion(2), "format_version is 2");
    assertRefused(
        good.toBuilder().setConfig(Config.newBuilder().setMaxTrackedApps(0)),
        "config.max_tracked_apps is 0");
    assertRefused(good.toBuilder().clearCoordinator(), "coordinator is not set");
    assertRefused(good.toBuilder().setUsesPredictor(true), "restore it with a predictor");
    assertRefused(
        good.toBuilder().setLearned(good.getLearned().toBuilder().clearProfiles()),
        "u0/mail, which has no profile");
    assertRefused(
        good.toBuilder()
            .setCoordinator(
                parts.toBuilder()
                    .setRanker(
                        parts.getRanker().toBuilder()
                            .setLaunches(LaunchWatchCheckpoint.newBuilder().setUnsettledIndex(3)))),
        "coordinator.ranker.launches.unsettled_index is 3");
    assertRefused(
        good.toBuilder()
            .setCoordinator(
                parts.toBuilder()
                    .setWarmSet(
                        warm.toBuilder()
                            .setHeld(0, warm.getHeld(0).toBuilder().setCutoffBytes(5)))),
        "cutoff of 5 for u0/mail");
  }

  private static void assertRefused(Checkpoint.Builder checkpoint, String message) {
    assertThatThrownBy(() -> PolicyEngine.restore(checkpoint.build()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  private static PolicyEngine warmEngine() {
    Phone phone = new Phone();
    phone.install(profile(id("mail"), 100, 0, 0));
    phone.sample();
    return phone.engine;
  }
}
