package com.android.server.appflow;

import static android.app.ApplicationExitInfo.REASON_USER_REQUESTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.android.jni.HostCalls;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With the JNI library, and a plain file in the place of the kernel's swappiness. */
class ReclaimTest extends PhoneFixture {
  private SystemCalls calls;
  private Path swappiness;

  @BeforeEach
  void offerSwappiness() {
    calls = HostCalls.load();
    phone.calls = () -> calls;
    swappiness = phone.write("dev/memcg/memory.swappiness", "100");
  }

  @Test
  void aLaunchThatWillNotFitTurnsReclaimToFilesUntilTheFlagIsOff() {
    startHeavyLaunch();
    assertThat(phone.dump()).contains("set reclaim to efficiency first", "stock back end");

    phone.setFlag("reclaim", "false");
    apps.intent(101, "game");

    assertThat(phone.dump()).contains("AppFlow: on").doesNotContain("set reclaim");
    assertThat(swappiness).hasContent("100");
  }

  @Test
  void aFaultPutsSwappinessBack() {
    startHeavyLaunch();
    phone.write("proc/meminfo", "nonsense");
    phone.advance(100);

    assertThat(phone.dump()).contains("off after a fault");
    assertThat(swappiness).hasContent("100");
  }

  @Test
  void soDoesTheNextStartAfterACrashEvenWithTheServiceOff() throws IOException {
    startHeavyLaunch();
    Path journal = root.resolve("data/system/appflow/swappiness.journal");
    byte[] left = Files.readAllBytes(journal);
    powerCycle();
    Files.write(journal, left);
    Files.writeString(swappiness, "1");

    phone.calls = () -> calls;
    phone.setFlag("enabled", "false");
    phone.boot();

    assertThat(swappiness).hasContent("100");
  }

  @Test
  void restartsLeaveNoThreadOrDescriptorBehind() throws InterruptedException {
    startHeavyLaunch();
    for (int i = 0; i < 20; i++) {
      phone.cmd("restart");
      apps.intent(200 + i, "game");
    }
    phone.setFlag("enabled", "false");

    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("appflow-")) {
        thread.join(60_000);
        assertThat(thread.isAlive()).as(thread.getName()).isFalse();
      }
    }
    assertThat(List.of(new File("/proc/self/fd").listFiles()))
        .noneMatch(descriptor -> targetOf(descriptor).startsWith(root));
  }

  private void startHeavyLaunch() {
    phone.boot();
    HostedPhone.write(phone.apk("game"), new byte[1 << 20]);
    apps.open("game", 900);
    apps.end("game", REASON_USER_REQUESTED);
    phone.setMemory(300, 1500);
    apps.intent(100, "game");
    phone.awaitExecutors();
    assertThat(swappiness).hasContent("1");
  }

  private static Path targetOf(File descriptor) {
    try {
      return Files.readSymbolicLink(descriptor.toPath());
    } catch (IOException closedMeanwhile) {
      return Path.of("");
    }
  }
}
