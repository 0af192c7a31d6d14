package com.android.server.appflow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.when;

import android.content.pm.PackageManager;
import android.os.ParcelFileDescriptor;
import android.os.Process;
import dev.appflow.android.aosp.Members;
import dev.appflow.android.aosp.Outside;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillConfig;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flags, dumpsys and the shell commands. */
class OperatingTest extends PhoneFixture {
  @Test
  void dumpsysGivesTheRankingWithItsReasonsBesideStocksScores() {
    phone.boot();
    useFiveApps();

    assertThat(phone.dump())
        .containsSubsequence(
            "AppFlow: on",
            "preload=false reclaim=false kill_order=true",
            "u0/game (recently used, freed_now_bytes=1572864000",
            "score 999 (stock 900) pid " + apps.pid("game") + " game",
            "u0/notes",
            "(stock 920)",
            "Counters since boot",
            "only the kill order is in force: java.io.IOException: no library");
  }

  @Test
  void anAppCannotWriteToTheTerminalOrBreakTheSnapshotByItsProcessName() {
    phone.boot();
    String name = "odd:\033[2J\nAppFlow: off" + "x".repeat(5000);
    int pid = phone.am.start(apps.uid("odd"), "odd", name, /* withActivity= */ false);
    phone.anonMibByPid.put(pid, 20L);
    phone.am.update(pid);
    phone.advance(2000);

    assertThat(phone.dump()).contains("AppFlow: on", "odd:?[2J?AppFlow").doesNotContain("\033");
  }

  @Test
  void dumpsysNeedsItsPermission() {
    phone.boot();
    when(phone.am.context.checkCallingOrSelfPermission(any()))
        .thenReturn(PackageManager.PERMISSION_DENIED);

    assertThat(phone.dump()).contains("Permission Denial").doesNotContain("Kill order");
  }

  @ParameterizedTest
  @ValueSource(ints = {Process.SHELL_UID, Process.ROOT_UID})
  void theShellAndRootMayGiveCommands(int uid) throws IOException {
    phone.boot();
    assertThat(shell(uid, "status")).content().startsWith("AppFlow: on");
  }

  @ParameterizedTest
  @ValueSource(ints = {Process.SYSTEM_UID, Process.FIRST_APPLICATION_UID})
  void nobodyElseMay(int uid) {
    phone.boot();
    assertThatThrownBy(() -> shell(uid, "log")).isInstanceOf(SecurityException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "frobnicate, is not a command",
    "log --hashed, is not a command",
    "forget, the number of one user",
    "forget all, the number of one user",
    "set, takes a flag",
    "set shadow maybe, not true or false",
    "set shaddow true, is not one of",
    "set config ???, no valid Config"
  })
  void aWrongCommandSaysSoAndWritesNothing(String command, String message) {
    phone.boot();
    HostedPhone.Result result = phone.cmd(command.split(" ", -1));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(result.out()).isEmpty();
  }

  @Test
  void aHashedLogNamesNoAppAndGivesTheSameDecisions() {
    phone.boot();
    useFiveApps();
    byte[] hashed = phone.cmd("log", "--hash").out();

    assertThat(new String(hashed, ISO_8859_1)).doesNotContain("notes", "maps", "game", "chat");
    assertThat(PulledLog.of(hashed).decisions(Decision::hasKillRanking))
        .isNotEmpty()
        .hasSameSizeAs(PulledLog.from(phone).decisions(Decision::hasKillRanking));
    assertThat(phone.cmd("log", "--hash").out()).as("with a new key").isNotEqualTo(hashed);
  }

  @Test
  void switchedOffItLeavesStockScoresAndComesBackWithTheFlag() {
    phone.boot();
    useFiveApps();

    phone.setFlag("enabled", "false");
    assertThat(phone.am.hasStockScores()).isTrue();
    assertThat(phone.dump()).contains("off, by the flag `enabled`");

    phone.setFlag("enabled", " TRUE\r");
    assertThat(apps.killOrder()).containsExactly("game", "maps", "notes");
  }

