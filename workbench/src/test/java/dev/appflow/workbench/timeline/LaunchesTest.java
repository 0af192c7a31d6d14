package dev.appflow.workbench.timeline;

import static dev.appflow.workbench.dump.logcat.LogText.ZERO_MS;
import static dev.appflow.workbench.dump.logcat.LogText.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.logcat.LogText;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class LaunchesTest {
  private static LogText coldLaunch() {
    return new LogText()
        .tap(20, "mail")
        .at(70, "am_proc_start: [0,41,10077,~mail,next-top-activity,{~mail/~mail.Main}]")
        .start(71, 41, "mail", "next-top-activity")
        .at(150, "am_proc_bound: [0,41,~mail]")
        .at(160, "wm_restart_activity: [0,7,3,~mail/.Main]")
        .front(165, "mail")
        .at(750, "wm_on_create_called: [7,~mail.Main,performCreate,300]")
        .at(790, "wm_on_resume_called: [7,~mail.Main,RESUME_ACTIVITY,9]")
        .at(1200, "wm_activity_launch_time: [0,7,~mail/.Main,1200]")
        .at(1201, "ActivityTaskManager: Displayed ~mail/.Main for user 0: +1s200ms")
        .at(2500, "ActivityTaskManager: Fully drawn ~mail/.Main: +2s500ms");
  }

  private static LogText home(LogText log, long ms) {
    return log.at(
            ms,
            "ActivityTaskManager: START u0 {cat=[android.intent.category.HOME] cmp=~desk/.Main} from uid 1000")
        .front(ms + 5, "desk");
  }

  @Test
  void aColdLaunchIsSplitIntoEveryStage() {
    Launch launch = launches(coldLaunch()).get(0);

    assertThat(describe(coldLaunch())).containsExactly("mail cold 1200");
    assertThat(stages(launch)).isEqualTo("20 50 80 600 40 410");
    assertThat(launch.startMs()).hasValue(ZERO_MS);
    assertThat(launch.unsplitMs()).hasValue(0);
    assertThat(launch.fullyDrawnMs()).hasValue(2500);
  }

  @Test
  void warmAndHotLaunchesHaveFewerStages() {
    LogText log = home(coldLaunch(), 5000);
    log.front(9000, "mail")
        .at(9004, "wm_resume_activity: [0,7,3,~mail/.Main]")
        .at(9030, "wm_on_resume_called: [7,~mail.Main,RESUME]");
    home(log, 12_000)
        .tap(15_000, "mail")
        .at(15_010, "wm_restart_activity: [0,8,3,~mail/.Main]")
        .front(15_012, "mail");
    log.at(15_100, "wm_on_create_called: [8,~mail.Main,performCreate]")
        .at(15_130, "wm_on_resume_called: [8,~mail.Main,RESUME]");
    log.at(15_300, "wm_activity_launch_time: [0,8,~mail/.Main,300]");

    assertThat(describe(log)).containsExactly("mail cold 1200", "mail hot -", "mail warm 300");
    assertThat(launches(log).subList(1, 3))
        .extracting(LaunchesTest::stages)
        .containsExactly("- - - - 30 -", "0 - - 100 30 170");
    assertThat(Timeline.of(read(log)).systemLaunches())
        .extracting(Launch::packageName)
        .containsExactly("org.demo.desk", "org.demo.desk");
  }

  @Test
  void aStageWithAnEndMissingStaysUnknown() {
    LogText log =
        new LogText()
            .tap(0, "mail")
            .start(60, 41, "mail", "activity")
            .at(900, "ActivityManager: Displayed ~mail/.Main: +900ms");

    assertThat(stages(launches(log).get(0))).isEqualTo("0 60 - - - -");
    assertThat(launches(log).get(0).unsplitMs()).hasValue(840);
  }

  @Test
  void theTransitionsLineTimesAHotLaunchAndDoesNotDoubleAColdOne() {
    LogText log =
        coldLaunch()
            .at(
                1202,
                "sysui_multi_action: [319,9,322,1200,757,761,758,7,806,~mail,871,~mail.Main,905,0]");
    home(log, 5000)
        .front(9000, "mail")
        .at(
            9090,
            "sysui_multi_action: [319,9,322,95,757,761,758,9,806,~mail,871,~mail.Main,905,0]");

    assertThat(describe(log)).containsExactly("mail cold 1200", "mail hot 95");
  }

  @Test
  void aScreenWithinTheAppIsNoLaunchEvenInAnotherProcess() {
    LogText log =
        coldLaunch().at(4000, "ActivityTaskManager: START u0 {cmp=~mail/.Compose} from uid 10077");
    log.at(
        4020, "ActivityManager: Start proc 42:~mail:edit/u0a77 for activity {~mail/~mail.Compose}");
    log.at(4400, "ActivityTaskManager: Displayed ~mail/.Compose: +400ms");

    assertThat(describe(log)).containsExactly("mail cold 1200");
    assertThat(describe(home(log, 9000))).containsExactly("mail cold 1200");
  }

  @Test
  void aLaterScreensTimeIsNotGivenToAHotLaunch() {
    LogText log =
        home(new LogText(), 0)
            .front(1000, "mail")
            .at(1004, "wm_resume_activity: [0,7,3,~mail/.Main]");
    log.at(1030, "wm_on_resume_called: [7,~mail.Main,RESUME]")
        .at(1900, "wm_activity_launch_time: [0,8,~mail/.Compose,300]");

    assertThat(describe(log)).containsExactly("mail hot -");
  }

  @Test
  void trampolinesAreOneLaunchOfTheAppThatWasShown() {
    LogText within = new LogText().tap(0, "mail").start(40, 41, "mail", "activity");
    within
        .at(500, "ActivityManager: START u0 {cmp=~mail/.Inbox} from uid 10077")
        .at(900, "ActivityManager: Displayed ~mail/.Inbox: +400ms (total +880ms)");
    LogText across =
        new LogText()
            .tap(0, "links")
            .at(200, "ActivityManager: START u0 {cmp=~maps/.Main} from uid 10078");
    across
        .start(230, 42, "maps", "activity")
        .at(1000, "ActivityManager: Displayed ~maps/.Main: +1s0ms");

    assertThat(describe(within)).containsExactly("mail cold 880");
    assertThat(launches(within).get(0).activity()).isEqualTo("org.demo.mail.Inbox");
    assertThat(describe(across)).containsExactly("maps cold 1000");
  }

  @Test
  void aPermissionDialogOverTheFirstFrameIsPartOfTheLaunch() {
    String dialog = "com.android.permissioncontroller/.ui.GrantPermissionsActivity";
    LogText log = new LogText().tap(0, "mail").start(40, 41, "mail", "activity");
    log.at(500, "ActivityTaskManager: START u0 {cmp=" + dialog + "} from uid 10077")
        .at(800, "ActivityTaskManager: Displayed " + dialog + ": +800ms");

    assertThat(describe(log)).containsExactly("mail cold 800");
  }

  @Test
  void aTotalThatRunsFromAnEarlierLaunchIsNotBelieved() {
    LogText log =
        new LogText()
            .tap(0, "mail")
            .start(40, 41, "mail", "activity")
            .at(700, "am_activity_launch_time: [0,7,~mail/.Main,680,240000]");

    assertThat(describe(log)).containsExactly("mail cold 680");
  }

  @Test
  void aStartThatWasBlockedOrNeverCameToTheFrontIsNoLaunch() {
    LogText log = home(new LogText(), 0).tap(1000, "maps");
    home(log, 60_000)
        .at(
            70_000,
            "ActivityTaskManager: START u0 {cmp=~ads/.Main} with LAUNCH_MULTIPLE from uid 10099 (BAL_BLOCK) result code=102");

    assertThat(describe(log)).isEmpty();
  }

  @Test
  void theKindIsOnlyAsSureAsTheLog() {
    LogText startsOnly = new LogText().tap(0, "mail").tap(60_000, "mail");
    LogText displayedOnly =
        new LogText()
            .at(0, "ActivityManager: Displayed ~mail/.Main: +300ms")
            .at(9000, "ActivityManager: Displayed ~mail/.Compose: +100ms")
            .at(60_000, "ActivityManager: Displayed ~mail/.Main: +200ms");
    LogText system =
        new LogText()
            .start(0, 40, "sync", "service")
            .tap(1000, "news")
            .tap(9000, "mail")
            .at(9300, "ActivityManager: Displayed ~mail/.Main: +300ms")
            .tap(20_000, "news");

    assertThat(describe(startsOnly)).containsExactly("mail unknown -", "mail unknown -");
    assertThat(describe(displayedOnly)).containsExactly("mail unknown 300", "mail unknown 200");
    assertThat(describe(system))
        .containsExactly("news warm or hot -", "mail warm 300", "news hot -");
  }

  @Test
  void buffersInTurnOverlapAndRepeatsAllGiveTheSameLaunches() {
    String log = home(coldLaunch(), 5000).toString();
    StringBuilder events = new StringBuilder();
    StringBuilder system = new StringBuilder();
    log.lines()
        .forEach(line -> (line.contains("Manager: ") ? system : events).append(line).append('\n'));

    assertThat(stages(launches(system + events.toString()).get(0)))
        .isEqualTo("20 50 80 600 40 410");
    assertThat(describe(events, system, log)).containsExactly("mail cold 1200");
    assertThat(describe(log.repeat(3))).hasSize(3).containsOnly("mail cold 1200");
  }

  @Test
  void aLogWithoutTimesStillHasKindsAndTotals() {
    String brief = coldLaunch().toString().replaceAll("(?m)^.{31}I (\\w+):", "I/$1(  900):");

    assertThat(describe(brief)).containsExactly("mail cold 1200");
    assertThat(stages(launches(brief).get(0))).isEqualTo("- - - - - -");
  }

  @Test
  void amStartAddsToTheLogWithoutCountingALaunchTwice() {
    LogText log =
        home(coldLaunch(), 5000)
            .at(9000, "ActivityTaskManager: START u0 {cmp=~mail/.Main} from uid 2000")
            .front(9010, "mail");
    String result =
        "Status: ok\nLaunchState: %s\nActivity: org.demo.%s/.Main\nTotalTime: %s\nComplete\n";
    String results =
        result.formatted("COLD", "mail", 1200)
            + result.formatted("HOT", "mail", 88)
            + result.formatted("WARM", "maps", 310);

    assertThat(describe(log, results))
        .containsExactly("mail cold 1200", "mail hot 88", "maps warm 310");
  }

  @Test
  void theHistoryHasOneResumeForEachSwitchAndKnowsTheHomeScreen() {
    LogText log =
        new LogText()
            .at(
                -9000,
                "ActivityManager: START u0 {cat=[android.intent.category.HOME] cmp=com.android.settings/.FallbackHome} from uid 0");
    home(log, 0).front(100, "desk").tap(1000, "mail").front(1050, "mail").front(8000, "mail");
    log.at(9000, "wm_set_resumed_activity: [10,~mail/.Main,resumeTopActivity]");

    assertThat(read(log).log().screenUse().resumes())
        .extracting(resume -> resume.timeMs() - ZERO_MS, Resume::user, Resume::packageName)
        .containsExactly(
            tuple(-9000L, 0, "com.android.settings"),
            tuple(0L, 0, "org.demo.desk"),
            tuple(1000L, 0, "org.demo.mail"),
            tuple(9000L, 10, "org.demo.mail"));
    assertThat(read(log).log().screenUse().homePackages()).containsExactly("org.demo.desk");
    assertThat(launches(log)).extracting(Launch::user).containsExactly(0, 10);
  }

  @Test
  void percentilesAreByNearestRankAndOneSecondExactlyIsNotSlow() {
    LogText log = new LogText();
    for (int i = 1; i <= 10; i++) {
      log.at(i * 60_000L, "ActivityManager: Displayed ~mail/.Main: +" + i * 125 + "ms");
    }

    Durations totals = Timeline.of(read(log)).summarise().apps().get(0).launches().totals();

    assertThat(List.of(totals.percentileMs(50), totals.percentileMs(90), totals.percentileMs(99)))
        .containsExactly(625.0, 1125.0, 1250.0);
    assertThat(totals.slowRatio()).isEqualTo(0.2);
  }

  private static List<Launch> launches(Object... texts) {
    return Timeline.of(read(texts)).launches();
  }

  private static List<String> describe(Object... texts) {
    return launches(texts).stream()
        .map(
            l ->
                l.packageName().replace("org.demo.", "")
                    + " "
                    + l.kind().label()
                    + " "
                    + spell(l.totalMs()))
        .toList();
  }

  private static String stages(Launch launch) {
    return String.join(
        " ", Arrays.stream(Stage.values()).map(stage -> spell(launch.stageMs(stage))).toList());
  }

  private static String spell(OptionalLong ms) {
    return ms.isEmpty() ? "-" : Long.toString(ms.getAsLong());
  }
}
