package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SimulatedCheckpointTest {
  @Test
  void anEngineRestoredAgainAndAgainDecidesAsOneThatNeverStopped() throws IOException {
    PolicyEngine engine = PolicyEngine.create(SimulatedEvents.CONFIG);
    PolicyEngine twin = PolicyEngine.create(SimulatedEvents.CONFIG);
    SplittableRandom random = new SplittableRandom(1);
    Set<Decision.ActionCase> seen = new HashSet<>();
    for (Event event : SimulatedEvents.of(80)) {
      if (random.nextInt(20) == 0) {
        twin = PolicyEngine.restore(Checkpoint.parseFrom(twin.checkpoint().toByteArray()));
      }
      Decisions decisions = engine.onEvent(event);
      assertThat(twin.onEvent(event)).isEqualTo(decisions);
      decisions.getDecisionsList().forEach(decision -> seen.add(decision.getActionCase()));
    }

    assertThat(twin.checkpoint()).isEqualTo(engine.checkpoint());
    assertThat(seen)
        .contains(Decision.ActionCase.KILL, Decision.ActionCase.PROTECT, Decision.ActionCase.TOUCH);
  }
}
