package dev.appflow.android;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.api.AppIds;
import dev.appflow.engine.LearnedStates;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Longer: -Dappflow.kills=200 -Dappflow.seed=2. */
class StateFileTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden/0.1.0");

  @TempDir Path directory;
  private final Health health = new Health(SilentDevice.create());

  @Test
  void theFirstReleasesFileOpensWhole() throws IOException {
    Files.copy(GOLDEN.resolve("state.pb"), file());

    LearnedState state = open().load();

    // The workbench's GoldenFilesTest checks each field of this message, which needs full protobuf.
    assertThat(Files.readAllBytes(file()))
        .hasSize(state.getSerializedSize() + 5)
        .startsWith(state.toByteArray());
    assertThat(state.getProfiles(0).getApp()).isEqualTo(AppIds.of(10, "com.example.n3"));
    assertThat(health.findings()).isEmpty();
  }

  @Test
  void everyCutAndEveryFlippedBitIsDamageAndNotALaterFormat() throws IOException {
    byte[] whole = Files.readAllBytes(GOLDEN.resolve("state.pb"));
    for (int length = 0; length < whole.length; length++) {
      assertDamaged(Arrays.copyOf(whole, length));
    }
    for (int bit = 0; bit < whole.length * 8; bit++) {
      byte[] flipped = whole.clone();
      flipped[bit / 8] ^= (byte) (1 << bit % 8);
      assertDamaged(flipped);
    }
    whole[1] = 3;
    assertDamaged(Arrays.copyOf(whole, 4096));
  }

  @Test
  void aDamagedFileIsSetAsideAndReportedAndTheNextSaveHolds() throws IOException {
    open().save(state(1, 3));
    byte[] flipped = Files.readAllBytes(file());
    flipped[1] ^= 2;
    Files.write(file(), flipped);

    StateFile stateFile = open();
    assertThat(stateFile.load()).isEqualTo(LearnedStates.EMPTY);
    stateFile.save(state(2, 3));

    assertThat(health.findings())
        .singleElement()
        .asString()
        .contains("learning starts again", "checksum");
    assertThat(directory.resolve("state.pb.damaged")).hasBinaryContent(flipped);
    assertThat(open().load()).isEqualTo(state(2, 3));
  }

  @Test
  void aHugeFileIsSetAsideWithoutBeingReadWhole() throws IOException {
    try (RandomAccessFile sparse = new RandomAccessFile(file().toFile(), "rw")) {
      sparse.setLength(3L << 30);
    }

    assertThat(open().load()).isEqualTo(LearnedStates.EMPTY);
    assertThat(health.findings()).singleElement().asString().contains("limit of 32 MiB");
    assertThat(file()).doesNotExist();
  }

  @Test
  void aStateThatCouldNotBeReadAgainDoesNotReplaceOneThatCan() {
    StateFile stateFile = open();
    stateFile.save(state(1, 3));
    LaunchProfile profile = state(2, 10_000).getProfiles(0);

    stateFile.save(
        LearnedStates.EMPTY.toBuilder().addAllProfiles(Collections.nCopies(500, profile)).build());

    assertThat(health.get(Counter.FAILED_SAVES)).isOne();
    assertThat(open().load()).isEqualTo(state(1, 3));
  }

  @Test
  void aLaterFormatIsLeftAloneThoughNothingElseInItParses() throws IOException {
    ByteString body = ByteString.copyFrom(new byte[] {0x08, 2, 0x12, 2, -1, -1, 0x0f, 1, 2, 3});
    byte[] later = body.concat(StateCodec.trailer(body)).toByteArray();
    Files.write(file(), later);

    StateFile stateFile = open();
    assertThat(stateFile.load()).isEqualTo(LearnedStates.EMPTY);
    stateFile.save(state(1, 3));

    assertThat(health.findings())
        .singleElement()
        .asString()
        .contains("format version 2, from a later release");
    assertThat(directory.toFile().list()).containsExactly("state.pb");
    assertThat(file()).hasBinaryContent(later);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskLeavesTheOldStateAndTheSaveIsTriedAgain() throws IOException {
    StateFile stateFile = open();
    stateFile.save(state(1, 3));
    Files.createSymbolicLink(directory.resolve("state.pb.new"), Path.of("/dev/full"));

    stateFile.save(state(2, 3));
    assertThat(health.findings()).singleElement().asString().contains("could not be saved");
    assertThat(open().load()).isEqualTo(state(1, 3));

    stateFile.save(state(2, 3));
    assertThat(open().load()).isEqualTo(state(2, 3));
  }

  @Test
  void aProcessThatIsKilledAsItSavesLeavesAWholeState() throws IOException, InterruptedException {
    Random random = new Random(Long.getLong("appflow.seed", 1));
    for (int kills = Integer.getInteger("appflow.kills", 3); kills > 0; kills--) {
      Process saver =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Saver.class.getName(),
                  directory.toString())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try {
        assertThat(saver.getInputStream().read()).isEqualTo('!');
        Thread.sleep(random.nextInt(50));
        assertThat(saver.isAlive()).isTrue();
      } finally {
        saver.destroyForcibly().waitFor();
      }

      assertThat(Saver.STATES).contains(open().load());
      assertThat(health.findings()).isEmpty();
    }
  }

  /** Saves one state and the other, for a minute at most. */
  static final class Saver {
    static final List<LearnedState> STATES = List.of(state(1, 20_000), state(2, 30_000));

    public static void main(String[] args) {
      StateFile file = new StateFile(Path.of(args[0]), new Health(SilentDevice.create()));
      file.save(STATES.get(1));
      System.out.print('!');
      System.out.flush();
      for (long end = System.nanoTime() + 60_000_000_000L; System.nanoTime() < end; ) {
        STATES.forEach(file::save);
      }
    }

    private Saver() {}
  }

  private static LearnedState state(int launches, int ranges) {
    LaunchProfile.Builder profile =
        LaunchProfile.newBuilder()
            .setApp(AppIds.of(0, "game"))
            .setLaunchCount(launches)
            .addFiles(ProfiledFile.newBuilder().setPath("/game.apk").setSizeBytes(1L << 32));
    for (long i = 0; i < ranges; i++) {
      profile.addRanges(ProfiledRange.newBuilder().setOffsetBytes(i << 13).setLengthBytes(4096));
    }
    return LearnedStates.EMPTY.toBuilder().addProfiles(profile).build();
  }

  private static void assertDamaged(byte[] bytes) {
    assertThatThrownBy(() -> StateCodec.decode(ByteString.copyFrom(bytes)))
        .isInstanceOf(InvalidProtocolBufferException.class);
  }

  private StateFile open() {
    return new StateFile(directory, health);
  }

  private Path file() {
    return directory.resolve("state.pb");
  }
}
