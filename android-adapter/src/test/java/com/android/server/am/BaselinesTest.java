package com.android.server.am;

import static org.assertj.core.api.Assertions.assertThat;

import com.android.server.am.HostedActivityManager.Adjuster;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import dev.appflow.kill.internal.CacheOomOrder;
import dev.appflow.kill.internal.CacheOomOrder.Cached;
import dev.appflow.kill.internal.StockOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** The baselines that AppFlow is measured against, held to the classes that they stand for. */
class BaselinesTest {
  @Property(seed = "1", tries = 40, shrinking = ShrinkingMode.OFF)
  void stockOrderGivesTheAdjustersScores(
      @ForAll @IntRange(min = 1, max = 70) int count, @ForAll long seed) {
    Random random = new Random(seed);
    List<Adjuster> kinds = Adjuster.available();
    HostedActivityManager am = boot(kinds.get(random.nextInt(kinds.size())));
    List<Integer> oldestFirst = new ArrayList<>();
    while (oldestFirst.size() < count) {
      boolean withActivity = random.nextInt(3) > 0;
      int pid = am.start("app", withActivity);
      if (withActivity) {
        oldestFirst.add(pid);
      }
    }
    for (int switches = random.nextInt(5); switches > 0; switches--) {
      oldestFirst.add(oldestFirst.remove(random.nextInt(count)));
      am.bringToFront(oldestFirst.get(count - 1));
    }
    am.clearFront();
    // The ladder's rungs are sized by the count of the pass before.
    am.updateAll();

    Map<Integer, Integer> scores = am.lmkd.scores();
    for (int age = 0; age < count; age++) {
      assertThat(StockOrder.cachedScore(age, count))
          .as("age %d of %d", age, count)
          .isEqualTo(scores.get(oldestFirst.get(count - 1 - age)));
    }
  }

  @Property(seed = "2", tries = 300, shrinking = ShrinkingMode.OFF)
  void cacheOomOrderGivesCacheOomRankersOrder(
      @ForAll @IntRange(max = 16) int count, @ForAll boolean byRss, @ForAll long seed) {
    Random random = new Random(seed);
    HostedActivityManager am = boot(Adjuster.LEGACY);
    List<Cached> cached = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      // Few values, so that ties are common.
      Cached process = new Cached(random.nextInt(4), 1 + random.nextInt(5));
      cached.add(process);
      Outside.CLOCK_MS.incrementAndGet();
      ProcessStateRecord state = am.record(am.start("app", /* withActivity= */ true)).mState;
      state.setCurAdj(ProcessList.UNKNOWN_ADJ);
      state.setCacheOomRankerRss(process.rssBytes(), Outside.CLOCK_MS.get());
      Members.set(state, "mCacheOomRankerUseCount", process.uses());
    }
    CacheOomRanker real = new CacheOomRanker(am.service);
    real.init(Runnable::run);
    real.mRssWeight = byRss ? real.mRssWeight : 0;
    ArrayList<ProcessRecord> reranked = new ArrayList<>(am.lru());

    real.reRankLruCachedAppsLSP(reranked, count);

    assertThat(Arrays.stream(CacheOomOrder.order(cached, byRss)).boxed().toList())
        .isEqualTo(reranked.stream().map(am.lru()::indexOf).toList());
  }

  private static HostedActivityManager boot(Adjuster kind) {
    Outside.reset();
    return new HostedActivityManager(kind);
  }
}
