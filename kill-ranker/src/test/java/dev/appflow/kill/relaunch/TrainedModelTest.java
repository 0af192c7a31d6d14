package dev.appflow.kill.relaunch;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.appflow.kill.relaunch.TrainedModel.Cause;
import dev.appflow.kill.relaunch.TrainedModel.Problem;
import dev.appflow.proto.AppId;
import dev.appflow.proto.CalibratedRankerState;
import dev.appflow.proto.RelaunchModel;
import dev.appflow.proto.RelaunchModelFile;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class TrainedModelTest {
  private static final RelaunchModel MODEL = SmallModels.tiny();
  private static final byte[] FILE = TrainedModel.encode(MODEL);

  @Test
  void readsWhatItWrites() {
    TrainedModel model = TrainedModel.load(FILE);

    assertThat(model.problem()).isEmpty();
    assertThat(model.message()).isEqualTo(MODEL);
    assertThat(FILE).isEqualTo(sealed(MODEL.toByteArray(), 1));
  }

  @Test
  void anyFlippedBitIsNoticed() {
    for (int bit = 0; bit < FILE.length * 8; bit++) {
      byte[] bytes = FILE.clone();
      bytes[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(TrainedModel.load(bytes).problem()).as("bit %s", bit).isPresent();
    }
  }

  @Test
  void anyTruncationIsNoticed() {
    for (int length = 0; length < FILE.length; length++) {
      assertThat(problem(Arrays.copyOf(FILE, length)).cause()).isEqualTo(Cause.DAMAGED);
    }
  }

  @Test
  void aLaterVersionIsNamedAndNotParsed() {
    assertThat(problem(sealed(new byte[] {-1, -1}, 2)))
        .isEqualTo(
            new Problem(
                Cause.LATER_VERSION,
                "the model is of format version 2, from a later release; this one reads up to 1"));
  }

  @Test
  void anOversizedFileIsNotParsed() {
    assertThat(problem(new byte[TrainedModel.MAX_FILE_BYTES + 1]).cause())
        .isEqualTo(Cause.TOO_LARGE);
  }

  @Test
  void aFloodOfEmptyMessagesIsNotParsed() {
    RelaunchModel flood =
        MODEL.toBuilder()
            .addAllUsers(Collections.nCopies(20_000, RelaunchModel.User.getDefaultInstance()))
            .build();

    assertThat(problem(TrainedModel.encode(flood)).detail()).endsWith("another kind of file");
    assertThat(TrainedModel.of(flood).problem().orElseThrow().detail()).contains("users count");
  }

  @Test
  void dimensionsAndValuesAreBounded() {
    assertDamaged(
        m -> m.addAllVocabulary(Collections.nCopies(4093, "x")), "vocabulary count is 4097");
    assertDamaged(m -> m.addVocabulary("app5"), "tokens is not 6 by 4");
    assertDamaged(m -> m.setFallbackCurve(5, 0), "fallback_curve falls");
    assertDamaged(m -> m.setFallbackCurve(5, Double.NaN), "fallback_curve falls");
    assertDamaged(m -> m.setUsers(0, m.getUsers(0).toBuilder().addTokens(5)), "users.tokens is 5");
    assertDamaged(
        m -> m.setTransformer(m.getTransformer().toBuilder().setAttentionHeads(0)),
        "attention_heads is 0");
    assertDamaged(
        m -> m.setTransformer(m.getTransformer().toBuilder().setAttentionHeads(3)),
        "does not divide");
    assertDamaged(
        m ->
            m.setTransformer(
                m.getTransformer().toBuilder()
                    .setOutputs(m.getTransformer().getOutputs().toBuilder().setBias(0, Float.NaN))),
        "outputs.bias is not finite");
    assertDamaged(m -> m.mergeFrom(MODEL), "fallback_curve count is 34");
    assertDamaged(m -> m.clear().mergeFrom(SmallModels.of(1, 33, 1, 2)), "positions rows is 33");
    assertDamaged(m -> m.clear().mergeFrom(SmallModels.of(1, 2, 1, 257)), "columns is 257");
  }

  /** The checksum is made to match, so that the damage reaches the checks and the arithmetic. */
  @Test
  void noBytesCrashTheRankerOrTakeAScoreOutOfRange() {
    Random random = new Random(61);
    int accepted = 0;
    int rounds = 3000;
    for (int round = 0; round < rounds; round++) {
      TrainedModel model = TrainedModel.load(sealed(mutated(random), 1)).forUser("ann");
      accepted += model.problem().isEmpty() ? 1 : 0;
      // Directly too: the ranker would hide an exception.
      model.newPredictor().predict(Launches.apps(4, 3, 2, 1));
      CalibratedRanker ranker =
          new CalibratedRanker(10, CalibratedRankerState.getDefaultInstance(), model);
      for (AppId app : Launches.apps(1, 2, 9, 1)) {
        ranker.launched(app);
        assertThat(ranker.score(app)).isBetween(0.0, 17.0);
      }
    }
    assertThat(accepted).isBetween(rounds / 10, rounds * 9 / 10);
  }

  private static byte[] mutated(Random random) {
    byte[] body = MODEL.toByteArray();
    for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
      body[random.nextInt(body.length)] = (byte) random.nextInt();
    }
    int from = random.nextInt(body.length);
    int to = random.nextInt(body.length);
    return switch (random.nextInt(8)) {
      case 0 -> Arrays.copyOf(body, to);
      case 1 ->
          ByteString.copyFrom(body, 0, to)
              .concat(ByteString.copyFrom(body).substring(from))
              .toByteArray();
      default -> body;
    };
  }

  private static byte[] sealed(byte[] body, int version) {
    CRC32 crc = new CRC32();
    crc.update(body);
    return RelaunchModelFile.newBuilder()
        .setFormatVersion(version)
        .setModelCrc32((int) crc.getValue())
        .setModel(ByteString.copyFrom(body))
        .build()
        .toByteArray();
  }

  private static Problem problem(byte[] bytes) {
    return TrainedModel.load(bytes).problem().orElseThrow();
  }

  private static void assertDamaged(Consumer<RelaunchModel.Builder> change, String detail) {
    RelaunchModel.Builder model = MODEL.toBuilder();
    change.accept(model);
    Problem problem = problem(TrainedModel.encode(model.build()));
    assertThat(problem.cause()).isEqualTo(Cause.DAMAGED);
    assertThat(problem.detail()).contains(detail);
  }
}
