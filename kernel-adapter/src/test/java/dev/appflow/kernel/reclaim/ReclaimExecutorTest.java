package dev.appflow.kernel.reclaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Release;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the thread adds to the loop. */
class ReclaimExecutorTest extends LoopFixture {
  private static final long PATIENCE_MS = 60_000;

  @BeforeEach
  void addFile() {
    kernel.add("/app/a", 4).cached.set(0, 4);
  }

  @Test
  void takesOnlyItsOwnDecisions() throws IOException {
    Release beforeLaunch =
        Release.newBuilder().setPhase(PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH).build();
    try (ReclaimExecutor executor = kernel.builder().start()) {
      assertThat(List.of(mode(STANDARD, 0), protect("a"), release("a")))
          .allMatch(executor::execute);
      assertThat(
              List.of(
                  Decision.getDefaultInstance(),
                  Decision.newBuilder().setRelease(beforeLaunch).build(),
                  Decision.newBuilder().setKillRanking(KillRanking.getDefaultInstance()).build()))
          .noneMatch(executor::execute);
    }
  }

  @Test
  void closingUndoesEverythingForGood() throws Exception {
    ReclaimExecutor executor = launch();

    executor.close();
    executor.execute(mode(FILE_ONLY, 0));
    executor.close();

    assertUndone();
    assertThat(executor.fault()).isEmpty();
  }

  @Test
  void aFaultUndoesEverythingAndIsReported() throws Exception {
    try (ReclaimExecutor executor = launch()) {
      Error error = new OutOfMemoryError();
      kernel.onSample =
          () -> {
            throw error;
          };
      executor.execute(mode(FILE_ONLY, 0));

      assertThat(executor.awaitIdle(PATIENCE_MS)).isTrue();
      assertThat(executor.fault()).containsSame(error);
      assertUndone();
    }
  }

  @Test
  void aStuckThreadHoldsUpNeitherDecisionsNorTheReturnOfSwappiness() throws Exception {
    ReclaimExecutor executor = launch();
    Semaphore entered = new Semaphore(0);
    Semaphore freed = new Semaphore(0);
    kernel.onSample =
        () -> {
          entered.release();
          freed.acquireUninterruptibly();
        };
    executor.execute(mode(FILE_ONLY, 0));
    entered.acquire();

    assertThat(executor.execute(mode(REBALANCING, 0))).isTrue();
    // Cuts short the wait in close.
    Thread.currentThread().interrupt();
    executor.close();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(kernel.swappiness()).isEqualTo(60);

    freed.release();
    assertThat(executor.awaitIdle(PATIENCE_MS)).isTrue();
    assertUndone();
  }

  @Test
  void aSecondExecutorIsRefusedAndChangesNothing() throws Exception {
    ReclaimExecutor first = launch();

    assertThatIOException()
        .isThrownBy(kernel.builder()::start)
        .withMessageStartingWith("another executor is running");
    assertThat(kernel.swappiness()).isOne();

    first.close();
    assertThatIOException()
        .isThrownBy(kernel.builder().backEnd(BackEnd.MODULE)::start)
        .withMessageEndingWith("the module is not loaded");
    kernel.builder().start().close();
  }

  private ReclaimExecutor launch() throws Exception {
    ReclaimExecutor executor = kernel.builder().start();
    executor.execute(mode(FILE_ONLY, 0));
    executor.execute(protect("a", range("/app/a", 0, 4)));
    assertThat(executor.awaitIdle(PATIENCE_MS)).isTrue();
    assertThat(kernel.swappiness()).isOne();
    assertThat(kernel.locks).isOne();
    return executor;
  }

  private void assertUndone() throws IOException {
    assertThat(kernel.swappiness()).isEqualTo(60);
    assertThat(kernel.locks).isZero();
    assertThat(kernel.stateDir.resolve("swappiness.journal")).doesNotExist();
  }
}
