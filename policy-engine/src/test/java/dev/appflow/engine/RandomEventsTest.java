package dev.appflow.engine;

import static dev.appflow.engine.RandomEvents.CONFIG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.Tick;
import java.util.List;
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

    ledger.assertAllReleasedAndEveryActionSeen();
    assertThat(engine.counters().getFaults() + engine.counters().getInvalidEvents()).isZero();
    LearnedState state = engine.learnedState();
    assertThat(state.getProfilesCount()).isLessThanOrEqualTo(8);
    assertThat(state.getKillRanker().getAppsCount()).isLessThanOrEqualTo(8);
    assertThat(PolicyEngine.create(CONFIG, state).learnedState()).isEqualTo(state);
  }
}
