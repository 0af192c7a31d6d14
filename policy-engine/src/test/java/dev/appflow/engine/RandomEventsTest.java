package dev.appflow.engine;

import static dev.appflow.api.internal.ProcessTable.pids;
import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.RandomEvents.CONFIG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.Explanations;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.Tick;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Invariants under events in no sensible order, with clock jumps and reused pids. */
class RandomEventsTest {
  @Property(seed = "7", tries = 20, shrinking = ShrinkingMode.OFF)
  void promisesHoldAfterEveryDecision(@ForAll long seed) {
    List<Event> events = RandomEvents.of(seed, 3000);
    PolicyEngine engine = PolicyEngine.create(CONFIG);
    PolicyEngine twin = PolicyEngine.create(CONFIG);
    Ledger ledger = new Ledger();
    for (Event event : events) {
      Decisions decisions = engine.onEvent(event);
      assertThat(twin.onEvent(event)).isEqualTo(decisions);
      ledger.check(event, decisions);
    }
    long nowMs = events.get(events.size() - 1).getTimeMs();
    Event muchLater =
        Event.newBuilder().setTimeMs(nowMs + 3_600_000).setTick(Tick.newBuilder()).build();
    ledger.check(muchLater, engine.onEvent(muchLater));

    assertThat(ledger.guardedBytes).isEmpty();
    assertThat(ledger.seen)
        .isEqualTo(EnumSet.complementOf(EnumSet.of(Decision.ActionCase.ACTION_NOT_SET)));
    assertThat(engine.counters().getFaults() + engine.counters().getInvalidEvents()).isZero();
    LearnedState state = engine.learnedState();
    assertThat(state.getProfilesCount()).isLessThanOrEqualTo(8);
    assertThat(state.getKillRanker().getAppsCount()).isLessThanOrEqualTo(8);
    assertThat(PolicyEngine.create(CONFIG, state).learnedState()).isEqualTo(state);
  }

  /** What a device that obeyed the decisions would hold. */
  private static final class Ledger {
    final Map<AppId, Long> warmBytes = new HashMap<>();
    final Set<AppId> firstApps = new HashSet<>();
    final Map<AppId, Long> guardedBytes = new HashMap<>();
    final Set<Integer> cachedPids = new HashSet<>();
    final Set<Decision.ActionCase> seen = EnumSet.noneOf(Decision.ActionCase.class);

    void check(Event event, Decisions decisions) {
      if (event.hasProcessSnapshot()) {
        cachedPids.clear();
        event.getProcessSnapshot().getProcessesList().stream()
            .filter(p -> p.getOomScoreAdj() >= 900)
            .forEach(p -> cachedPids.add(p.getPid()));
      }
      long limitBeforeBytes = warmLimitBytes();
      for (Decision d : decisions.getDecisionsList()) {
        seen.add(d.getActionCase());
        apply(d);
        assertThat(Explanations.explain(d)).doesNotContain("unspecified");
        assertThat(sum(warmBytes))
            .isLessThanOrEqualTo(Math.max(limitBeforeBytes, warmLimitBytes()));
        assertThat(sum(guardedBytes)).isLessThanOrEqualTo(300 * MIB);
        assertThat(warmBytes.keySet().containsAll(d.getTouch().getAppsList())).isTrue();
        assertThat(cachedPids.containsAll(pids(d.getKill().getVictim().getProcessesList())))
            .isTrue();
        assertThat(d.getKillRanking().getAppsList())
            .allMatch(app -> cachedPids.containsAll(pids(app.getProcessesList())));
      }
      assertThat(sum(warmBytes)).isLessThanOrEqualTo(warmLimitBytes());
    }

    private long warmLimitBytes() {
      PreloadConfig preload = CONFIG.getPreload();
      return preload.getBudgetBytes() + (firstApps.isEmpty() ? 0 : preload.getBootBudgetBytes());
    }

    private static long sum(Map<AppId, Long> bytesByApp) {
      return bytesByApp.values().stream().mapToLong(b -> b).sum();
    }

    private void apply(Decision d) {
      if (d.getPreload().getPhase() == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH) {
        warmBytes.put(d.getPreload().getApp(), d.getPreload().getRanges().getTotalBytes());
        if (d.getReason().getCode() == ReasonCode.REASON_CODE_LIKELY_FIRST_APP) {
          firstApps.add(d.getPreload().getApp());
        } else {
          firstApps.remove(d.getPreload().getApp());
        }
      } else if (d.hasProtect()) {
        guardedBytes.put(d.getProtect().getApp(), d.getProtect().getRanges().getTotalBytes());
      } else if (d.hasRelease()) {
        boolean before = d.getRelease().getPhase() == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH;
        assertThat((before ? warmBytes : guardedBytes).remove(d.getRelease().getApp())).isNotNull();
        firstApps.retainAll(warmBytes.keySet());
      }
    }
  }
}
