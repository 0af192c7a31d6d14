package dev.appflow.workbench.dump.logcat;

import static dev.appflow.workbench.dump.logcat.LogText.fact;
import static dev.appflow.workbench.dump.logcat.LogText.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import java.time.Instant;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogLayoutsTest {
  private static final String KILL =
      "Kill 'org.demo.mail' (4321), uid 10077, oom_adj 905 to free 2048kB";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      06-05 10:00:01.250   310   310 I lmkd    : MSG                       | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250 1310720 1310721 I lmkd: MSG                       | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250  1069   310   310 I lmkd: MSG                     | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250 u0_a12   310   310 I lmkd: MSG                    | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250  root:31000 31000 I lmkd: MSG                     | 2001-06-05T10:00:01.250Z
      2023-06-05 10:00:01.250   310   310 I lmkd: MSG                      | 2023-06-05T10:00:01.250Z
      06-05 10:00:01.250999   310   310 I lmkd: MSG                        | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250999888   310   310 I lmkd: MSG                     | 2001-06-05T10:00:01.250Z
      2023-06-05 10:00:01.250 -0700  lmkd   310   310 I lmkd: MSG          | 2023-06-05T10:00:01.250Z
      '         1685959201.250   310   310 I lmkd: MSG'                    | 2023-06-05T10:00:01.250Z
      '    61.250   310   310 I lmkd: MSG'                                 | 1970-01-01T00:01:01.250Z
      06-05 10:00:01.250 I/lmkd    (  310): MSG                            | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250 I/lmkd    ( 1069:  310): MSG                      | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250: I/lmkd(310): MSG                                 | 2001-06-05T10:00:01.250Z
      [ 06-05 10:00:01.250   310:  310 I/lmkd     ]<LF>MSG<LF>             | 2001-06-05T10:00:01.250Z
      06-05 10:00:01.250 310-310/? I/lmkd: MSG                             | 2001-06-05T10:00:01.250Z
      2023-06-05 10:00:01.250 310-310/system_process I/lmkd: MSG           | 2023-06-05T10:00:01.250Z
      2023-06-05 10:00:01.250   310-310   lmkd      pid-310      I  MSG    | 2023-06-05T10:00:01.250Z
      2023-06-05 10:00:01.250   310-310   lmkd      I  MSG                 | 2023-06-05T10:00:01.250Z
      <6>[   61.250000] lowmemorykiller: MSG                               | 1970-01-01T00:01:01.250Z
      [   61.250000][  T310] lowmemorykiller: MSG                          | 1970-01-01T00:01:01.250Z
      I/lmkd    (  310): MSG                                               |
      I/lmkd    : MSG                                                      |
      """)
  void everyLayoutGivesTheSameKill(String layout, @Nullable Instant time) {
    Captures captures = read(layout.replace("MSG", KILL).replace("<LF>", "\n") + "\n");

    assertThat(captures.account().otherLines()).isZero();
    assertThat(captures.log().kills())
        .extracting(Kill::timeMs, Kill::process, Kill::pid, Kill::rssBytes)
        .containsExactly(
            tuple(
                time == null ? OptionalLong.empty() : OptionalLong.of(time.toEpochMilli()),
                "org.demo.mail",
                4321,
                OptionalLong.of(2 << 20)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "I/O wait: 3",
        "I/O: 3",
        "06-05 10:00:01.250 - woke up",
        "2023-06-05 10:00:01 ok",
        "[ro.product]: [demo]",
        "12.500 kB: mapped",
        "1",
        "[",
        "<",
        "D/"
      })
  void otherTextIsNotALogLine(String text) {
    Captures captures = read(new LogText().at(0, "Demo: hello") + text + "\n");

    assertThat(fact(captures, "log_lines")).isEqualTo(1);
    assertThat(captures.account().otherLines()).isEqualTo(1);
  }

  @Test
  void aLogOfAnyTagHasItsCountsEvenAtZero() {
    Captures captures =
        read("--------- beginning of main\n" + new LogText().at(0, "Demo: " + KILL));

    assertThat(captures.kinds()).containsExactly(Kind.LOGCAT);
    assertThat(fact(captures, "lmkd_kills")).isZero();
    assertThat(captures.account().otherLines()).isZero();
  }

  @Test
  void anIndentedLineGoesOnWithTheMessageInAndroidStudio() {
    Captures captures =
        read(
            """
        2023-06-05 10:00:01.250   310-310   lowmemorykiller   lmkd   I  Killing 'org.demo.mail' (4321), uid 10077, adj 906
                                                                           to free 2048kB because system is under medium memory pressure
        """);

    assertThat(captures.log().kills())
        .extracting(Kill::adj, Kill::rssBytes, Kill::reason)
        .containsExactly(
            tuple(OptionalInt.of(906), OptionalLong.of(2 << 20), "medium memory pressure"));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 12-31 01-01, 2000-12-31 2001-01-01",
    "'', 01-01 12-31 01-01, 2000-12-31 2001-01-01 2001-01-01",
    "'', 02-28 03-01, 2001-02-28 2001-03-01",
    "'', 02-28 02-29 03-01, 2000-02-28 2000-02-29 2000-03-01",
    "'', 12-30 02-29, 1999-12-30 2000-02-29",
    "'', 01-01 11-20, 2001-01-01 2001-11-20",
    "2024-01-01, 12-31 01-01, 2023-12-31 2024-01-01",
    "2023-12-31, 12-31 01-01, 2023-12-31 2024-01-01",
    "2025-03-01, 02-29, 2024-02-29"
  })
  void theYearComesFromTheBugreportOrTheConvention(String capturedOn, String days, String dates) {
    StringBuilder text =
        new StringBuilder(
            capturedOn.isEmpty() ? "" : "== dumpstate: " + capturedOn + " 23:59:00\n");
    int second = 10;
    for (String day : days.split(" ", -1)) {
      text.append(day + " 10:00:" + second++ + ".000   310   310 I lmkd: " + KILL + "\n");
    }

    Log log = read(text).log();

    assertThat(log.kills())
        .extracting(
            kill -> Instant.ofEpochMilli(kill.timeMs().orElseThrow()).toString().substring(0, 10))
        .containsExactly(dates.split(" ", -1));
    assertThat(log.knowsYear()).isEqualTo(!capturedOn.isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"02-30 10:00:01.250", "06-05 1x:00:01.250", "9999-06-05 10:00:01.250"})
  void aLineWithNoSuchTimeIsLeftOutAndSaidToBe(String time) {
    Captures captures = read(time + "   310   310 I lmkd: " + KILL + "\n");

    assertThat(captures.log().kills()).isEmpty();
    assertThat(captures.account().skippedLines()).hasSize(1);
  }
}