  @Test
  void theShellCanSetAFlagAndUnsetItToTheImagesValue() {
    phone.write("system_ext/etc/appflow/flags", "shadow=true");
    phone.boot();

    assertThat(phone.cmd("set", "shadow", "false").status()).isZero();
    assertThat(phone.dump()).contains("AppFlow: on");
    phone.cmd("set", "shadow");
    assertThat(phone.dump()).contains("AppFlow: shadow");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF#", "UTF-16LE, \uFEFF#", "UTF-16BE, \uFEFF#"})
  void theImagesFlagsAreReadHoweverTheyWereSaved(String encoding, String start) {
    String text = start + "\r\n\r\n kill_order = False # for now\r\n\tkill_ahead_of_launch=1";
    HostedPhone.write(
        root.resolve("system_ext/etc/appflow/flags"), text.getBytes(Charset.forName(encoding)));
    phone.boot();

    assertThat(phone.dump())
        .contains("AppFlow: on", "kill_order=false", "kill_ahead_of_launch=true")
        .doesNotContain("flag ");
  }

  @Test
  void anImageWhoseFlagsAreUnclearDoesNotAct() {
    phone.write("system_ext/etc/appflow/flags", "enabled false");
    phone.boot();
    assertThat(phone.dump()).contains("AppFlow: shadow", "'enabled false' is not NAME=VALUE");
  }

  @Test
  void inSafeModeItDoesNotStart() {
    when(phone.system.isSafeMode()).thenReturn(true);
    phone.start();
    assertThat(phone.binder).isNull();
    assertThat(phone.launchObserver).isNull();
  }

  @Test
  void anUnclearFlagDoesLessAndAnUnknownOneIsPointedOut() {
    phone.setFlag("shadow", "yes please");
    phone.setFlag("kill_under_pressure", "of");
    phone.setFlag("preolad", "false");
    phone.boot();

    assertThat(phone.dump())
        .contains(
            "AppFlow: shadow",
            "kill_under_pressure=false",
            "flag shadow is 'yes please', not true or false",
            "flag preolad is not one of AppFlow's");
  }

  @Test
  void theImagesConfigYieldsToTheFlaggedOneAndThatToASwitch() {
    KillConfig.Builder image =
        KillConfig.newBuilder().setAheadOfLaunch(true).setUnderPressure(false);
    HostedPhone.write(root.resolve("system_ext/etc/appflow/config.pb"), configOf(image));
    phone.boot();
    assertThat(phone.dump()).contains("kill_under_pressure=false kill_ahead_of_launch=true");

    phone.setFlag("config", flagOf(KillConfig.newBuilder().setUnderPressure(true)));
    assertThat(phone.dump()).contains("kill_under_pressure=true kill_ahead_of_launch=true");

    phone.setFlag("kill_under_pressure", "0");
    assertThat(phone.dump()).contains("kill_under_pressure=false kill_ahead_of_launch=true");
  }

  @Test
  void aBadConfigIsIgnoredAndItsFieldNamed() {
    phone.write("system_ext/etc/appflow/config.pb", "kill { enabled: false }");
    phone.setFlag("config", flagOf(KillConfig.newBuilder().setRecentMs(-1)));
    phone.boot();

    assertThat(phone.dump())
        .contains("AppFlow: on", "config.pb is ignored", "kill.recent_ms is -1", "kill_order=true");
  }

  private Path shell(int uid, String command) throws IOException {
    Path output = root.resolve("output");
    Outside.answer("Binder.getCallingUid", unused -> uid);
    try (FileOutputStream stream = new FileOutputStream(output.toFile())) {
      ParcelFileDescriptor out = Members.inert(ParcelFileDescriptor.class);
      when(out.getFileDescriptor()).thenReturn(stream.getFD());
      assertThat(phone.binder.handleShellCommand(null, out, out, new String[] {command})).isZero();
    }
    return output;
  }

  private static byte[] configOf(KillConfig.Builder kill) {
    return Config.newBuilder().setKill(kill).build().toByteArray();
  }

  private static String flagOf(KillConfig.Builder kill) {
    return Base64.getEncoder().encodeToString(configOf(kill));
  }
}
