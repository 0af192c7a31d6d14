package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SafetyValveTest extends LoopFixture {
  @BeforeEach
  void launch() throws IOException {
    kernel.add("/app/a", 4).cached.set(0, 4);
    start();
    execute(mode(FILE_ONLY, 0), protect("a", range("/app/a", 0, 4)));
  }

  @Test
  void opensWhenFilePagesAreNearlyGoneAndShutsWellAfterTheyReturn() throws IOException {
    kernel.memory.setFileBytes(30 * MIB).setFreeBytes(25 * MIB);
    pass(ReclaimLoop.FAST_POLL_MS);
    assertOpen(true);
    execute(mode(FILE_ONLY, 0), protect("a", range("/app/a", 0, 4)));
    kernel.memory.setFileBytes(60 * MIB);
    pass(2 * SafetyValve.HOLD_MS);
    assertOpen(true);

    kernel.memory.setFileBytes(200 * MIB);
    pass(SafetyValve.HOLD_MS / 2);
    assertOpen(true);
    pass(SafetyValve.HOLD_MS);
    assertOpen(false);
    assertThat(count(ReclaimCounter.VALVE_OPENINGS)).isOne();
  }

  @Test
  void anEmptyCacheBesideFreeMemoryIsNoDanger() throws IOException {
    kernel.memory.setFileBytes(0);
    pass(1000);
    assertOpen(false);
  }

  @Test
  void opensOnStallsOnlyIfTheyAreHeavyAndUnderTheWatermark() throws IOException {
    stallForASecond(90);
    assertOpen(false);
    kernel.memory.setFreeBytes(15 * MIB);
    stallForASecond(20);
    assertOpen(false);
    stallForASecond(90);
    assertOpen(true);
  }

  @Test
  void opensWhenItCannotSee() throws IOException {
    kernel.onSample =
        () -> {
          throw new IOException("too many open files");
        };
    pass(ReclaimLoop.FAST_POLL_MS);

    assertOpen(true);
    assertThat(tally.findings()).singleElement().asString().endsWith("too many open files");
  }

  private void stallForASecond(int percent) throws IOException {
    for (int i = 0; i < 100; i++) {
      kernel.memory.setStallUs(kernel.memory.getStallUs() + 100L * percent);
      pass(10);
    }
  }

  private void assertOpen(boolean open) throws IOException {
    assertThat(kernel.swappiness()).isEqualTo(open ? 60 : 1);
    assertThat(kernel.locks).isEqualTo(open ? 0 : 1);
  }
}
