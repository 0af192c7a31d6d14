package dev.appflow.workbench.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MetricsTest {
  private static Metrics hotLaunches(long... ms) {
    Metrics metrics = new Metrics();
    for (long time : ms) {
      metrics.addLaunch(time * 1000, false, false, false);
    }
    return metrics;
  }

  @Test
  void percentilesAreOfAllUsersHotLaunchesInWhicheverOrder() {
    Metrics one = hotLaunches(10, 1, 2, 2, 3, 4, 5);
    Metrics other = hotLaunches(9, 8, 7);

    assertThat(one.plus(other)).isEqualTo(other.plus(one));
    assertThat(one.plus(other).hotLaunchPercentileMs(50)).hasValue(4);
    assertThat(one.plus(other).hotLaunchPercentileMs(90)).hasValue(9);
    assertThat(hotLaunches(1, 3)).isNotEqualTo(hotLaunches(2, 2));
  }

  @Test
  void coldFailedAndUnmeasuredLaunchesHaveNoPercentile() {
    Metrics metrics = new Metrics();
    metrics.addLaunch(1000, true, false, false);
    metrics.addLaunch(1000, false, false, true);
    metrics.setPaused(true);
    metrics.addLaunch(1000, false, false, false);

    assertThat(metrics.hotLaunchPercentileMs(50)).isEmpty();
  }
}
