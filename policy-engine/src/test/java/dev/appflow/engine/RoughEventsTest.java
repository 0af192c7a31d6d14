package dev.appflow.engine;

import static dev.appflow.engine.RandomEvents.CONFIG;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.EngineCounters;
import dev.appflow.proto.Event;
import dev.appflow.proto.Tick;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** For a longer run, set the properties {@code appflow.events} and {@code appflow.seed}. */
class RoughEventsTest {
  private static final long EVENTS = Long.getLong("appflow.events", 40_000);
  private static final int BATCH = 500;

  /** Under this config, a million events reach 37 KiB. */
  private static final int MAX_CHECKPOINT_BYTES = 48 << 10;

  @Test
  void promisesHoldAndARestoredTwinAgrees() throws IOException {
    RoughEvents events = new RoughEvents(Long.getLong("appflow.seed", 1));
    PolicyEngine engine = PolicyEngine.create(CONFIG);
    Ledger ledger = new Ledger();
    while (engine.counters().getEvents() < EVENTS) {
      byte[] saved = engine.checkpoint().toByteArray();
      assertThat(saved.length).isLessThan(MAX_CHECKPOINT_BYTES);
      PolicyEngine twin = PolicyEngine.restore(Checkpoint.parseFrom(saved));
      for (Event event : events.next(BATCH)) {
        Decisions decisions = engine.onEvent(event);
        assertThat(twin.onEvent(event)).isEqualTo(decisions);
        ledger.check(event, decisions);
      }
    }
    for (long timeMs : new long[] {0, 3_600_000}) {
      Event tick = Event.newBuilder().setTimeMs(timeMs).setTick(Tick.newBuilder()).build();
      ledger.check(tick, engine.onEvent(tick));
    }

    ledger.assertAllReleasedAndEveryActionSeen();
    assertThat(engine.counters().getInvalidEvents()).isBetween(EVENTS / 200, EVENTS / 10);
  }

  @Test
  void aClockThatFlapsBetweenItsExtremesCausesNoFault() {
    PolicyEngine engine = PolicyEngine.create(CONFIG);
    for (long i = 0; i < 20_000; i++) {
      engine.onEvent(
          Event.newBuilder().setTimeMs((i % 2) << 50).setTick(Tick.newBuilder()).build());
    }

    assertThat(PolicyEngine.restore(engine.checkpoint()).counters())
        .isEqualTo(EngineCounters.newBuilder().setEvents(20_000).build());
  }
}
