package dev.appflow.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.kernel.sys.PidfdProcess;
import dev.appflow.kernel.sys.PressureTrigger;
import dev.appflow.kernel.sys.SystemCalls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class LinuxProcessTest {
  private final SystemCalls calls = LinuxCalls.load();
  private final Process child = new ProcessBuilder("sleep", "60").start();
  private final HeldProcess held = PidfdProcess.hold(calls, (int) child.pid());

  LinuxProcessTest() throws IOException {}

  @AfterEach
  void endChild() throws IOException {
    held.close();
    child.destroyForcibly();
  }

  @Test
  void killsOnce() throws Exception {
    assertThat(held.isAlive()).isTrue();
    assertThat(held.kill()).isTrue();

    assertThat(child.waitFor()).isEqualTo(128 + 9);
    assertThat(held.isAlive()).isFalse();
    assertThat(held.kill()).isFalse();
    assertThat(held.advise(PageAdvice.PAGE_OUT, 4096, 4096)).isZero();
  }

  @Test
  void doesNothingOnceClosed() throws Exception {
    held.close();

    // It is given the number of the descriptor that was just closed.
    try (HeldProcess again = PidfdProcess.hold(calls, held.pid())) {
      assertThat(held.kill()).isFalse();
      held.close();
      assertThat(again.isAlive()).isTrue();
    }
  }

  @Test
  void saysWhyAPidCannotBeHeld() throws IOException {
    String thread = Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString();

    assertThatThrownBy(() -> PidfdProcess.hold(calls, Integer.MAX_VALUE))
        .hasMessageContaining("no such");
    assertThatThrownBy(() -> PidfdProcess.hold(calls, Integer.parseInt(thread)))
        .hasMessageContaining("thread");
  }

  @Test
  void writesNoTriggerIntoACopyOfProc(@TempDir Path dir) throws IOException {
    Path copy = Files.writeString(dir.resolve("memory"), "some total=1\n");

    assertThatThrownBy(() -> PressureTrigger.open(calls, copy)).hasMessageContaining("is a copy");
    assertThat(copy).hasContent("some total=1\n");
  }
}
