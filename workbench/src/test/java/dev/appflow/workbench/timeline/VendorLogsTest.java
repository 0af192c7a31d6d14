package dev.appflow.workbench.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Samples;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wordings of vendors and old releases. */
class VendorLogsTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DHA:empty #21               | 700:org.a/u0a5 for activelaunch {org.a/org.a.Main}     | true
          iAwareR[LowMem](cch-empty)  | org.a for activity org.a/.Main: pid=700 uid=10005 gids={} | true
          stop org.empty due to tests | 700:org.a/u0a5 for top-activity {org.a/org.a.Main}     | false
          """)
  void aKillAndTheColdLaunchAfterIt(String reason, String start, boolean needless) {
    String log =
        """
        04-01 10:00:00.000  900  910 I ActivityManager: Killing 600:org.a/u0a5 (adj 905): %s
        04-01 10:01:30.000  900  910 I ActivityManager: Start proc %s
        04-01 10:01:30.020  900  910 I ActivityManager: START u0 {cmp=org.a/.Main} from uid 10020
        04-01 10:01:30.800  900  910 I ActivityManager: Displayed org.a/.Main: +780ms
        """;

    Captures captures = Samples.read(directory, log.formatted(reason, start));

    assertThat(Timeline.of(captures).launches())
        .extracting(Launch::kind)
        .containsExactly(LaunchKind.COLD);
    assertThat(captures.log().kills()).extracting(KillRules::isNeedless).containsExactly(needless);
  }

  @Test
  void aKernelThatGivesBothScoresIsReadByTheFineOne() {
    String log =
        "<6>[ 512.250000] lowmemorykiller: Killing 'org.a' (600), adj 12, score_adj 705,\n";

    assertThat(Samples.read(directory, log).log().kills())
        .extracting(kill -> kill.adj().orElseThrow())
        .containsExactly(705);
  }
}
