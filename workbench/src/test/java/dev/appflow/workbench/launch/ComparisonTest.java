package dev.appflow.workbench.launch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.launch.Comparison.Doubt;
import dev.appflow.workbench.launch.Comparison.Recovery;
import dev.appflow.workbench.launch.PlanFiles.Residency;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The times here are written out, not measured. */
class ComparisonTest {
  private static final Residency EVICTED = new Residency(0, 0, 1000, 0);
  private static final double[] WARM = {100, 101, 99, 102, 98};
  private static final double[] COLD = {200, 202, 198, 900, 196};
  private static final double[] PLANNED = {120, 121, 119, 122, 118};

  @Test
  void recoveryIsOfMediansAndItsIntervalHoldsIt() {
    Comparison comparison = of(COLD, PLANNED, WARM, EVICTED);

    Recovery recovery = comparison.recovery(Start.PLANNED).orElseThrow();
    assertThat(recovery.share()).isEqualTo(0.8);
    assertThat(recovery.interval().orElseThrow().low()).isBetween(0.75, 0.8);
    assertThat(recovery.interval().orElseThrow().high()).isBetween(0.8, 1.0);
    assertThat(comparison.spreadMs(Start.COLD)).isEqualTo(new Spread(196, 198, 200, 202, 900));
    assertThat(comparison.typicalPlanned().launchMs()).isEqualTo(120);
    assertThat(comparison.doubts()).isEmpty();
  }

  @Test
  void doubtsStorageThatIsTooFast() {
    assertThat(of(new double[] {103, 104, 102, 105, 101}, WARM, WARM, EVICTED).doubts())
        .containsExactly(Doubt.TOO_FAST);
    assertThat(of(WARM, WARM, COLD, EVICTED).recovery(Start.PLANNED)).isEmpty();
  }

  @Test
  void doubtsNoise() {
    assertThat(of(COLD, new double[] {100, 210, 140, 95, 190}, WARM, EVICTED).doubts())
        .containsExactly(Doubt.TOO_NOISY);
    assertThat(of(new double[] {200}, new double[] {120}, new double[] {100}, EVICTED).doubts())
        .containsExactly(Doubt.TOO_FEW_RUNS);
  }

  @Test
  void aGapLostInNoiseIsNotBlamedOnTheStorage() {
    Comparison comparison = of(new double[] {40, 300, 102, 20, 250}, PLANNED, WARM, EVICTED);

    assertThat(comparison.doubts()).containsExactly(Doubt.TOO_NOISY);
    assertThat(comparison.recovery(Start.PLANNED).orElseThrow().interval()).isEmpty();
  }

  @Test
  void withoutMincoreColdStartsMustHaveReadMostOfThePlan() {
    assertThat(of(COLD, PLANNED, WARM, new Residency(0, 0, 500, 1)).doubts()).isEmpty();
    assertThat(of(COLD, PLANNED, WARM, new Residency(0, 0, 700, 1)).doubts())
        .containsExactly(Doubt.NOT_COLD);
  }

  @Test
  void doubtsColdStartsThatWereNotCold() {
    assertThat(of(COLD, PLANNED, WARM, new Residency(400, 400, 1000, 0)).doubts()).isEmpty();
    assertThat(of(COLD, PLANNED, WARM, new Residency(600, 600, 1000, 0)).doubts())
        .containsExactly(Doubt.NOT_COLD);
    assertThat(of(COLD, PLANNED, WARM, new Residency(0, 0, 0, 0)).doubts())
        .containsExactly(Doubt.NOT_COLD);
  }

  private static Comparison of(double[] cold, double[] planned, double[] warm, Residency left) {
    List<Trial> trials = new ArrayList<>();
    for (int round = 0; round < cold.length; round++) {
      trials.add(trial(Start.COLD, cold[round], left));
      trials.add(trial(Start.WARM, warm[round], null));
      trials.add(trial(Start.PLANNED, planned[round], left));
    }
    return new Comparison(trials);
  }

  private static Trial trial(Start start, double ms, Residency left) {
    return new Trial(start, ms, 0, left, EVICTED, EVICTED, 300, null);
  }
}
