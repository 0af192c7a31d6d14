package com.android.server.appflow;

import static org.assertj.core.api.Assertions.assertThat;

import android.content.Intent;
import dev.appflow.android.aosp.Outside;
import dev.appflow.android.jni.HostCalls;
import dev.appflow.kernel.sys.SystemCalls;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** When the service looks, and when it sleeps. */
class RestTest extends PhoneFixture {
  @Test
  void itSamplesFastInALaunchSlowlyAfterAndNotAtAllWithTheScreenOff() {
    SystemCalls calls = HostCalls.load();
    phone.calls = () -> calls;
    phone.boot();
    apps.intent(100, HostedPhone.HOME);
    assertThat(samplesInSteps(10, 100)).isEqualTo(10);

    phone.launchObserver.onIntentFailed(100);
    phone.advance(10_000);
    assertThat(samplesInSteps(60, 1000)).isBetween(1L, 6L);

    phone.broadcast(new Intent(Intent.ACTION_SCREEN_OFF));
    long snapshots = phone.counter("snapshots");
    assertThat(samplesInSteps(60, 60_000)).isZero();
    assertThat(phone.counter("snapshots")).isEqualTo(snapshots);
  }

  @Test
  void inTheDarkAChangeWaitsAMinuteOrForTheScreenAndTheRankingStands() {
    phone.boot();
    useFiveApps();
    phone.broadcast(new Intent(Intent.ACTION_SCREEN_OFF));
    long snapshots = phone.counter("snapshots");

    phone.am.update(phone.am.start("job", /* withActivity= */ false));
    phone.advance(30_000);
    phone.am.updateAll();
    assertThat(phone.counter("snapshots")).isEqualTo(snapshots);
    assertThat(phone.counter("stale_rankings")).isZero();

    phone.broadcast(new Intent(Intent.ACTION_SCREEN_ON));
    assertThat(phone.counter("snapshots")).isEqualTo(snapshots + 1);
  }

  /** No dumpsys here, which would wake it. The timeout only ends a test that has failed. */
  @Test
  @Timeout(120)
  void itsThreadParksAndIsWokenByTheHookAndThenByItsOwnTimer() throws InterruptedException {
    phone.boot();
    useFiveApps();
    await(RestTest::isParked);
    int huge = phone.am.start("huge", /* withActivity= */ false);
    phone.anonMibByPid.put(huge, 3000L);

    phone.am.update(huge);

    await(
        () -> {
          Outside.CLOCK_MS.addAndGet(20);
          return phone.am.lmkd.killOrder().get(0) == huge;
        });
  }

  private long samplesInSteps(int steps, long stepMs) {
    long before = phone.counter("samples");
    for (int i = 0; i < steps; i++) {
      phone.advance(stepMs);
    }
    return phone.counter("samples") - before;
  }

  private static boolean isParked() {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(entry -> entry.getKey().getName().equals("appflow"))
        .anyMatch(entry -> Arrays.toString(entry.getValue()).contains("parkNanos"));
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(10);
    }
  }
}
