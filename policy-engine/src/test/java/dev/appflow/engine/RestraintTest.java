package dev.appflow.engine;

import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.proto.DeathCause.DEATH_CAUSE_EXIT;
import static dev.appflow.proto.DeathCause.DEATH_CAUSE_LOW_MEMORY;
import static dev.appflow.proto.ReasonCode.REASON_CODE_ROOM_FOR_LAUNCH_FILES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ProcessInfo;
import org.junit.jupiter.api.Test;

/** How much a launch or a shortage may cost, and how much the engine may hold. */
class RestraintTest {
  private static final AppId GAME = id("game");

  private final Phone phone = new Phone();

  private void cachedApps(int count, long mib) {
    for (int i = 0; i < count; i++) {
      phone.run(id("app" + i), 900, mib);
    }
    phone.snapshot();
  }

  @Test
  void aLaunchDoesNotPayForAReserveThatWasAlreadyShort() {
    phone.install(profile(id("calculator"), 5, 0, 20));
    phone.install(profile(GAME, 0, 50, 150));
    cachedApps(5, 200);
    phone
        .memory
        .setFreeBytes(330 * MIB)
        .setFileBytes(700 * MIB)
        .setAnonBytes(4000 * MIB)
        .setSwapFreeBytes(0);
    phone.sample();

    phone.launch(id("calculator"));
    assertThat(phone.killed()).isEmpty();

    phone.sampleAfter(1000);
    phone.launch(GAME);
    assertThat(phone.because(REASON_CODE_ROOM_FOR_LAUNCH_FILES)).hasSize(1);
  }

  @Test
  void aSideProcessThatIsRunningIsNoPartOfTheDemand() {
    phone.run(GAME, 500, 900).setProcessName("game:engine").setHasActivities(false);
    cachedApps(3, 500);
    phone.launch(GAME);
    phone.finish(GAME);
    ProcessInfo.Builder ui = phone.run(GAME, 0, 80);
    phone.snapshot();
    phone.die(ui, DEATH_CAUSE_EXIT);
    phone.nowMs += 5000;
    phone.exhaust(100);

    phone.launch(GAME);

    assertThat(phone.killed()).isEmpty();
  }

  @Test
  void theDemandIsThePeakAfterTheSplashScreen() {
    phone.launch(GAME);
    phone.finish(GAME);
    ProcessInfo.Builder game = phone.run(GAME, 0, 0);
    for (long mib : new long[] {80, 2000, 1500}) {
      game.setAnonBytes(mib * MIB);
      phone.snapshot();
      phone.nowMs += 3000;
    }

    assertThat(phone.engine.learnedState().getKillRanker().getApps(0).getRelaunchBytes())
        .isEqualTo(2000 * MIB);
  }

  @Test
  void twoLaunchesAtOnceDoNotShareOneVictim() {
    phone.install(profile(id("left"), 0, 0, 400));
    phone.install(profile(id("right"), 0, 0, 400));
    cachedApps(3, 450);
    phone.exhaust(0);

    phone.launch(id("left"));
    phone.launch(id("right"));

    assertThat(phone.killed()).hasSize(2);
  }

  @Test
  void aHelperThatRestartsDoesNotShieldItsApp() {
    phone.run(id("chat"), 900, 900).setProcessName("chat");
    ProcessInfo.Builder push = phone.run(id("chat"), 905, 20).setProcessName("chat:push");
    phone.snapshot();
    phone.die(push, DEATH_CAUSE_LOW_MEMORY);
    phone.run(id("chat"), 905, 20).setProcessName("chat:push");
    phone.snapshot();

    assertThat(phone.ranking().get(0).getTier()).isEqualTo(KillTier.KILL_TIER_IDLE);
    assertThat(phone.ranking().get(0).getFreedNowBytes()).isEqualTo(900 * MIB);

    for (int i = 0; i < 1000; i++) {
      phone.launch(id("other" + i % 2));
    }
    assertThat(phone.engine.learnedState().getKillRanker().getAppsList())
        .allMatch(app -> app.getRestartingProcessesCount() == 0);
  }

  @Test
  void aDipUnderTheWatermarkWithoutStallsKillsOnlyIfItLasts() {
    cachedApps(1, 500);
    phone
        .memory
        .setFreeBytes(199 * MIB)
        .setFileBytes(Phone.FILE_FLOOR - 10 * MIB)
        .setSwapFreeBytes(0);
    phone.sample();
    phone.sampleAfter(1999);
    assertThat(phone.killed()).isEmpty();

    phone.sampleAfter(1);
    assertThat(phone.killed()).hasSize(1);
  }

  @Test
  void theProcessLimitIsLeftToAndroidUnlessItIsGiven() {
    cachedApps(40, 50);

    assertThat(phone.killed()).isEmpty();
  }

  @Test
  void aThrashingCacheIsNoRoomForAStream() {
    phone.install(profile(GAME, 0, 600, 0));
    phone.memory.setFreeBytes(200 * MIB).setFileBytes(1500 * MIB).setSwapFreeBytes(0);
    phone.sample();
    phone.thrash();

    phone.launch(GAME);

    assertThat(phone.all(Decision::hasPreload)).isEmpty();
  }

  @Test
  void profilesAreBoundedByTheirRanges() {
    Phone small =
        new Phone(
            Config.newBuilder().setPreload(PreloadConfig.newBuilder().setMaxProfileRanges(100)));
    for (String name : new String[] {"a", "b", "c"}) {
      small.install(profile(id(name), 40, 0, 0));
    }
    assertThat(small.engine.learnedState().getProfilesList())
        .extracting(LaunchProfile::getApp)
        .containsExactly(id("b"), id("c"));

    small.install(profile(GAME, 500, 0, 0));
    assertThat(small.engine.learnedState().getProfilesList())
        .extracting(LaunchProfile::getRangesCount)
        .containsExactly(100);
  }
}
