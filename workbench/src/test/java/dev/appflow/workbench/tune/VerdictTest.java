package dev.appflow.workbench.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  /** The search saw 10 apps kept at the start and 12 when tuned; the held-out start keeps 8. */
  @ParameterizedTest
  @CsvSource({
    "9.9, -9, -1, 8.0, 0, HELD_UP",
    "9.9, -9,  1, 8.0, 0, WITHIN_NOISE",
    "9.9,  0,  0, 8.0, 0, WITHIN_NOISE",
    "9.9,  1,  9, 8.0, 0, SLOWER",
    "9.9, -9, -1, 8.0, 1, MORE_FAILURES",
    "9.9, -9, -1, 7.5, 0, TOO_FEW_APPS",
    "0,   -9, -1, 3.0, 0, HELD_UP",
    "12,   1,  9, 9.5, 0, HELD_UP",
    "12,  -9, -1, 8.5, 0, TOO_FEW_APPS"
  })
  void aChoiceMustDeliverWhatItWasChosenFor(
      double minApps, double lowMs, double highMs, double apps, long failed, Verdict verdict) {
    Trial start = new Trial(new Point(List.of(0)), new Score(200, 10, 0, 0, 0));
    Trial tuned = new Trial(new Point(List.of(1)), new Score(150, 12, 0, 0, 0));
    Choice choice = new Choice(List.of(start, tuned), List.of(tuned), minApps, tuned, tuned);
    Difference change = new Difference((lowMs + highMs) / 2, lowMs, highMs);

    assertThat(
            Verdict.of(
                choice,
                new Score(200, 8, 0, 0, 0),
                new Score(200 + change.mean(), apps, 0, 0, failed),
                change))
        .isEqualTo(verdict);
  }

  @Test
  void theIntervalIsStudentsOverTenBlocks() {
    double[] after = IntStream.range(0, 30).mapToDouble(i -> Math.floor(i / 3.0)).toArray();

    Difference change = Difference.between(new double[30], after);

    // The blocks' means are 0 to 9, with a standard error of 0.9574, and t is 2.262.
    assertThat(change.mean()).isCloseTo(4.5, within(1e-9));
    assertThat(change.high() - change.mean()).isCloseTo(2.166, within(0.001));
  }

  @Test
  void oneLuckyStretchIsNoEvidenceButASteadyGainIs() {
    double[] before = IntStream.range(0, 1000).mapToDouble(i -> 100 + i % 7 * 300).toArray();
    double[] lucky = IntStream.range(0, 1000).mapToDouble(i -> i < 100 ? 0 : before[i]).toArray();
    double[] steady = IntStream.range(0, 1000).mapToDouble(i -> before[i] - i % 2).toArray();

    assertThat(Difference.between(before, lucky).isClearlyDown()).isFalse();
    assertThat(Difference.between(before, steady).isClearlyDown()).isTrue();
  }
}
