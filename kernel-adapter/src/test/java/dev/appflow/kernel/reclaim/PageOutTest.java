package dev.appflow.kernel.reclaim;

import static dev.appflow.kernel.reclaim.FakeKernel.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.kernel.process.HeldProcess;
import dev.appflow.kernel.process.PageAdvice;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RankedApp;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PageOutTest extends LoopFixture {
  private static final String MAPS =
      """
      00400000-00500000 rw-p 00000000 fe:00 12   /app/a file
      01000000-01600000 rw-p 00000000 00:00 0    [heap]
      02000000-02100000 ---p 00000000 00:00 0
      03000000-03100000 rw-s 00000000 00:01 7    /dev/zero (deleted)
      04000000-04100000 rw-p 00000000 00:00 0\s
      05000000-05100000 rw-p 00000000 00:00 0    [anon:dalvik-main space]
      06000000-06100000 rw-p 00000000 00:00 0    [stack]
      ffffffffff600000-ffffffffff601000 --xp 00000000 00:00 0   [vsyscall]
      """;

  /** Each as "pid address+size", in MiB. */
  private final List<String> calls = new ArrayList<>();

  private final Map<Integer, FakeProcess> held = new HashMap<>();

  @BeforeEach
  void startApps() throws IOException {
    for (int pid = 1; pid <= 3; pid++) {
      kernel.put(pid + "/maps", MAPS);
      kernel.put(pid + "/oom_score_adj", "950");
      held.put(pid, new FakeProcess(pid));
    }
    start(kernel.builder().processes(pid -> Optional.ofNullable(held.get(pid))));
  }

  @Test
  void takesPrivateAnonymousMemoryInRankOrderAsFarAsTheTargetNeeds() throws IOException {
    execute(ranking(KillTier.KILL_TIER_IDLE, 2, 1, 3), mode(REBALANCING, 210 * MIB));

    assertThat(calls).containsExactly("2 16+4", "2 20+2", "2 64+1", "2 80+1", "1 16+2");
    assertThat(kernel.reclaims).isEmpty();
  }

  @Test
  void sparesProcessesNotHeldNoLongerCachedOrEnded() throws IOException {
    held.remove(1);
    kernel.put("2/oom_score_adj", "0");
    held.get(3).alive = false;

    execute(ranking(KillTier.KILL_TIER_IDLE, 1, 2, 3), mode(REBALANCING, 205 * MIB));

    assertThat(calls).isEmpty();
    assertThat(kernel.reclaims).containsExactly(5 * MIB);
  }

  @Test
  void doesNothingToAnAppInUseInAnotherModeOrWithSwapFull() throws IOException {
    execute(ranking(KillTier.KILL_TIER_PREVIOUS_APP, 1), mode(REBALANCING, 205 * MIB));
    execute(ranking(KillTier.KILL_TIER_IDLE, 1), mode(FILE_ONLY, 210 * MIB));
    kernel.memory.setSwapFreeBytes(0);
    execute(mode(REBALANCING, 215 * MIB));

    assertThat(calls).isEmpty();
  }

  @Test
  void leavesAProcessAsSoonAsItLeavesTheRanking() throws IOException {
    stepOnce(ranking(KillTier.KILL_TIER_IDLE, 1, 2), mode(REBALANCING, 206 * MIB));
    execute(ranking(KillTier.KILL_TIER_IDLE, 2));

    assertThat(calls).containsExactly("1 16+4", "2 16+2");
  }

  @Test
  void goesOnToTheNextProcessIfTheKernelRefusesOne() throws IOException {
    held.get(1).refused = true;

    execute(ranking(KillTier.KILL_TIER_IDLE, 1, 2), mode(REBALANCING, 202 * MIB));

    assertThat(calls).containsExactly("2 16+2");
    assertThat(tally.findings()).singleElement().asString().endsWith("not permitted");
  }

  @Test
  void aVastUnusedMappingDoesNotHoldUpTheTarget() throws IOException {
    kernel.put("1/maps", "10000000000-20000000000 rw-p 00000000 00:00 0");
    held.get(1).empty = true;

    execute(ranking(KillTier.KILL_TIER_IDLE, 1), mode(REBALANCING, 205 * MIB));

    assertThat(calls).hasSize(64);
    assertThat(kernel.reclaims).containsExactly(5 * MIB);
  }

  private static Decision ranking(KillTier tier, int... pids) {
    KillRanking.Builder ranking = KillRanking.newBuilder();
    for (int pid : pids) {
      ranking.addApps(
          RankedApp.newBuilder().setTier(tier).addProcesses(ProcessInfo.newBuilder().setPid(pid)));
    }
    return Decision.newBuilder().setKillRanking(ranking).build();
  }

  private final class FakeProcess implements HeldProcess {
    private final int pid;
    boolean alive = true;
    boolean refused;
    boolean empty;

    FakeProcess(int pid) {
      this.pid = pid;
    }

    @Override
    public int pid() {
      return pid;
    }

    @Override
    public boolean isAlive() {
      return alive;
    }

    @Override
    public boolean kill() {
      throw new AssertionError("killed");
    }

    @Override
    public long advise(PageAdvice advice, long... ranges) throws IOException {
      long address = ranges[0];
      long lengthBytes = ranges[1];
      if (refused) {
        throw new IOException("not permitted");
      }
      calls.add(pid + " " + address / MIB + "+" + lengthBytes / MIB);
      kernel.memory.setFreeBytes(kernel.memory.getFreeBytes() + (empty ? 0 : lengthBytes));
      return lengthBytes;
    }

    @Override
    public void close() {
      throw new AssertionError("closed what is the caller's");
    }
  }
}
