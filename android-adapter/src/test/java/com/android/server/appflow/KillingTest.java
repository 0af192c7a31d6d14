package com.android.server.appflow;

import static android.app.ApplicationExitInfo.REASON_OTHER;
import static android.app.ApplicationExitInfo.REASON_USER_REQUESTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import android.content.Intent;
import android.content.pm.ServiceInfo;
import dev.appflow.proto.Decision;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KillingTest extends PhoneFixture {
  @Test
  void lmkdTakesTheLargestIdleAppFirstAndStocksOrderReturnsWithTheFlag() {
    phone.boot();
    useFiveApps();
    assertThat(apps.killOrder()).containsExactly("game", "maps", "notes");

    phone.setFlag("kill_order", "false");

    assertThat(apps.killOrder()).containsExactly("notes", "maps", "game");
    assertThat(phone.am.hasStockScores()).isTrue();
  }

  @Test
  void theCachedProcessOfAnAppThatPlaysGoesLast() {
    phone.boot();
    useFiveApps();

    int player = phone.am.start(apps.uid("game"), "game", "game:music", /* withActivity= */ false);
    phone.anonMibByPid.put(player, 20L);
    phone.am.startForegroundService(player, ServiceInfo.FOREGROUND_SERVICE_TYPE_MEDIA_PLAYBACK);
    phone.am.update(player);
    phone.advance(2000);

    assertThat(apps.killOrder()).containsExactly("maps", "notes", "game");
    assertThat(phone.dump()).contains("u0/game (playing or navigating");
  }

  @Test
  void atTheProcessLimitTheAppThatKeepsComingBackOutlivesNewerOnes() {
    assertThat(firstKilledAtTheLimit("true")).isEqualTo("once1");
    assertThat(phone.counter("kills")).isPositive();
    assertThat(PulledLog.from(phone).story()).contains("policy death of u0/once1");
  }

  @Test
  void withoutThatAndroidsLimitTakesItForItsAge() {
    assertThat(firstKilledAtTheLimit("false")).isEqualTo("favourite");
    assertThat(phone.counter("kills")).isZero();
  }

  @Test
  void whileAndroidSuspendsItsLimitSoDoesTheService() {
    phone.am.setCachedProcessLimit(4);
    phone.am.noteUnlock();
    phone.boot();
    useFiveApps();
    assertThat(apps.killed()).isEmpty();

    phone.advance(600_000);
    apps.reopen("chat");
    assertThat(phone.dump()).contains("cached activity limit: 2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void memoryThatStaysExhaustedCostsTheFirstVictim(boolean allowed) {
    phone.setFlag("kill_under_pressure", Boolean.toString(allowed));
    phone.write("proc/zoneinfo", "Node 0, zone Normal\n  pages free 1\n        high 51200\n");
    phone.boot();
    useFiveApps();
    phone.advance(400_000);
    phone.setMemory(50, 400);

    for (int i = 0; i < 3; i++) {
      phone.broadcast(new Intent(Intent.ACTION_SCREEN_ON));
      phone.advance(1000);
    }

    assertThat(apps.killed()).isEqualTo(allowed ? List.of("game") : List.of());
  }

  @Test
  void nothingIsKilledAtATapUnlessThatIsAskedFor() {
    prepareHeavyLaunch();
    apps.intent(100, "heavy");
    phone.settle();
    assertThat(apps.killed()).isEmpty();
  }

  @Test
  void ifItIsRoomIsMadeBeforeTheFork() {
    phone.setFlag("kill_ahead_of_launch", "true");
    prepareHeavyLaunch();
    apps.intent(100, "heavy");
    phone.settle();
    assertThat(apps.killed()).containsExactly("game");
  }

  @Test
  void aVictimThatIsNoLongerCachedIsSpared() {
    phone.setFlag("kill_ahead_of_launch", "true");
    prepareHeavyLaunch();
    phone.am.startForegroundService(apps.pid("game"), 0);
    phone.am.update(apps.pid("game"));

    assertKillIsRefused();
  }

  @Test
  void soIsOneThatTheWindowManagerIsBringingToTheFront() {
    phone.setFlag("kill_ahead_of_launch", "true");
    prepareHeavyLaunch();
    when(phone.am.internal.isPendingTopUid(apps.uid("game"))).thenReturn(true);

    assertKillIsRefused();
  }

  @Test
  void shadowModeDecidesAllAndDoesNothing() {
    phone.setFlag("shadow", "true");
    phone.setFlag("kill_ahead_of_launch", "true");
    prepareHeavyLaunch();
    apps.intent(100, "heavy");

    assertThat(PulledLog.from(phone).decisions(Decision::hasKill)).hasSize(1);
    assertThat(phone.dump()).contains("AppFlow: shadow").containsSubsequence("u0/game", "u0/notes");
    assertThat(apps.killed()).isEmpty();
    assertThat(phone.am.hasStockScores()).isTrue();
    assertThat(phone.counter("score_updates")).isZero();
  }

  private void assertKillIsRefused() {
    apps.intent(100, "heavy");
    assertThat(phone.counter("kills_refused")).isOne();
    assertThat(apps.killed()).isEmpty();
  }

  /** The heavy app is known to take 1200 MiB, and 200 can be had. */
  private void prepareHeavyLaunch() {
    phone.boot();
    apps.open("heavy", 1200);
    useFiveApps();
    apps.end("heavy", REASON_USER_REQUESTED);
    phone.advance(400_000);
    phone.setMemory(200, 512);
  }

  private String firstKilledAtTheLimit(String chooseVictim) {
    phone.setFlag("kill_at_process_limit", chooseVictim);
    phone.boot();
    apps.open("favourite", 100);
    apps.open("other", 100);
    for (int i = 0; i < 10; i++) {
      apps.reopen("favourite");
      apps.reopen("other");
    }
    // The service must notice the change by itself. Three processes with activities may be cached.
    phone.am.setCachedProcessLimit(6);
    for (int i = 1; apps.killed().isEmpty(); i++) {
      apps.open("once" + i, 100);
      apps.reopen("other");
      phone.advance(400_000);
    }
    String victim = apps.killed().get(0);
    apps.end(victim, REASON_OTHER);
    return victim;
  }
}
