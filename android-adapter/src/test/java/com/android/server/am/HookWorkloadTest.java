package com.android.server.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.android.aosp.Outside;
import java.util.Collections;
import org.junit.jupiter.api.Test;

/** Both sides of the benchmark must do their whole work. */
class HookWorkloadTest {
  @Test
  void aospAssignsEveryScoreAndTheHookThenRanksEveryOne() throws Throwable {
    Outside.reset();
    HookWorkload workload = new HookWorkload();

    workload.reset(1001);
    workload.assign();
    assertThat(workload.scoresInRankOrder()).allMatch(score -> score >= 900 && score % 5 == 0);

    workload.reset(900);
    workload.hook();
    assertThat(workload.scoresInRankOrder())
        .hasSize(64)
        .doesNotHaveDuplicates()
        .isSortedAccordingTo(Collections.reverseOrder());
  }
}
