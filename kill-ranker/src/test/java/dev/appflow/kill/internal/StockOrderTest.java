package dev.appflow.kill.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StockOrderTest {
  private static final long MIB = 1 << 20;

  /** Pids count from 1 in list order, and later processes are larger. */
  private static ProcessSnapshot scored(int... scores) {
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    for (int i = 0; i < scores.length; i++) {
      snapshot.addProcesses(
          ProcessInfo.newBuilder().setPid(i + 1).setOomScoreAdj(scores[i]).setAnonBytes(i));
    }
    return snapshot.build();
  }

  private static List<Integer> pids(List<ProcessInfo> processes) {
    return processes.stream().map(ProcessInfo::getPid).toList();
  }

  @Test
  void theLadderHasTenRungs() {
    assertThat(IntStream.range(0, 6).map(age -> StockOrder.cachedScore(age, 6)))
        .containsExactly(900, 910, 920, 930, 940, 950);
    assertThat(IntStream.range(0, 14).map(age -> StockOrder.cachedScore(age, 14)))
        .containsExactly(900, 900, 910, 910, 920, 920, 930, 930, 940, 940, 950, 950, 960, 960);
  }

  @Test
  void lmkdTakesTheHighestScoreThenTheOldestOrAmongPerceptibleTheLargest() {
    ProcessSnapshot snapshot = scored(900, 910, 910, 200, 200, 700, 1001);

    assertThat(pids(StockOrder.lmkd(snapshot, 0))).containsExactly(2, 3, 1, 6, 5, 4);
    assertThat(pids(StockOrder.lmkd(snapshot, 701))).containsExactly(2, 3, 1);
  }

  @Test
  void aMinfreeLevelNeedsBothFreeMemoryAndTheCacheBelowIt() {
    ProcessSnapshot snapshot = scored(950, 900, 250, 0);

    assertThat(StockOrder.minfree(snapshot, 0, 315 * MIB)).isEmpty();
    assertThat(pids(StockOrder.minfree(snapshot, 314 * MIB, 0))).containsExactly(1);
    assertThat(pids(StockOrder.minfree(snapshot, 0, 215 * MIB))).containsExactly(1, 2);
    assertThat(pids(StockOrder.minfree(snapshot, 71 * MIB, 71 * MIB))).containsExactly(1, 2, 3, 4);
  }
}
