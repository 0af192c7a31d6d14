package dev.appflow.engine;

import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LIKELY_FIRST_APP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Booted;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A vehicle at ignition, whose driver mostly uses maps, often music, and seldom a game. */
class BootTest {
  private Phone car;

  @BeforeEach
  void driveAndSwitchOff() {
    Phone before = new Phone();
    before.install(profile(id("game"), 4, 250, 0));
    before.install(profile(id("music"), 4, 100, 0));
    before.install(profile(id("maps"), 4, 300, 0));
    List<String> trip = List.of("maps", "music", "maps", "phone", "maps", "music", "radio");
    for (int i = 0; i < 70; i++) {
      String app = i == 3 ? "game" : trip.get(i % trip.size());
      before.nowMs += 600_000;
      before.launch(id(app));
      before.finish(id(app));
    }
    car = new Phone(PolicyEngine.create(Config.getDefaultInstance(), before.engine.learnedState()));
  }

  @Test
  void theLikeliestAppsThatFitAreLoadedWholeAndStreamNothing() {
    boot();
    assertThat(loadedWhole()).containsExactly("maps", "music");
    assertThat(car.because(REASON_CODE_LIKELY_FIRST_APP).get(0).getPreload().getRanges())
        .matches(ranges -> ranges.getTotalBytes() == 300 * MIB + 4 * 65536);

    car.launch(id("maps"));
    car.finish(id("maps"));
    car.sampleAfter(10_000);

    assertThat(car.preloads(PRELOAD_PHASE_DURING_LAUNCH)).isEmpty();
    assertThat(loadedWhole()).as("its share is not given to the game").hasSize(2);
  }

  @Test
  void onlyHalfOfTheFreeMemoryIsSpent() {
    car.memory.setFreeBytes((200 + 500) * MIB);
    boot();
    assertThat(loadedWhole()).containsExactly("music");
  }

  @Test
  void nothingIsLoadedWholeWithoutABoot() {
    car.sample();
    assertThat(loadedWhole()).isEmpty();
  }

  @Test
  void theOrdinaryPlanReturnsAfterTheWindow() {
    boot();
    car.log.clear();
    car.sampleAfter(120_000);

    assertThat(car.all(Decision::hasPreload))
        .hasSize(2)
        .allMatch(d -> d.getPreload().getRanges().getTotalBytes() == 4 * 65536);
  }

  @Test
  void pressureEndsItForGood() {
    boot();
    car.memory.setFreeBytes(300 * MIB);
    car.thrash();
    assertThat(car.all(Decision::hasRelease)).hasSize(3);

    car.log.clear();
    car.memory.setFreeBytes(1500 * MIB);
    for (int i = 0; i < 20; i++) {
      car.sampleAfter(1000);
    }
    assertThat(car.all(Decision::hasPreload)).isNotEmpty();
    assertThat(loadedWhole()).isEmpty();
  }

  private void boot() {
    car.send(Event.newBuilder().setBooted(Booted.getDefaultInstance()));
    car.sample();
  }

  private List<String> loadedWhole() {
    return car.because(REASON_CODE_LIKELY_FIRST_APP).stream()
        .map(decision -> decision.getPreload().getApp().getPackageName())
        .toList();
  }
}
