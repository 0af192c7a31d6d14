package com.android.server.appflow;

import static android.app.ApplicationExitInfo.REASON_USER_REQUESTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mockito.Mockito.when;

import android.content.pm.PackageManager;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.jni.HostCalls;
import dev.appflow.api.AppIds;
import dev.appflow.kernel.sys.KernelFile;
import dev.appflow.kernel.sys.KernelFileAccess;
import dev.appflow.kernel.sys.SystemCalls;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the JNI library and real files, judged by the host's page cache. */
class PreloadingTest extends PhoneFixture {
  private static final int MIB = 1 << 20;

  private SystemCalls calls;
  private Path apk;

  /** A launch of the game reads the middle 8 MiB of its APK. */
  @BeforeEach
  void installGame() {
    calls = HostCalls.load();
    phone.calls = () -> calls;
    apps.uid("game");
    apk = HostedPhone.write(phone.apk("game"), new byte[24 * MIB]);
    assumeTrue(evict(apk), "this file system keeps its files in memory");
  }

  @Test
  void threeLaunchesAreRecordedAndTheFourthIsReadBeforeItsFork() {
    phone.boot();
    playThreeTimes();
    assertThat(phone.counter("recordings")).isEqualTo(3);
    assertThat(phone.counter("streams_withheld")).isEqualTo(2);
    assertThat(phone.counter("preloaded_bytes")).isZero();

    tap();

    assertThat(cachedMib(apk)).containsExactly(8, 9, 10, 11, 12, 13, 14, 15);
    assertThat(phone.dump()).contains("preload 8388608 bytes of u0/game during launch");
  }

  @Test
  void whatWasLearnedServesAfterAReboot() {
    phone.boot();
    playThreeTimes();
    powerCycle("game");
    phone.calls = () -> calls;
    phone.boot();

    tap();

    assertThat(cachedMib(apk)).hasSize(8);
  }

  @Test
  void newlyCompiledCodeHasTheProfileLearnedAgain() {
    phone.boot();
    playThreeTimes();
    HostedPhone.write(apk.resolveSibling("oat/arm64/base.odex"), new byte[4096]);

    tap();

    assertThat(cachedMib(apk)).isEmpty();
    assertThat(phone.dump()).contains("profile stale, u0/game");
  }

  @Test
  void aLaunchJustAfterTheInstallTeachesNothing() {
    phone.boot();
    withFile(apk, file -> file.load(0, 24 * MIB) > 0);

    apps.open("game", 100);

    assertThat(phone.dump()).contains("recordings=0", "recordings_discarded=1");
  }

  @Test
  void aShippedProfileServesTheVeryFirstLaunchButNeverReachesAppData() {
    Path model = HostedPhone.write(root.resolve("data/data/game/model.bin"), new byte[24 * MIB]);
    evict(model);
    ship(apk, model);
    phone.write("system_ext/etc/appflow/profiles/text.profile", "app { package_name: \"x\" }");
    phone.boot();

    tap();

    assertThat(cachedMib(apk)).hasSize(8);
    assertThat(cachedMib(model)).isEmpty();
    assertThat(PulledLog.from(phone).decisions(Decision::hasRecordProfile)).isEmpty();
    assertThat(phone.dump()).contains("text.profile is ignored");
  }

  @Test
  void aVehicleLoadsItsFirstAppsAtTheUnlockAndAPhoneDoesNot() {
    ship(apk);
    phone.boot();
    phone.awaitExecutors();
    assertThat(cachedMib(apk)).isEmpty();

    powerCycle("game");
    phone.calls = () -> calls;
    when(phone.features.hasSystemFeature(PackageManager.FEATURE_AUTOMOTIVE)).thenReturn(true);
    phone.boot();
    phone.awaitExecutors();

    assertThat(cachedMib(apk)).hasSize(8);
    phone.cmd("restart");
    assertThat(phone.dump()).contains("likely first app");
    phone.advance(120_000);
    phone.cmd("restart");
    assertThat(phone.dump()).doesNotContain("likely first app");
  }

  @Test
  void shadowModeLearnsAndReadsNothing() {
    phone.setFlag("shadow", "true");
    phone.boot();
    playThreeTimes();

    apps.intent(100, "game");

    assertThat(phone.dump()).contains("preload 8388608 bytes of u0/game", "preloaded_bytes=0");
    assertThat(Members.get(Members.get(phone.session(), "kernel"), "preload")).isNull();
    assertThat(cachedMib(apk)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"preload", "preload_first_apps"})
  void aSwitchStopsThat(String flag) {
    ship(apk);
    when(phone.features.hasSystemFeature(PackageManager.FEATURE_AUTOMOTIVE)).thenReturn(true);
    phone.setFlag(flag, "false");
    phone.boot();

    assertThat(PulledLog.from(phone).decisions(Decision::hasPreload)).isEmpty();
  }

  @Test
  void aShippedProfileNeverPushesOutALearnedOne() {
    phone.boot();
    playThreeTimes();
    apps.uid("stock");
    ship("stock", HostedPhone.write(phone.apk("stock"), new byte[1]));
    powerCycle("game", "stock");
    phone.calls = () -> calls;
    Config oneRange =
        Config.newBuilder().setPreload(PreloadConfig.newBuilder().setMaxProfileRanges(1)).build();
    HostedPhone.write(root.resolve("system_ext/etc/appflow/config.pb"), oneRange.toByteArray());
    phone.boot();

    tap();

    assertThat(cachedMib(apk)).hasSize(8);
  }

  private void playThreeTimes() {
    for (int i = 0; i < 3; i++) {
      apps.open("game", 100, () -> withFile(apk, file -> file.load(8 * MIB, 8 * MIB) > 0));
      apps.end("game", REASON_USER_REQUESTED);
      evict(apk);
    }
  }

  /** Sends the intent alone: there is no process. */
  private void tap() {
    apps.intent(100, "game");
    phone.awaitExecutors();
  }

  private void ship(Path... files) {
    ship("game", files);
  }

  private void ship(String app, Path... files) {
    LaunchProfile.Builder profile = LaunchProfile.newBuilder().setApp(AppIds.of(0, app));
    for (Path file : files) {
      profile
          .addRanges(
              ProfiledRange.newBuilder()
                  .setFileIndex(profile.getFilesCount())
                  .setOffsetBytes(8 * MIB)
                  .setLengthBytes(8 * MIB))
          .addFiles(ProfiledFile.newBuilder().setPath(file.toString()).setSizeBytes(24 * MIB));
    }
    HostedPhone.write(
        root.resolve("system_ext/etc/appflow/profiles/game.pb"), profile.build().toByteArray());
  }

  /** Returns whether all its pages went. */
  private boolean evict(Path path) {
    withFile(
        path,
        file -> {
          file.evict();
          return true;
        });
    return cachedMib(path).isEmpty();
  }

  /** Returns which MiB of the file have a cached page. */
  private List<Integer> cachedMib(Path path) {
    int perMib = MIB / new KernelFileAccess(calls).pageSizeBytes();
    return withFile(path, file -> file.cachedPages(0, 24 * perMib).orElseThrow()).stream()
        .mapToObj(page -> page / perMib)
        .distinct()
        .toList();
  }

  private interface Use<T> {
    T of(KernelFile file) throws IOException;
  }

  private <T> T withFile(Path path, Use<T> use) {
    try (KernelFile file = new KernelFileAccess(calls).locate(path.toString())) {
      return use.of(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
