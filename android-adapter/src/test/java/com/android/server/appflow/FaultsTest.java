package com.android.server.appflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import android.app.ApplicationExitInfo;
import android.content.Intent;
import android.net.Uri;
import com.android.server.am.HostedActivityManager;
import com.android.server.wm.ActivityTaskManagerInternal;
import com.google.common.base.Throwables;
import dev.appflow.android.Device;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import dev.appflow.android.jni.HostCalls;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whichever part fails, lmkd is left with Android's own scores, and nothing reaches Android. */
class FaultsTest extends PhoneFixture {
  private static final long RETRY_MS = 10_000;

  /** Hears the name of each call that the service makes to the device. */
  private volatile Consumer<String> saboteur = method -> {};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "processes",
        "footprint",
        "exitCause",
        "installedApp",
        "visibleUsers",
        "isPassage",
        "localTimeMs",
        "updateScores",
        "killIfCached"
      })
  void aQuestionToAndroidThrows(String question) {
    bootAndRank();
    failOnce(question, new NoSuchMethodError(question));

    apps.end("notes", ApplicationExitInfo.REASON_LOW_MEMORY);
    phone.am.setCachedProcessLimit(question.equals("killIfCached") ? 4 : 1024);
    phone.anonMibByPid.put(apps.pid("chat"), 3000L);
    apps.intent(100, "notes");
    apps.fork("notes", 40);
    phone.am.bringToFront(apps.pid("notes"));
    phone.advance(2000);

    assertStockAfterFault(question);
  }

  @Test
  void memoryCannotBeRead() {
    bootAndRank();
    phone.write("proc/meminfo", "nonsense");
    apps.intent(100, "launcher");
    assertStockAfterFault("meminfo");
  }

  @Test
  void aCallbackThrowsOnAndroidsThread() {
    bootAndRank();
    phone.broadcast(new Intent(Intent.ACTION_PACKAGE_REMOVED, unreadableUri()));
    assertStockAfterFault("a bad parcel");
  }

  @Test
  void theHookThrowsUnderTheLocks() {
    bootAndRank();
    failOnce("uptimeMs", new IllegalStateException("in the hook"));
    phone.am.update(phone.am.start("new", /* withActivity= */ false));
    assertStockAfterFault("in the hook");
  }

  @Test
  void theEngineThrows() {
    bootAndRank();
    Object engine = Members.get(phone.session(), "engine");
    Members.set(Members.get(Members.get(engine, "coordinator"), "parts"), "monitor", null);

    apps.intent(100, "launcher");

    assertStockAfterFault("the engine failed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"appflow-preload", "appflow-reclaim"})
  void anExecutorsThreadDies(String name) throws InterruptedException {
    SystemCalls calls = HostCalls.load();
    phone.calls = () -> calls;
    bootAndRank();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals(name)) {
        thread.interrupt();
        thread.join();
      }
    }
    assertStockAfterFault("has stopped");
  }

  @Test
  void theServiceIsStuckAndItsRankingGoesStale() throws InterruptedException {
    bootAndRank();
    Semaphore release = jam();

    phone.am.update(phone.am.start("new", /* withActivity= */ false));
    Outside.CLOCK_MS.addAndGet(10_001);
    phone.am.updateAll();
    phone.am.updateAll();

    assertThat(phone.am.hasStockScores()).isTrue();
    assertThat(phone.dumpOnce())
        .contains("does not answer", "Semaphore.acquire", "stale_rankings=1");
    release.release();
    phone.advance(2000);
    assertThat(phone.am.hasStockScores()).as("once it has caught up").isFalse();
  }

  @Test
  void theQueueFills() throws InterruptedException {
    bootAndRank();
    Semaphore release = jam();

    for (int i = 0; i < 600; i++) {
      phone.launchObserver.onIntentFailed(1000 + i);
    }
    phone.am.updateAll();

    assertThat(phone.am.hasStockScores()).as("while it is still stuck").isTrue();
    release.release();
    assertStockAfterFault("the queue was full");
    assertThat(phone.counter("dropped_callbacks")).isEqualTo(600 - 512);
  }

  @Test
  void afterAFaultItStartsAgainWithWhatItHadLearned() {
    bootAndRank();
    failOnce("isPassage", new IllegalStateException());
    apps.intent(100, "launcher");

    phone.advance(RETRY_MS);

    assertThat(phone.dump()).contains("AppFlow: on");
    assertThat(apps.killOrder()).containsExactly("game", "maps", "notes");
    assertThat(PulledLog.from(phone).story()).as("the log from before").contains("cold u0/notes");
  }

  @Test
  void repeatedFaultsTurnItOffUntilSomeoneTurnsItOn() {
    bootAndRank();
    phone.write("proc/meminfo", "nonsense");
    apps.intent(100, "launcher");
    for (int i = 0; i < 10; i++) {
      phone.advance(RETRY_MS);
    }
    phone.setMemory(2000, 1500);
    phone.unlock(10);
    phone.advance(48 * 3_600_000);

    phone.broadcast(new Intent(Intent.ACTION_PACKAGE_REPLACED, unreadableUri()));
    phone.advance(RETRY_MS);

    assertThat(phone.dump()).contains("AppFlow: off after 5 faults", "faults=5");
    assertThat(phone.am.hasStockScores()).isTrue();

    assertThat(phone.cmd("restart").status()).isZero();
    assertThat(phone.dump()).contains("AppFlow: on");
    assertThat(phone.am.hasStockScores()).isFalse();
  }

  @Test
  void aBurstOfFaultsWhileItIsOffCountsAsOne() {
    bootAndRank();
    for (int i = 0; i < 8; i++) {
      phone.broadcast(new Intent(Intent.ACTION_PACKAGE_REMOVED, unreadableUri()));
      phone.settle();
    }
    phone.advance(RETRY_MS);
    assertThat(phone.dump()).contains("AppFlow: on", "faults=1");
  }

  @Test
  void anErrorInAShellCommandStaysOffTheBinderThread() {
    bootAndRank();
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int unused) {
            throw new OutOfMemoryError();
          }
        };
    assertThat(phone.cmd(full, "log")).isOne();
  }

  @Test
  void faultsDaysApartDoNot() {
    bootAndRank();
    for (int day = 0; day < 6; day++) {
      failOnce("isPassage", new IllegalStateException());
      apps.intent(100 + day, "launcher");
      phone.advance(7 * 3_600_000);
    }
    assertThat(phone.dump()).contains("AppFlow: on", "faults=6");
  }

  @Test
  void theDeviceBootsEvenIfTheServiceCannotConnect() {
    HostedActivityManager.publish(
        ActivityTaskManagerInternal.class, Members.inert(ActivityTaskManagerInternal.class));

    phone.start();
    phone.stopUser(0);
    phone.am.update(phone.am.start("app", /* withActivity= */ true));

    assertThat(phone.am.hasStockScores()).isTrue();
    assertThat(Files.exists(root.resolve("data/system/appflow"))).isFalse();
  }

  private static Uri unreadableUri() {
    Uri uri = Members.inert(Uri.class);
    when(uri.getSchemeSpecificPart()).thenThrow(new IllegalStateException("a bad parcel"));
    return uri;
  }

  private void bootAndRank() {
    phone.deviceWrapper = this::sabotaged;
    phone.boot();
    useFiveApps();
    assertThat(phone.am.hasStockScores()).isFalse();
  }

  private void assertStockAfterFault(String finding) {
    assertThat(phone.dump()).contains("AppFlow: off after a fault", "faults=1", finding);
    assertThat(phone.am.hasStockScores()).isTrue();
  }

  private void failOnce(String method, Throwable fault) {
    saboteur =
        name -> {
          if (method.equals(name)) {
            saboteur = later -> {};
            Throwables.throwIfUnchecked(fault);
          }
        };
  }

  /** Holds the service's thread in the middle of a launch, until the result is released. */
  private Semaphore jam() throws InterruptedException {
    CountDownLatch held = new CountDownLatch(1);
    Semaphore release = new Semaphore(0);
    saboteur =
        name -> {
          if (name.equals("isPassage")) {
            saboteur = later -> {};
            held.countDown();
            release.acquireUninterruptibly();
          }
        };
    apps.intent(100, "launcher");
    held.await();
    return release;
  }

  private Device sabotaged(Device real) {
    return (Device)
        Proxy.newProxyInstance(
            Device.class.getClassLoader(),
            new Class<?>[] {Device.class},
            (proxy, method, arguments) -> {
              saboteur.accept(method.getName());
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
