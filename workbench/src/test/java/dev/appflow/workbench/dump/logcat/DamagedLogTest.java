package dev.appflow.workbench.dump.logcat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.workbench.dump.QuietReading;
import dev.appflow.workbench.input.HeapLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DamagedLogTest {
  private static final String HEADER = "06-05 10:00:09.000   900   931 I ";
  private static final List<String> MESSAGES =
      List.of(
          "lowmemorykiller: Kill 'org.demo.mail' (4321), uid 1010077, oom_score_adj 905 to free 3001kB rss, 4002kB swap; reason: stall",
          "lowmemorykiller: Killing 'org.demo.mail' (4321), uid 1010077, adj 905",
          "killinfo: [4321,1010077,905,201,3001,3,5000,6000,0,0,0,0,9000,7000]",
          "ActivityManager: Killing 4321:org.demo.mail/u10a77 (adj 905): empty",
          "am_kill : [10,4321,org.demo.mail,905,empty,3001]",
          "am_pss  : [4321,1010077,org.demo.mail,123456,1,0]",
          "am_meminfo: [1001,2002,3003,4004,5005]",
          "ActivityManager: Start proc 4321:org.demo.mail/u10a77 for activity org.demo.mail/.Main",
          "am_proc_start: [10,4321,1010077,org.demo.mail,activity,org.demo.mail/.Main]",
          "ActivityTaskManager: START u10 {cmp=org.demo.mail/.Main} from uid 10020",
          "ActivityTaskManager: Displayed org.demo.mail/.Main for user 10: +1m2s345ms",
          "wm_activity_launch_time: [10,7,org.demo.mail/.Main,1234,2345]",
          "wm_set_resumed_activity: [10,org.demo.mail/.Main,resume]",
          "sysui_multi_action: [319,9,322,1234,757,761,758,9,806,org.demo.mail,871,org.demo.mail.Main]");

  @Test
  void aLineCutAnywhereGivesNoValueThatTheWholeLineLacks() {
    for (String message : MESSAGES) {
      String line = HEADER + message;
      List<String> whole =
          new ArrayList<>(values(List.of(line, HEADER + "lowmemorykiller: to free 1kB")));
      assertThat(whole).as(message).isNotEmpty();
      for (int end = HEADER.length(); end < line.length(); end++) {
        assertThat(values(List.of(line.substring(0, end))))
            .as(line.substring(0, end))
            .isSubsetOf(whole);
      }
    }
  }

  @Test
  void everyLineStillCountsAtMostOnceHoweverItIsGarbled() {
    Random random = new Random(7);
    String junk = "0123456789-[](){},:/' +.\u00e9";
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      StringBuilder line =
          new StringBuilder(HEADER + MESSAGES.get(random.nextInt(MESSAGES.size())));
      int at = random.nextInt(line.length());
      String noise =
          String.valueOf(junk.charAt(random.nextInt(junk.length())))
              .repeat(random.nextInt(4) * 7 + 1);
      lines.add(line.replace(at, at + random.nextInt(4), noise).toString());
    }

    Log log = parse(lines);

    assertThat(log.kills().size())
        .isBetween(1, (int) lines.stream().filter(line -> line.matches(".*[Kk]ill.*")).count());
    assertThat(log.kills()).allMatch(kill -> kill.rssBytes().orElse(0) >= 0 && kill.user() >= 0);
    log.forEachSwitch(change -> assertThat(change.totalMs().orElse(0)).isNotNegative());
  }

  @Test
  void tooManyEventsAreRefused() {
    Events events = new Events(new QuietReading(), new HeapLimit(5000, "events"));
    Runnable add = () -> events.add(EventType.INTENT, Event.Origin.MESSAGE, 0);
    for (int i = 0; i < 5000; i++) {
      add.run();
    }

    assertThatThrownBy(add::run).hasMessageContaining("limit of 5,000 events");
  }

  @Test
  void tooManyNamesAreRefused() {
    LogcatParser parser = new LogcatParser(new QuietReading());
    String name = "n".repeat(60_000);

    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 600; i++) {
                parser.take(HEADER + "am_proc_bound: [0,41," + name + i + "]");
              }
            })
        .hasMessageContaining("32 MB of different names");
  }

  private static Log parse(List<String> lines) {
    LogcatParser parser = new LogcatParser(new QuietReading());
    lines.forEach(parser::take);
    return parser.finish();
  }

  /** Every name and number that was read. */
  private static List<String> values(List<String> lines) {
    Log log = parse(lines);
    List<String> values = new ArrayList<>();
    for (Kill kill : log.kills()) {
      values.add(kill.user() + " " + kill.pid() + " " + kill.process());
      kill.adj().ifPresent(adj -> values.add("adj " + adj));
      kill.rssBytes().ifPresent(bytes -> values.add("rss " + bytes));
      kill.swapBytes().ifPresent(bytes -> values.add("swap " + bytes));
    }
    log.forEachSwitch(
        change -> values.add(change.user() + " " + change.packageName() + " " + change.totalMs()));
    log.peakPssBytes().entrySet().forEach(entry -> values.add(entry.toString()));
    log.memory().forEach(sample -> values.add(sample.toString()));
    return values;
  }
}
