package dev.appflow.workbench.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.workbench.dump.Bugreports;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.UsageText;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CapturedHistoryTest {
  @TempDir Path directory;

  @Test
  void homeSystemDialogsAndAnAppsOwnActivitiesAreNoLaunches() {
    History history =
        read(
            UsageText.ofUser(0)
                .resumes("com.android.settings/.FallbackHome", "com.android.car.carlauncher")
                .resumes("org.maps", "org.maps/.Route", "com.android.permissioncontroller")
                .resumes("org.maps", "com.android.systemui", "com.android.settings"));

    assertThat(apps(history)).containsExactly("org.maps", "com.android.settings");
    assertThat(history.rows()).isEqualTo(8);
    assertThat(history.skipped()).isEqualTo(Map.of("system_ui", 4L, "repeat", 2L));
  }

  @Test
  void vendorsHomesAndSetupScreensAreKnownButGameLaunchersAreApps() {
    assertThat(
            List.of(
                "com.oppo.launcher",
                "com.coloros.recents",
                "com.sec.android.app.SecSetupWizard",
                "com.google.android.wearable.sysui",
                "app.lawnchair.play"))
        .allMatch(SystemApps::isHomeOrSystemUi);
    assertThat(List.of("com.samsung.android.game.gamelauncher", "org.recents.reader"))
        .noneMatch(SystemApps::isHomeOrSystemUi);
  }

  @Test
  void theSameAppAfterARebootIsANewLaunch() {
    UserHistory user =
        read(UsageText.ofUser(0)
                .event("DEVICE_STARTUP package=android")
                .resumes("org.a", "org.b")
                .event("DEVICE_STARTUP package=android")
                .resumes("org.b", "org.a"))
            .users()
            .get(0);

    assertThat(IntStream.range(0, user.size()).mapToObj(user::rebootsBefore))
        .containsExactly(false, false, true, false);
    assertThat(user.slice(0, 3).rebootsBefore(2)).isTrue();
  }

  @Test
  void androidUsersShareOneDeviceButNotTheirApps() {
    History history = read(UsageText.ofUser(0).resumes("org.mail").user(10).resumes("org.mail"));

    assertThat(apps(history)).containsExactly("org.mail", "org.mail (user 10)");
    assertThat(history.notes()).singleElement().asString().contains("share the device");
  }

  @Test
  void theFlagsThatKeepAndIgnoreAppsApply() {
    String file =
        Samples.write(
            directory,
            UsageText.ofUser(0).resumes("com.android.launcher3", "org.a", "org.b").toString());
    ReadOptions options =
        new ReadOptions(
            null, null, null, Map.of(), List.of(), List.of("*.b"), List.of("*launcher3"));

    assertThat(apps(HistoryReader.read(file, options)))
        .containsExactly("com.android.launcher3", "org.a");
  }

  @Test
  void aBugreportsZipIsAHistory() throws IOException {
    Path zip = directory.resolve("any-name");
    Files.write(
        zip, Bugreports.zip("DUMP OF SERVICE usagestats:", UsageText.rounds(1, "org.a", "org.b")));

    assertThat(apps(HistoryReader.read(zip.toString()))).containsExactly("org.a", "org.b");
  }

  @Test
  void aCaptureIsFoundBehindScriptOutputOrAnotherFile() throws IOException {
    String usage = UsageText.rounds(1, "org.a", "org.b");
    String late = Samples.write(directory, "[ro.some.property]: [1]\n".repeat(5000) + usage);
    Map<String, byte[]> files =
        new TreeMap<>(Map.of("a.txt", "Hello\n".getBytes(UTF_8), "b.txt", usage.getBytes(UTF_8)));
    Path zip = Files.write(directory.resolve("zip"), Bugreports.zip(files));

    assertThat(apps(HistoryReader.read(late))).containsExactly("org.a", "org.b");
    assertThat(apps(HistoryReader.read(zip.toString()))).containsExactly("org.a", "org.b");
  }

  @Test
  void aLongerLogWithoutTimesDoesNotDisplaceUsagestats() {
    String log =
        """
        I/ActivityManager(  900): Displayed org.x/.Main: +410ms
        I/ActivityManager(  900): Displayed org.y/.Main: +410ms
        """;

    assertThat(apps(HistoryReader.read(Samples.write(directory, log)))).hasSize(2);
    assertThat(
            apps(HistoryReader.read(Samples.write(directory, log + UsageText.rounds(1, "org.a")))))
        .containsExactly("org.a");
  }

  @Test
  void aLogIsAHistory() {
    String log =
        """
        04-01 10:00:00.000  900  910 I ActivityTaskManager: Displayed org.a/.Main: +410ms
        04-01 10:01:00.000  900  910 I ActivityTaskManager: Displayed com.android.launcher3/.Home: +90ms
        04-01 10:02:00.000  900  910 I ActivityTaskManager: Displayed org.b/.Main: +1s20ms
        """;

    assertThat(apps(HistoryReader.read(Samples.write(directory, log))))
        .containsExactly("org.a", "org.b");
  }

  @Test
  void aCaptureWithoutLaunchesNamesTheCommandForOneWithThem() {
    assertThatThrownBy(() -> read(UsageText.ofUser(0).resumes("com.android.launcher3")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("no launches but of home", "adb shell dumpsys usagestats");
    assertThatThrownBy(() -> HistoryReader.read(Samples.write(directory, "Dear diary,\n")))
        .hasMessageContainingAll("is not a header", "adb shell dumpsys usagestats");
  }

  @Test
  void twoTablesAreRefusedRatherThanOneDropped() {
    String table = "time,app\n1700000000,Maps\n";
    List<String> files = List.of(Samples.write(directory, table), Samples.write(directory, table));

    assertThatThrownBy(() -> new HistoryFiles(files, ReadOptions.DETECT))
        .hasMessageContaining("are both tables");
  }

  private History read(UsageText usage) {
    return HistoryReader.read(Samples.write(directory, usage.toString()));
  }

  private static List<String> apps(History history) {
    assertThat(history.users()).hasSize(1);
    UserHistory user = history.users().get(0);
    return IntStream.range(0, user.size()).mapToObj(user::app).toList();
  }
}
