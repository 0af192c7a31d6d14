package com.android.server.am;

import static org.assertj.core.api.Assertions.assertThat;

import android.app.ApplicationExitInfo;
import com.android.server.am.CachedAppOptimizer.CompactProfile;
import com.android.server.am.CachedAppOptimizer.CompactSource;
import com.android.server.am.HostedActivityManager.Adjuster;
import com.sun.management.ThreadMXBean;
import dev.appflow.android.PostedRanking;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole passes of AOSP's patched adjuster, judged by what reaches lmkd. */
@ParameterizedClass(name = "{0}, tiered: {1}")
@MethodSource("adjusters")
class AppFlowHookTest {
  @Parameter(0)
  Adjuster adjuster;

  @Parameter(1)
  boolean tiered;

  private final PostedRanking ranking = new PostedRanking();
  private HostedActivityManager am;
  private int previous;
  private int top;

  static Stream<Arguments> adjusters() {
    return Adjuster.available().stream()
        .flatMap(kind -> Stream.of(Arguments.of(kind, false), Arguments.of(kind, true)));
  }

  @BeforeEach
  void boot() {
    Outside.reset();
    am = new HostedActivityManager(adjuster);
    am.setTiered(tiered);
  }

  @Test
  void lmkdKillsInTheOrderOfTheRanking() {
    List<Integer> order = shuffled(fill(20));
    assertThat(am.lmkd.killOrder()).isNotEqualTo(order);

    apply(order);

    assertThat(am.lmkd.killOrder()).isEqualTo(order);
    assertThat(order.stream().map(am.lmkd.scores()::get))
        .doesNotHaveDuplicates()
        .startsWith(999)
        .endsWith(901);
    assertThat(am.lmkd.scores()).containsEntry(top, 0).containsEntry(previous, 700);
  }

  @Test
  void aHundredScoresAreDistinctAndMoreStayInOrderAndInRange() {
    List<Integer> hundred = shuffled(fill(100));
    apply(hundred);
    assertThat(hundred.stream().map(am.lmkd.scores()::get)).doesNotHaveDuplicates();

    boot();
    List<Integer> many = shuffled(fill(130));
    apply(many);
    assertThat(many.stream().map(am.lmkd.scores()::get).toList())
        .isSortedAccordingTo(Collections.reverseOrder())
        .startsWith(999)
        .endsWith(900);
  }

  @Test
  void withNoRankingAnEmptyOneOrAWithdrawnOneTheScoresAreStocks() {
    List<Integer> order = shuffled(fill(20));
    Map<Integer, Integer> stock = am.lmkd.scores();
    assertThat(order).allMatch(pid -> stock.get(pid) == am.record(pid).mState.getCurRawAdj());

    AppFlowHook.follow(ranking.board);
    am.updateAll();
    assertThat(am.lmkd.scores()).isEqualTo(stock);

    apply(List.of());
    assertThat(am.lmkd.scores()).isEqualTo(stock);

    apply(order);
    assertThat(am.lmkd.scores()).isNotEqualTo(stock);
    assertThat(order).allMatch(pid -> stock.get(pid) == am.record(pid).mState.getCurRawAdj());
    ranking.withdraw();
    am.updateAll();
    assertThat(am.lmkd.scores()).isEqualTo(stock);
  }

  @Test
  void theUpdateOfASingleProcessKeepsItsPlace() {
    List<Integer> order = shuffled(fill(12));
    apply(order);
    int updates = am.lmkd.updates();

    order.forEach(am::update);
    am.updateAll();

    assertThat(am.lmkd.killOrder()).isEqualTo(order);
    assertThat(am.lmkd.updates()).as("packets to lmkd").isEqualTo(updates);
    assertThat(ranking.wakeUps).hasValue(0);
  }

  @Test
  void aRankingThatLmkdFollowsAlreadyChangesNoScore() {
    List<Integer> order = shuffled(fill(12));
    apply(order);
    am.remove(order.remove(0), ApplicationExitInfo.REASON_LOW_MEMORY);
    int updates = am.lmkd.updates();

    apply(order);

    assertThat(am.lmkd.updates()).isEqualTo(updates);
  }

  @Test
  void aNewProcessKeepsAndroidsScoreAndWakesTheServiceOnce() {
    apply(shuffled(fill(12)));

    int fresh = am.start("fresh", /* withActivity= */ false);
    am.update(fresh);
    am.updateAll();

    assertThat(am.lmkd.scores().get(fresh))
        .isEqualTo(am.record(fresh).mState.getCurRawAdj())
        .isBetween(900, 920);
    assertThat(ranking.wakeUps).hasValue(1);
  }

  @Test
  void aRankedProcessThatComesIntoUseIsLeftAlone() {
    List<Integer> order = fill(6);
    apply(order);

    am.startForegroundService(order.get(1), 0);
    am.bringToFront(order.get(0));

    assertThat(am.lmkd.scores()).containsEntry(order.get(0), 0);
    assertThat(am.lmkd.scores().get(order.get(1))).isLessThanOrEqualTo(200);
  }

  @Test
  void theFirstVictimLosesThatPlaceByBeingUsedEvenIfTheServiceNeverAnswers() {
    List<Integer> order = shuffled(fill(6));
    apply(order);
    int used = order.get(0);

    am.bringToFront(used);
    Outside.CLOCK_MS.addAndGet(1000);
    am.clearFront();
    assertThat(am.lmkd.scores().get(used)).isBetween(900, 920);
    am.updateAll();
    assertThat(am.lmkd.scores().get(used)).isBetween(900, 920);
  }

