package dev.appflow.engine;

import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.proto.DeathCause.DEATH_CAUSE_CRASH;
import static dev.appflow.proto.DeathCause.DEATH_CAUSE_EXIT;
import static dev.appflow.proto.DeathCause.DEATH_CAUSE_LOW_MEMORY;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_KEEPS_FAILING;
import static dev.appflow.proto.ReasonCode.REASON_CODE_PROFILE_STALE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.AppId;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.PackageChange;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.PreloadOutcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Failures that people have reported with prefetchers. */
class PreloadFieldCasesTest {
  private static final AppId GAME = id("game");

  private final Phone phone = new Phone();

  private void startAndDie(DeathCause cause) {
    phone.sample();
    phone.launch(GAME);
    phone.nowMs += 2000;
    phone.die(phone.run(GAME, 0, 3000), cause);
  }

  @Test
  void stopsPreloadingAndClearingRoomForAnAppThatDiesOnEveryStart() {
    phone.install(profile(GAME, 100, 300, 800));
    startAndDie(DEATH_CAUSE_LOW_MEMORY);
    startAndDie(DEATH_CAUSE_CRASH);
    phone.run(id("bystander"), 900, 2000);
    phone.snapshot();
    phone.log.clear();

    phone.sampleAfter(5000);
    phone.exhaust(100);
    phone.launch(GAME);

    assertThat(phone.because(REASON_CODE_LAUNCH_KEEPS_FAILING)).hasSize(1);
    assertThat(phone.all(Decision::hasPreload)).isEmpty();
    assertThat(phone.killed()).isEmpty();
  }

  @Test
  void oneLaunchThatSurvivesClearsTheRecord() {
    phone.install(profile(GAME, 100, 300, 800));
    startAndDie(DEATH_CAUSE_LOW_MEMORY);
    startAndDie(DEATH_CAUSE_LOW_MEMORY);
    phone.launch(GAME);
    phone.finish(GAME);
    assertThat(phone.engine.learnedState().getLaunchFailuresList()).hasSize(1);

    phone.sampleAfter(30_000);

    assertThat(phone.engine.learnedState().getLaunchFailuresList()).isEmpty();
  }

  @Test
  void anAppThatTheUserClosesHasNotFailed() {
    startAndDie(DEATH_CAUSE_EXIT);

    assertThat(phone.engine.learnedState().getLaunchFailuresList()).isEmpty();
  }

  private long preloadedAheadBytes() {
    return phone.preloads(PRELOAD_PHASE_BEFORE_LAUNCH).stream()
        .mapToLong(preload -> preload.getRanges().getTotalBytes())
        .sum();
  }

  @Test
  void keepsToTheBudgetBacksOffUnderRefaultsAndRecovers() {
    for (int i = 0; i < 20; i++) {
      phone.install(profile(id("app" + i), 160, 50, 0));
    }
    phone.memory.setFreeBytes(400 * MIB);
    phone.sample();
    assertThat(preloadedAheadBytes()).isEqualTo(90 * MIB);
    phone.log.clear();

    phone.thrash();
    assertThat(phone.all(Decision::hasRelease)).hasSize(9);
    assertThat(phone.engine.counters().getPreloadUnusedBytes()).isEqualTo(90 * MIB);

    phone.sampleAfter(1000);
    assertThat(preloadedAheadBytes()).isEqualTo(40 * MIB);

    phone.sampleAfter(60_000);
    long releasedSince = phone.all(Decision::hasRelease).size() - 9L;
    assertThat(preloadedAheadBytes() - releasedSince * 10 * MIB).isEqualTo(90 * MIB);
  }

  private void outcome(long loadedMib, long usedMib, int staleFiles) {
    phone.send(
        Event.newBuilder()
            .setPreloadOutcome(
                PreloadOutcome.newBuilder()
                    .setApp(GAME)
                    .setLoadedBytes(loadedMib * MIB)
                    .setUsedBytes(usedMib * MIB)
                    .setStaleFiles(staleFiles)));
  }

  private void assertLearnsAgain() {
    phone.log.clear();
    phone.sample();
    phone.launch(GAME);

    assertThat(phone.all(Decision::hasPreload)).isEmpty();
    assertThat(phone.all(d -> d.getRecordProfile().getFromScratch())).hasSize(1);
  }

  @Test
  void keepsAProfileOfWhichLittleIsStaleAndWhoseUseIsUnknown() {
    phone.install(profile(GAME, 0, 100, 0));
    var outcome =
        PreloadOutcome.newBuilder().setApp(GAME).setLoadedBytes(90 * MIB).setStaleFiles(3);

    phone.send(Event.newBuilder().setPreloadOutcome(outcome.setStaleBytes(10 * MIB)));
    assertThat(phone.engine.learnedState().getProfilesList()).hasSize(1);
    assertThat(phone.engine.counters().getPreloadUnusedBytes()).isZero();

    phone.send(Event.newBuilder().setPreloadOutcome(outcome.setStaleBytes(11 * MIB)));
    assertLearnsAgain();
  }

  @Test
  void measuresUnusedBytesAndDropsAProfileThatIsMostlyWrong() {
    phone.install(profile(GAME, 0, 100, 0));
    outcome(10, 0, 0); // A warm cache: little was loaded, so little was wasted.
    assertThat(phone.engine.learnedState().getProfilesList()).hasSize(1);

    outcome(100, 40, 0);

    assertThat(phone.engine.counters().getPreloadUsedBytes()).isEqualTo(40 * MIB);
    assertThat(phone.engine.counters().getPreloadUnusedBytes()).isEqualTo(70 * MIB);
    assertLearnsAgain();
  }

  @ParameterizedTest
  @EnumSource
  void dropsAProfileWhenItsPackageChangesAndLearnsItAgain(PackageChange change) {
    phone.install(profile(GAME, 100, 300, 0));
    phone.sample();

    phone.send(
        Event.newBuilder()
            .setPackageChanged(PackageChanged.newBuilder().setApp(GAME).setChange(change)));

    assertThat(phone.because(REASON_CODE_PROFILE_STALE)).anyMatch(Decision::hasRelease);
    assertLearnsAgain();
  }

  @Test
  void dropsAProfileThatNamesDeadFiles() {
    phone.install(profile(GAME, 100, 300, 0));

    outcome(300, 300, 1);

    assertLearnsAgain();
  }

  @Test
  void dropsAProfileOfAnotherVersionThoughTheUpdateWasMissed() {
    phone.install(profile(GAME, 100, 300, 0).toBuilder().setPackageVersion(1).build());

    phone.send(
        Event.newBuilder()
            .setLaunchStarted(LaunchStarted.newBuilder().setApp(GAME).setPackageVersion(2)));

    assertThat(phone.all(Decision::hasPreload)).isEmpty();
    assertThat(phone.all(d -> d.getRecordProfile().getFromScratch())).hasSize(1);
  }
}
