package dev.appflow.workbench.dump.usage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Resume;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.UsageText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageParserTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2016-11-23 18:07:41          | 2016-11-23T18:07:41Z
          ٢٠١٦-١١-٢٣ ١٨:٠٧:٤١          | 2016-11-23T18:07:41Z
          11/23/2016, 6:07 PM          | 2016-11-23T18:07:00Z
          11/23/2016, 12:07 AM         | 2016-11-23T00:07:00Z
          11/23/2016, 12:07 PM         | 2016-11-23T12:07:00Z
          23/11/2016 6:07 p. m.        | 2016-11-23T18:07:00Z
          23.11.2016, 18:07            | 2016-11-23T18:07:00Z
          23.11.2016 klo 18.07         | 2016-11-23T18:07:00Z
          23/11/16 à 18:07             | 2016-11-23T18:07:00Z
          18:07, 23/11/2016            | 2016-11-23T18:07:00Z
          2016/11/23 下午6:07          | 2016-11-23T18:07:00Z
          2016年11月23日 上午6:07      | 2016-11-23T06:07:00Z
          2016. 11. 23. 오후 6:07      | 2016-11-23T18:07:00Z
          """)
  void readsTheTimeInAnyLocale(String time, Instant expected) {
    assertThat(timesOf(time)).containsExactly(expected);
  }

  @Test
  void takesTheOrderOfDayAndMonthThatKeepsADumpWithinADay() {
    List<Instant> overnight =
        List.of(Instant.parse("2016-03-04T23:50:00Z"), Instant.parse("2016-03-05T00:10:00Z"));

    assertThat(timesOf("3/4/2016 23:50", "3/5/2016 00:10")).isEqualTo(overnight);
    assertThat(timesOf("4/3/2016 23:50", "5/3/2016 00:10")).isEqualTo(overnight);
  }

  @Test
  void readsTheCompactFormsEpochTimes() {
    Usage usage = read("time=1479924461000 type=MOVE_TO_FOREGROUND package=org.a class=org.a.M \n");

    assertThat(usage.screenUse().resumes())
        .containsExactly(new Resume(1479924461000L, 0, "org.a", "org.a.M"));
  }

  @Test
  void keepsUsersApartAndTakesBootsFromTheFirst() {
    String startup = "DEVICE_STARTUP package=android";
    Usage usage =
        read(
            UsageText.ofUser(0)
                .event(startup)
                .resumes("org.mail")
                .event("ACTIVITY_PAUSED package=org.mail class=org.mail.Main")
                .user(10)
                .event(startup)
                .resumes("org.mail")
                .toString());

    assertThat(usage.events()).isEqualTo(5);
    assertThat(usage.screenUse().bootTimesMs()).hasSize(1);
    assertThat(usage.screenUse().resumes())
        .extracting(Resume::user, Resume::packageName)
        .containsExactly(tuple(0, "org.mail"), tuple(10, "org.mail"));
  }

  @Test
  void overlappingDumpsGiveEachEventOnceButAreCountedInFull() {
    String morning = UsageText.ofUser(0).resumes("org.a", "org.b").toString();
    String evening = UsageText.ofUser(0).resumes("org.a", "org.b", "org.c").toString();

    Usage usage = read(morning + evening);

    assertThat(usage.resumes()).isEqualTo(5);
    assertThat(usage.screenUse().resumes())
        .extracting(Resume::packageName)
        .containsExactly("org.a", "org.b", "org.c");
  }

  @Test
  void equalEventsInOneDumpAreBothReal() {
    assertThat(timesOf("11/23/2016, 6:07 PM", "11/23/2016, 6:07 PM")).hasSize(2);
  }

  @Test
  void aCutOffLineNeverGivesAShortenedPackage() {
    String whole = UsageText.ofUser(0).resumes("org.first", "org.second").toString();
    for (int end = whole.lastIndexOf("time="); end < whole.length(); end++) {
      assertThat(read(whole.substring(0, end)).screenUse().resumes())
          .extracting(Resume::packageName)
          .contains("org.first")
          .isSubsetOf("org.first", "org.second");
    }
  }

  @Test
  void anUnreadableTimeIsLeftOutAndSaid() {
    Captures captures =
        Samples.read(directory, events("2016-11-23 18:07:41", "2016-13-45 18:07:41"));

    assertThat(captures.usage().screenUse().resumes()).hasSize(1);
    assertThat(captures.account().skippedLines())
        .singleElement()
        .satisfies(skipped -> assertThat(skipped.firstLine()).isEqualTo(3));
  }

  @Test
  void everyResumeOfTheRealDumpsIsRead() throws IOException {
    try (Stream<Path> files = Files.list(Samples.real("usagestats"))) {
      for (Path file : files.toList()) {
        long resumes =
            Files.readAllLines(file).stream()
                .filter(l -> l.contains("=ACTIVITY_RESUMED ") || l.contains("=MOVE_TO_FOREGROUND "))
                .count();
        Usage usage = Captures.read(List.of(file.toString())).usage();

        assertThat(usage.resumes()).as("%s", file).isPositive().isEqualTo(resumes);
        assertThat(usage.screenUse().resumes()).as("%s", file).hasSize((int) resumes);
      }
    }
  }

  private Usage read(String text) {
    return Samples.read(directory, text).usage();
  }

  private List<Instant> timesOf(String... times) {
    return read(events(times)).screenUse().resumes().stream()
        .map(resume -> Instant.ofEpochMilli(resume.timeMs()))
        .toList();
  }

  private static String events(String... times) {
    StringBuilder text = new StringBuilder("user=0\n");
    for (String time : times) {
      text.append("  time=\"" + time + "\" type=MOVE_TO_FOREGROUND package=org.a class=org.a.M\n");
    }
    return text.toString();
  }
}