  @Test
  void aProcessThatGetsARankedOnesPidDoesNotGetItsScore() {
    List<Integer> order = shuffled(fill(6));
    apply(order);
    am.remove(order.get(0), ApplicationExitInfo.REASON_LOW_MEMORY);
    Outside.CLOCK_MS.addAndGet(1000);

    am.record(am.start("heir", /* withActivity= */ false)).setPid(order.get(0));
    am.updateAll();

    assertThat(am.lmkd.scores().get(order.get(0))).isBetween(900, 920);
  }

  @Test
  void aProcessInUseThatBindsAboveItselfIsNotTakenForCached() {
    List<Integer> order = fill(6);
    apply(order);
    ProcessRecord ranked = am.record(order.get(0));
    ranked.mState.setCurRawAdj(ProcessList.SERVICE_ADJ);
    ranked.mState.setCurAdj(ProcessList.CACHED_APP_MIN_ADJ);

    AppFlowHook.rescore(ranked);

    assertThat(ranked.mState.getCurAdj()).isEqualTo(900);
  }

  @Test
  void aRankingThatTheServiceLeavesBehindIsDroppedAndCounted() {
    apply(shuffled(fill(12)));
    Outside.CLOCK_MS.addAndGet(3_600_000);
    am.updateAll();
    assertThat(am.lmkd.scores()).as("age alone, with nothing changed").containsValue(999);

    am.update(am.start("fresh", /* withActivity= */ false));
    Outside.CLOCK_MS.addAndGet(PostedRanking.STALE_AFTER_MS + 1);
    am.updateAll();
    am.updateAll();

    assertThat(am.hasStockScores()).isTrue();
    assertThat(ranking.staleRankings()).isOne();
  }

  @Test
  void aFaultInTheHookReachesTheServiceAndNotTheAdjuster() {
    apply(shuffled(fill(12)));
    ProcessRecord broken = Members.inert(ProcessRecord.class);

    AppFlowHook.rescore(broken);
    am.updateAll();

    assertThat(ranking.fault()).isInstanceOf(NullPointerException.class);
    assertThat(ranking.wakeUps).hasValue(1);
    assertThat(am.hasStockScores()).isTrue();
  }

  @Test
  void guidedSwapReplacesOnlyTheCompactionThatFollowsACachedProcesssFreeze() {
    List<Integer> order = fill(3);
    int pid = order.get(0);
    assertThat(am.compactsOnFreeze(pid)).as("before the service starts").isTrue();
    apply(order);
    assertThat(am.compactsOnFreeze(pid)).as("with a ranking alone").isTrue();

    ranking.guideSwap();

    assertThat(am.compactsOnFreeze(pid)).isFalse();
    assertThat(asks(pid, CompactSource.SHELL)).isTrue();
    assertThat(asks(top, CompactSource.APP)).isTrue();
  }

  @Test
  void androidCompactsAgainOnceTheServiceIsStuck() {
    apply(fill(3));
    ranking.guideSwap();
    int unseen = am.start("unseen", /* withActivity= */ false);
    am.update(unseen);
    assertThat(am.compactsOnFreeze(unseen)).isFalse();

    Outside.CLOCK_MS.addAndGet(PostedRanking.STALE_AFTER_MS + 1);
    am.updateAll();

    assertThat(am.compactsOnFreeze(unseen)).isTrue();
  }

  @Test
  void theHooksAllocateNothing() {
    apply(shuffled(fill(12)));
    ranking.guideSwap();
    AppFlowHook.skipsCompaction(am.record(top), CompactSource.APP); // Loads the enum.
    am.update(am.start("unknown to the ranking", /* withActivity= */ false));
    ProcessRecord[] all = am.lru().toArray(ProcessRecord[]::new);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    long before = threads.getCurrentThreadAllocatedBytes();
    for (ProcessRecord app : all) {
      AppFlowHook.rescore(app);
      AppFlowHook.skipsCompaction(app, CompactSource.APP);
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;

    assertThat(allocated).isZero();
  }

  private boolean asks(int pid, CompactSource source) {
    return am.queuesCompaction(
        pid, optimizer -> optimizer.compactApp(am.record(pid), CompactProfile.FULL, source, false));
  }

  /** Leaves this many processes cached, a third of them empty, and returns their pids. */
  private List<Integer> fill(int cached) {
    List<Integer> pids = new ArrayList<>();
    for (int i = 0; i < cached; i++) {
      pids.add(am.start("app" + i, /* withActivity= */ i % 3 != 2));
    }
    previous = am.start("previous", /* withActivity= */ true);
    am.bringToFront(previous);
    top = am.start("top", /* withActivity= */ true);
    am.bringToFront(top);
    am.updateAll();
    Outside.CLOCK_MS.addAndGet(1000);
    return pids;
  }

  private void apply(List<Integer> firstVictimFirst) {
    ranking.post(new AppFlowProcesses(am.service).snapshot(), firstVictimFirst);
    AppFlowHook.follow(ranking.board);
    am.updateAll();
  }

  private static List<Integer> shuffled(List<Integer> pids) {
    Collections.shuffle(pids, new Random(1));
    return pids;
  }
}
