package dev.appflow.workbench.dump.logcat;

import static dev.appflow.workbench.dump.logcat.LogText.fact;
import static dev.appflow.workbench.dump.logcat.LogText.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.dump.Captures;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class AmStartParserTest {
  @Test
  void resultsAreFoundAmongAScriptsOutput() {
    Captures captures =
        read(
            """
        round 1
        Starting: Intent { act=android.intent.action.VIEW dat=demo://x }
        Status: ok
        LaunchState: WARM
        Activity: org.demo.mail/.Inbox
        TotalTime: 410
        WaitTime: 415
        Complete
        Starting: Intent { act=android.intent.action.MAIN cat=[android.intent.category.HOME] }
        Starting: Intent { cmp=org.demo.none/.Main }
        Error type 3
        Error: Activity class {org.demo.none/org.demo.none.Main} does not exist.
        Stopping: org.demo.maps
        Starting: Intent { cmp=org.demo.maps/.Splash }
        Status: ok
        Activity: org.demo.maps/org.other.Map
        ThisTime: 300
        TotalTime: 1200
        WaitTime: 1230
        Complete
        Starting: Intent { cmp=org.demo.maps/.Splash }
        Warning: Activity not started, intent has been delivered to currently running top-most instance.
        Status: ok
        LaunchState: UNKNOWN (0)
        TotalTime: 0
        WaitTime: 4
        Complete
        Starting: Intent { cmp=org.demo.game/.Main }
        Status: timeout
        LaunchState: UNKNOWN (-1)
        WaitTime: 10100
        Complete
        Starting: Intent { cmp=org.demo.news/.Main }
        Status: ok
        LaunchState: HOT
        Activity: org.demo.news/.Main
        TotalTime: 12""");

    assertThat(captures.amStarts().results())
        .containsExactly(
            new AmStart(
                "org.demo.mail",
                "org.demo.mail.Inbox",
                StartState.WARM,
                OptionalLong.of(410),
                false),
            new AmStart(
                "org.demo.maps", "org.other.Map", StartState.COLD, OptionalLong.of(1200), false),
            new AmStart(
                "org.demo.maps",
                "org.demo.maps.Splash",
                StartState.UNSTATED,
                OptionalLong.empty(),
                true),
            new AmStart(
                "org.demo.game",
                "org.demo.game.Main",
                StartState.UNSTATED,
                OptionalLong.empty(),
                false),
            new AmStart(
                "org.demo.news",
                "org.demo.news.Main",
                StartState.HOT,
                OptionalLong.empty(),
                false));
    assertThat(fact(captures, "am_starts")).isEqualTo(5);
    assertThat(captures.account().otherLines()).isEqualTo(1);
    assertThat(captures.account().skippedLines()).hasSize(1);
  }
}
