package com.android.server.appflow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import android.content.Intent;
import dev.appflow.api.AppIds;
import dev.appflow.engine.LearnedStates;
import dev.appflow.proto.LearnedState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest extends PhoneFixture {
  @Test
  void eachUsersAppsAreInThatUsersStorageAlone() throws IOException {
    bootWithWorkProfile();
    phone.cmd("save");

    assertThat(stored(0)).containsExactlyInAnyOrder("u0/diary", "u0/mail");
    assertThat(stored(10)).containsExactlyInAnyOrder("u10/mail", "u10/payroll");
    try (var files = Files.list(file(0).getParent())) {
      assertThat(files).containsExactly(file(0));
    }
  }

  @Test
  void nothingIsStoredForALockedUserAndTheUnlockLosesNothing() throws IOException {
    bootWithWorkProfile();
    powerCycle("diary", "mail", "10/mail", "10/payroll", "10/alarm");
    byte[] before = Files.readAllBytes(file(10));
    phone.users.add(10);
    phone.boot();

    apps.open("10/alarm", 20);
    phone.cmd("save");
    assertThat(file(10)).hasBinaryContent(before);

    phone.unlock(10);
    phone.cmd("save");
    assertThat(stored(10)).containsExactlyInAnyOrder("u10/mail", "u10/payroll", "u10/alarm");
  }

  @ParameterizedTest(name = "enabled: {0}")
  @ValueSource(strings = {"true", "false"})
  void aUserWhoStopsIsSavedFirstAndThenLeavesMemoryAndTheLog(String enabled) throws IOException {
    bootWithWorkProfile();
    phone.setFlag("enabled", enabled);

    phone.stopUser(10);
    assertThat(stored(10)).contains("u10/payroll");
    // Android ends their processes only now.
    apps.reopen("10/payroll");
    apps.end("10/payroll", 0);

    assertThat(new String(phone.cmd("log").out(), ISO_8859_1)).doesNotContain("payroll");
  }

  @Test
  void aUserWhoWasUnlockedBeforeTheServiceConnectedIsKnown() {
    when(phone.userManager.isUserUnlockingOrUnlocked(0)).thenReturn(true);
    phone.start();
    assertThat(phone.dump()).contains("unlocked users: [0]");
  }

  @Test
  void aRestartOfTheEngineDoesNotPutOffTheSave() throws IOException {
    phone.boot();
    apps.open("diary", 50);
    phone.setFlag("shadow", "true");
    assertThat(stored(0)).containsExactly("u0/diary");
  }

  @Test
  void aFileThatCannotBeReadIsNotWrittenOver() {
    Path inside = phone.write("data/system_ce/0/appflow/state.pb/x", "");
    phone.boot();
    apps.open("mail", 50);

    assertThat(phone.cmd("save").status()).isOne();
    assertThat(phone.dump()).contains("state.pb is left as it is");
    assertThat(inside).exists();
  }

  @Test
  void aRemovedUsersFolderIsNotMadeAgain() throws IOException {
    bootWithWorkProfile();
    Files.delete(root.resolve("data/system_ce/10/.keep"));
    Files.delete(root.resolve("data/system_ce/10"));

    assertThat(phone.cmd("save").status()).isOne();
    assertThat(root.resolve("data/system_ce/10")).doesNotExist();
  }

  @ParameterizedTest(name = "enabled: {0}")
  @ValueSource(strings = {"true", "false"})
  void anUninstalledAppLeavesStorageAtOnceAndAnUpdatedOneStays(String enabled) throws IOException {
    bootWithWorkProfile();
    phone.setFlag("enabled", enabled);

    phone.broadcast(
        HostedPhone.packageIntent(Intent.ACTION_PACKAGE_REMOVED, 0, "diary")
            .putExtra(Intent.EXTRA_REPLACING, true));
    phone.broadcast(HostedPhone.packageIntent(Intent.ACTION_PACKAGE_REPLACED, 0, "diary"));
    phone.broadcast(HostedPhone.packageIntent(Intent.ACTION_PACKAGE_REMOVED, 10, "mail"));
    phone.settle();

    assertThat(stored(0)).containsExactlyInAnyOrder("u0/diary", "u0/mail");
    assertThat(stored(10)).containsExactly("u10/payroll");
  }

  @Test
  void oneUninstalledWhileItsUserWasStoppedGoesAtTheUnlock() throws IOException {
    bootWithWorkProfile();
    powerCycle("mail");
    phone.boot();
    assertThat(stored(0)).containsExactly("u0/mail");
  }

  @ParameterizedTest
  @ValueSource(strings = {Intent.ACTION_SCREEN_OFF, Intent.ACTION_SHUTDOWN, "five minutes"})
  void itIsSavedWithoutBeingAskedAndOnlyIfItChanged(String occasion) throws IOException {
    phone.boot();
    apps.open("diary", 50);
    assertThat(file(0)).doesNotExist();

    for (int i = 0; i < 3; i++) {
      phone.broadcast(new Intent(occasion));
      phone.advance(occasion.equals("five minutes") ? 300_000 : 1);
    }

    assertThat(stored(0)).containsExactly("u0/diary");
    assertThat(phone.counter("saves")).isOne();
  }

  @ParameterizedTest(name = "cut to {0} bytes")
  @ValueSource(ints = {0, 50})
  void aDamagedFileIsSetAsideAndLearningStartsAgain(int length) throws IOException {
    bootWithWorkProfile();
    powerCycle("diary", "mail");
    byte[] damaged = Arrays.copyOf(Files.readAllBytes(file(0)), length);
    Files.write(file(0), damaged);

    phone.boot();
    apps.open("mail", 50);
    phone.cmd("save");

    assertThat(phone.dump()).contains("AppFlow: on", "state.pb.damaged cannot be read");
    assertThat(file(0).resolveSibling("state.pb.damaged")).hasBinaryContent(damaged);
    assertThat(stored(0)).containsExactly("u0/mail");
  }

  @Test
  void aLaterReleasesFileIsLeftAsItIs() {
    byte[] later =
        HexFormat.of().parseHex("0802" + "7d" + "dbf90e67"); // Version 2, and its checksum.
    HostedPhone.write(file(0), later);

    phone.boot();
    apps.open("mail", 50);

    assertThat(phone.cmd("save").status()).isOne();
    assertThat(phone.dump()).contains("AppFlow: on", "format version 2, from a later release");
    assertThat(file(0)).hasBinaryContent(later);
  }

  @Test
  void aSaveThatFailsLeavesTheOldFile() throws IOException {
    bootWithWorkProfile();
    phone.cmd("save");
    phone.write("data/system_ce/0/appflow/state.pb.new/in the way", "");
    apps.open("game", 50);

    assertThat(phone.cmd("save").err()).contains("was not saved");
    assertThat(stored(0)).containsExactlyInAnyOrder("u0/diary", "u0/mail");
    assertThat(phone.dump()).contains("AppFlow: on");
  }

  @Test
  void forgetErasesOneUser() throws IOException {
    bootWithWorkProfile();
    phone.cmd("save");

    assertThat(phone.cmd("forget", "0").status()).isZero();
    phone.cmd("save");

    assertThat(file(0)).doesNotExist();
    assertThat(stored(10)).hasSize(2);
    assertThat(PulledLog.from(phone).story()).isEmpty();
    assertThat(phone.cmd("forget", "11").err())
        .isEqualToIgnoringNewLines("appflow: user 11 is not unlocked");
  }

  private void bootWithWorkProfile() {
    phone.users.add(10);
    phone.boot();
    phone.unlock(10);
    apps.uid("10/mail");
    List.of("diary", "mail", "10/mail", "10/payroll").forEach(app -> apps.open(app, 50));
  }

  private Path file(int userId) {
    return root.resolve("data/system_ce/" + userId + "/appflow/state.pb");
  }

  private List<String> stored(int userId) throws IOException {
    return LearnedStates.apps(LearnedState.parseFrom(Files.readAllBytes(file(userId)))).stream()
        .map(AppIds::describe)
        .toList();
  }
}
