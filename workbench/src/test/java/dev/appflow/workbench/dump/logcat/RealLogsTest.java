package dev.appflow.workbench.dump.logcat;

import static dev.appflow.workbench.dump.logcat.LogText.fact;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealLogsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "android10-pixel4-system",
        "android13-mediatek-all-buffers-crlf",
        "android13-mediatek-events-uid-column",
        "android14-allwinner-utf16",
        "excerpt-killinfo",
        "excerpt-pixel8-android-studio-format",
        "excerpt-samsung-lmkd-reclaim",
        "kernel-lmk-kill-storm",
        "motorola-lmkd-kills-threadtime"
      })
  void theCountsAreThoseOfASearchOfTheFile(String name) throws IOException {
    String file = "logcat/" + name + ".txt";
    String text = Files.readString(Samples.real(file), name.endsWith("utf16") ? UTF_16 : UTF_8);

    Captures captures = Samples.readReal(file);

    assertThat(captures.account().otherLines()).isZero();
    assertThat(captures.account().skippedLines()).isEmpty();
    assertThat(fact(captures, "log_lines")).isEqualTo(count(text, "(?m)^\\d"));
    assertThat(fact(captures, "lmkd_kills"))
        .isEqualTo(count(text, "(Kill|Killing|Reclaim) '|killinfo:"));
    assertThat(fact(captures, "activity_manager_kills"))
        .isEqualTo(distinct(text, "(?:Killing |am_kill : \\[\\d+,)(\\d+)"));
    assertThat(fact(captures, "process_starts"))
        .isEqualTo(
            distinct(text, "(?:Start proc |am_proc_start: \\[\\d+,)(\\d+[:,])(?:\\d+,)?([\\w.]+)"));
    assertThat(fact(captures, "resumes")).isEqualTo(count(text, "m_set_resumed_activity:"));
    assertThat(fact(captures, "pss_samples")).isEqualTo(count(text, "am_pss  :"));
    assertThat(fact(captures, "displayed_launches"))
        .isEqualTo(Math.max(count(text, "Displayed "), count(text, "activity_launch_time:")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "android10-pixel4-chrome-cold-then-hot",
        "android10-pixel4-twitter-cold-with-meminfo"
      })
  void everyTotalTimeOfAmStartIsRead(String name) throws IOException {
    String file = "am-start/" + name + ".txt";
    List<OptionalLong> totals =
        Files.readAllLines(Samples.real(file)).stream()
            .filter(line -> line.startsWith("TotalTime: "))
            .map(
                line ->
                    OptionalLong.of(Long.parseLong(line.substring("TotalTime: ".length()).strip())))
            .toList();

    assertThat(Samples.readReal(file).amStarts().results())
        .isNotEmpty()
        .extracting(AmStart::totalMs)
        .isEqualTo(totals);
  }

  @Test
  void theStormsKernelClockIsMonthsOutAndIsPutRight() {
    Log log = Samples.readReal("logcat/kernel-lmk-kill-storm.txt").log();
    long bootMs = log.bootTimesMs().get(0);

    assertThat(log.kills())
        .filteredOn(kill -> kill.killer() == Kill.Killer.KERNEL_LMK)
        .hasSize(115)
        .allSatisfy(
            kill -> assertThat(kill.timeMs().orElseThrow() - bootMs).isBetween(0L, 20 * 60_000L))
        .first()
        .extracting(Kill::process)
        .isEqualTo("com.android.settings");
  }

  private static long count(String text, String regex) {
    return Pattern.compile(regex).matcher(text).results().count();
  }

  /** Counts the matches that differ in their groups, of which the first is a pid. */
  private static long distinct(String text, String regex) {
    return Pattern.compile(regex)
        .matcher(text)
        .results()
        .map(match -> match.group(1).replaceAll("\\D", "") + match.group(match.groupCount()))
        .distinct()
        .count();
  }
}
