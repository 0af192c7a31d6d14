package dev.appflow.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableSet;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.engine.LogReplay;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.TransferRate;
import dev.appflow.workbench.explain.LogFile;
import dev.appflow.workbench.learned.ModelFiles;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.TextProtos;
import dev.appflow.workbench.preload.Cap;
import dev.appflow.workbench.preload.Constraints;
import dev.appflow.workbench.preload.Need;
import dev.appflow.workbench.preload.PreloadFiles;
import dev.appflow.workbench.preload.Profiles;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.proto.DeviceModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that release 0.1.0 wrote, which every later one must open whole. Beside each is all that it
 * holds, as protobuf text. No file under golden/ may change.
 */
class GoldenFilesTest {
  @ParameterizedTest
  @ValueSource(strings = {"game.profile", "game.profile.pb"})
  void profile(String name) throws IOException {
    assertHolds(PreloadFiles.readProfile(golden(name)), "profile");
  }

  @ParameterizedTest
  @ValueSource(strings = {"game.plan", "game.plan.pb"})
  void plan(String name) throws IOException {
    assertHolds(PreloadFiles.readPlan(golden(name)), "plan");
  }

  @ParameterizedTest
  @ValueSource(strings = {"config.textproto", "config.pb"})
  void config(String name) throws IOException {
    assertHolds(ConfigFiles.read(golden(name)), "config");
  }

  @Test
  void calibratedDevice() throws IOException {
    assertHolds(
        TextProtos.read(golden("device.textproto"), DeviceModel.newBuilder()).build(), "device");
    assertThat(Devices.load(golden("device.textproto")).getStorage().getTransferRatesList())
        .extracting(TransferRate::getBytesPerSecond)
        .containsExactly(90_000_000L, 1_400_000_000L);
  }

  @Test
  void apps() throws IOException {
    assertHolds(TextProtos.read(golden("apps.textproto"), AppCatalog.newBuilder()).build(), "apps");
    assertThat(Catalog.withFile(golden("apps.textproto"), 1).unusedEntries(Set.of()))
        .containsExactly("com.example.game");
  }

  @Test
  void constraints() {
    Profiles profiles = Profiles.read(List.of(golden("game.profile")), note -> {});

    assertThat(Constraints.read(golden("constraints.textproto"), profiles))
        .isEqualTo(
            new Constraints(
                List.of(new Need.Deadline(0, 900_000, 400_500), new Need.Minimum(0, 4096)),
                List.of(new Cap("games", ImmutableSet.of(0), 50_000_000))));
  }

  @Test
  void model() throws IOException {
    assertHolds(ModelFiles.readUsable(golden("relaunch.model")).message(), "model");
  }

  @Test
  void learnedStateComesBackOutOfAnEngine() throws IOException {
    LearnedState state = LearnedState.parseFrom(Files.readAllBytes(Path.of(golden("learned.pb"))));

    assertHolds(PolicyEngine.create(checkpoint().getConfig(), state).learnedState(), "learned");
  }

  @Test
  void checkpointComesBackOutOfAnEngine() throws IOException {
    assertHolds(PolicyEngine.restore(checkpoint()).checkpoint(), "checkpoint");
  }

  /** A later engine may decide otherwise, so the replay need not agree with the log. */
  @Test
  void eventLogIsReplayedToItsEnd() throws IOException {
    EventLog log = LogFile.read(golden("appflow.log")).log();

    assertHolds(log, "log");
    assertThat(LogReplay.run(log, step -> {}).events()).isEqualTo(40);
  }

  private static Checkpoint checkpoint() throws IOException {
    return Checkpoint.parseFrom(Files.readAllBytes(Path.of(golden("checkpoint.pb"))));
  }

  private static void assertHolds(Message read, String format) throws IOException {
    String content = Files.readString(Path.of(golden("content/" + format + ".txt")));
    assertThat(read).isEqualTo(TextFormat.parse(content, read.getClass()));
  }

  static String golden(String name) {
    return "src/test/resources/golden/0.1.0/" + name;
  }
}
