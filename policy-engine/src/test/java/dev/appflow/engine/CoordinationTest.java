package dev.appflow.engine;

import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.proto.Decision.ActionCase.CANCEL_PRELOAD;
import static dev.appflow.proto.Decision.ActionCase.KILL;
import static dev.appflow.proto.Decision.ActionCase.PRELOAD;
import static dev.appflow.proto.Decision.ActionCase.PROTECT;
import static dev.appflow.proto.Decision.ActionCase.RELEASE;
import static dev.appflow.proto.Decision.ActionCase.SET_RECLAIM_MODE;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
import static dev.appflow.proto.PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_CANCELLED;
import static dev.appflow.proto.ReasonCode.REASON_CODE_LAUNCH_TIMED_OUT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_NO_ROOM_TO_PRELOAD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.Platform;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.ReasonCode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CoordinationTest {
  private static final AppId GAME = id("game");

  private final Phone phone = new Phone();

  @Test
  void aHeavyLaunchMakesRoomThenArmsReclaimThenProtectsThenReads() {
    phone.install(profile(GAME, 160, 400, 700));
    phone.run(id("idle"), 900, 900);
    phone.snapshot();
    phone.memory.setFreeBytes(300 * MIB).setFileBytes(800 * MIB).setSwapFreeBytes(300 * MIB);
    phone.sample();

    phone.launch(GAME);

    assertThat(phone.last.getDecisionsList())
        .extracting(Decision::getActionCase)
        .containsExactly(RELEASE, KILL, SET_RECLAIM_MODE, PROTECT, PRELOAD);
    assertThat(phone.last.getDecisions(4).getPreload().getRanges())
        .isEqualTo(phone.last.getDecisions(3).getProtect().getRanges())
        .extracting(RangeList::getTotalBytes)
        .isEqualTo(400 * MIB);
    assertThat(phone.last.getWakeAfterMs()).isEqualTo(100);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "REASON_CODE_LAUNCH_FINISHED",
        "REASON_CODE_LAUNCH_CANCELLED",
        "REASON_CODE_LAUNCH_TIMED_OUT"
      })
  void protectionEndsWithTheLaunch(ReasonCode how) {
    phone.install(profile(GAME, 0, 400, 0));
    phone.sample();
    phone.launch(GAME);
    phone.sampleAfter(9999);
    assertThat(phone.all(Decision::hasRelease)).isEmpty();

    if (how == REASON_CODE_LAUNCH_TIMED_OUT) {
      phone.sampleAfter(phone.last.getWakeAfterMs());
    } else {
      phone.send(
          Event.newBuilder()
              .setLaunchFinished(
                  LaunchFinished.newBuilder()
                      .setApp(GAME)
                      .setCancelled(how == REASON_CODE_LAUNCH_CANCELLED)));
    }

    assertThat(phone.because(how))
        .extracting(Decision::getActionCase)
        .containsExactly(CANCEL_PRELOAD, RELEASE);
  }

  @Test
  void beforeLaunchPagesAreTouchedEveryTenSecondsUntilTheAppStarts() {
    phone.install(profile(GAME, 160, 400, 0));
    phone.sample();
    for (int i = 0; i < 3; i++) {
      assertThat(phone.last.getWakeAfterMs()).isEqualTo(10_000);
      phone.sampleAfter(10_000);
    }
    phone.launch(GAME);
    phone.finish(GAME);
    phone.sampleAfter(10_000);

    assertThat(phone.all(Decision::hasTouch)).hasSize(3);
    assertThat(phone.engine.counters().getPreloadUsedBytes()).isEqualTo(10 * MIB);
  }

  @Test
  void preloadingChangesNoKill() {
    List<String> without =
        victimsOfALaunch(
            new Phone(
                Config.newBuilder().setPreload(PreloadConfig.newBuilder().setEnabled(false))));

    assertThat(victimsOfALaunch(phone)).isEqualTo(without).isNotEmpty();
    assertThat(phone.preloads(PRELOAD_PHASE_BEFORE_LAUNCH)).hasSize(1);
    assertThat(phone.preloads(PRELOAD_PHASE_DURING_LAUNCH)).hasSize(1);
  }

  private static List<String> victimsOfALaunch(Phone phone) {
    phone.install(profile(GAME, 0, 400, 300));
    phone.install(profile(id("mail"), 1400, 0, 0));
    for (int i = 0; i < 6; i++) {
      phone.run(id("app" + i), 900, 50 + 100 * i);
    }
    phone.snapshot();
    phone.memory.setFreeBytes(450 * MIB).setFileBytes(Phone.FILE_FLOOR).setSwapFreeBytes(201 * MIB);
    phone.sample();
    // What was loaded ahead has moved from free memory to the file cache.
    for (Preload preload : phone.preloads(PRELOAD_PHASE_BEFORE_LAUNCH)) {
      long bytes = preload.getRanges().getTotalBytes();
      phone.memory.setFreeBytes(450 * MIB - bytes).setFileBytes(Phone.FILE_FLOOR + bytes);
    }
    phone.sample();
    phone.launch(GAME);
    return phone.killed();
  }

  @Test
  void manyAppsDoNotDieForSpeedAloneAndTheStreamIsCutInstead() {
    phone.install(profile(GAME, 0, 1500, 100));
    for (int i = 0; i < 10; i++) {
      phone.run(id("app" + i), 900, 200);
    }
    phone.snapshot();
    phone.exhaust(300);

    phone.launch(GAME);

    assertThat(phone.killed()).isEmpty();
    assertThat(phone.because(REASON_CODE_NO_ROOM_TO_PRELOAD)).hasSize(1);
    assertThat(phone.preloads(PRELOAD_PHASE_DURING_LAUNCH).get(0).getRanges().getTotalBytes())
        .isEqualTo(300 * MIB);
  }

  @Test
  void nothingIsKilledOnAnOldSample() {
    phone.install(profile(GAME, 0, 0, 300));
    phone.run(id("idle"), 900, 900);
    phone.snapshot();
    phone.exhaust(0);
    phone.nowMs += 10_000;

    phone.launch(GAME);

    assertThat(phone.killed()).isEmpty();
  }

  @Test
  void aHotLaunchLoadsNothing() {
    phone.install(profile(GAME, 160, 400, 700));
    phone.run(GAME, 900, 700);
    phone.snapshot();
    phone.sample();

    phone.launch(GAME);

    assertThat(phone.all(Decision::hasPreload)).isEmpty();
  }

  @Test
  void solvesAgainOnlyWhenAnInputChangesAsWhenAnAppDies() {
    phone.install(profile(id("mail"), 160, 0, 0));
    phone.install(profile(GAME, 160, 400, 700));
    ProcessInfo.Builder game = phone.run(GAME, 900, 700);
    for (int i = 0; i < 20; i++) {
      phone.snapshot();
      phone.sampleAfter(5000);
    }
    assertThat(phone.engine.counters().getPlansSolved()).isEqualTo(1);

    phone.die(game, DeathCause.DEATH_CAUSE_LOW_MEMORY);
    phone.sampleAfter(phone.last.getWakeAfterMs());

    assertThat(phone.engine.counters().getPlansSolved()).isEqualTo(2);
    assertThat(phone.preloads(PRELOAD_PHASE_BEFORE_LAUNCH))
        .extracting(Preload::getApp)
        .containsExactly(id("mail"), GAME);
  }

  @Test
  void afterARebootTheBudgetGoesToTheLikelierApp() {
    phone.install(profile(id("maps"), 1000, 0, 0));
    phone.install(profile(id("radio"), 1000, 0, 0));
    for (String name : List.of("radio", "maps", "radio", "x", "radio")) {
      phone.launch(id(name));
      phone.finish(id(name));
    }
    Phone rebooted =
        new Phone(PolicyEngine.create(Config.getDefaultInstance(), phone.engine.learnedState()));

    rebooted.sample();

    assertThat(rebooted.preloads(PRELOAD_PHASE_BEFORE_LAUNCH))
        .extracting(Preload::getApp)
        .containsExactly(id("radio"));
  }

  @Test
  void atTheProcessLimitTheLeastLikelyAppGoesNotTheOldest() {
    Phone small =
        new Phone(Config.newBuilder().setPlatform(Platform.newBuilder().setCachedActivityLimit(2)));
    for (String name : List.of("chat", "x", "chat", "x", "chat", "once", "back", "front")) {
      small.launch(id(name));
      small.finish(id(name));
    }
    small.run(id("chat"), 910, 900);
    small.run(id("empty"), 905, 50).setHasActivities(false);
    small.run(id("once"), 900, 5);
    small.run(id("front"), 0, 100);
    small.snapshot();
    assertThat(small.killed()).isEmpty();

    small.run(id("back"), 700, 100);
    small.snapshot();
    small.snapshot();
    assertThat(small.killed()).containsExactly("once");
  }

  @Test
  void protectionLeavesRoomForTheAppsAnonymousMemoryAndTakesTheStreamsEnd() {
    phone.install(profile(GAME, 0, 1500, 700));
    phone.exhaust(1000);

    phone.launch(GAME);

    RangeList kept = phone.all(Decision::hasProtect).get(0).getProtect().getRanges();
    RangeList stream = phone.all(Decision::hasPreload).get(0).getPreload().getRanges();
    assertThat(kept.getTotalBytes()).isEqualTo(300 * MIB);
    assertThat(stream.getTotalBytes()).isEqualTo(1000 * MIB);
    assertThat(kept.getRanges(0).getOffsetBytes()).isEqualTo(700 * MIB);
  }
}
