package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.AppIds;
import dev.appflow.kernel.internal.Tally;
import dev.appflow.proto.Decision;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Protect;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.Release;
import dev.appflow.proto.SetReclaimMode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Steps a loop as its thread would, on a clock that moves only when told to. */
abstract class LoopFixture {
  static final long LEASE_MS = 30_000;
  static final ReclaimMode STANDARD = ReclaimMode.RECLAIM_MODE_STANDARD;
  static final ReclaimMode FILE_ONLY = ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST;
  static final ReclaimMode REBALANCING = ReclaimMode.RECLAIM_MODE_REBALANCING;

  FakeKernel kernel;
  ReclaimLoop loop;
  Tally<ReclaimCounter> tally;
  long dueMs;

  @BeforeEach
  void boot(@TempDir Path dir) throws IOException {
    kernel = new FakeKernel(dir);
  }

  void start() throws IOException {
    start(kernel.builder());
  }

  /** Any earlier loop is abandoned, as in a crash. */
  void start(ReclaimExecutor.Builder setup) throws IOException {
    tally = new Tally<>(ReclaimCounter.class);
    loop = new ReclaimLoop(setup, tally);
    dueMs = Long.MAX_VALUE;
  }

  void stop() throws IOException {
    for (Closeable undo : loop.undoSteps()) {
      undo.close();
    }
  }

  void stepOnce(Decision... decisions) throws IOException {
    Requests requests = new Requests();
    for (Decision decision : decisions) {
      requests.add(decision, kernel.nowMs);
    }
    dueMs = loop.step(requests);
  }

  void execute(Decision... decisions) throws IOException {
    stepOnce(decisions);
    pass(0);
  }

  void pass(long ms) throws IOException {
    long endMs = kernel.nowMs + ms;
    for (int steps = 0; dueMs <= endMs; steps++) {
      assertThat(steps).as("steps without rest").isLessThan(10_000);
      kernel.nowMs = Math.max(kernel.nowMs, dueMs);
      stepOnce();
    }
    kernel.nowMs = endMs;
  }

  long count(ReclaimCounter counter) {
    return tally.counters().get(counter);
  }

  static Decision mode(ReclaimMode mode, long freeTargetBytes) {
    return Decision.newBuilder()
        .setSetReclaimMode(
            SetReclaimMode.newBuilder()
                .setMode(mode)
                .setFreeTargetBytes(freeTargetBytes)
                .setLeaseMs(LEASE_MS))
        .build();
  }

  static Decision protect(String app, FileRange... ranges) {
    return Decision.newBuilder()
        .setProtect(
            Protect.newBuilder()
                .setApp(AppIds.of(0, app))
                .setRanges(RangeList.newBuilder().addAllRanges(List.of(ranges)))
                .setLeaseMs(LEASE_MS))
        .build();
  }

  static Decision release(String app) {
    return Decision.newBuilder()
        .setRelease(
            Release.newBuilder()
                .setApp(AppIds.of(0, app))
                .setPhase(PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH))
        .build();
  }

  static FileRange range(String path, long firstPage, long pages) {
    return bytes(path, firstPage * PAGE, pages * PAGE);
  }

  static FileRange bytes(String path, long offset, long length) {
    return FileRange.newBuilder()
        .setPath(path)
        .setOffsetBytes(offset)
        .setLengthBytes(length)
        .build();
  }

  static BitSet pages(int from, int to) {
    BitSet pages = new BitSet();
    pages.set(from, to);
    return pages;
  }
}
