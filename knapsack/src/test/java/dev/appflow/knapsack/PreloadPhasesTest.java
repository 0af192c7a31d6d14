package dev.appflow.knapsack;

import static dev.appflow.knapsack.ProfileBuilder.KIB;
import static dev.appflow.knapsack.ProfileBuilder.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.TransferRate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What goes into each phase of one app's plan. Ranges read "path offset+length", in KiB. */
class PreloadPhasesTest {
  private final Config.Builder config = Config.newBuilder();
  private final ProfileBuilder profile = new ProfileBuilder("app");

  @Test
  void smallFilesAndShortHotSegmentsGoBeforeTheLaunch() {
    profile.file("apk", 500 * MIB).wholeFile("prefs", 3000);
    profile.read(0, 0, 16 * KIB, 90).read(0, MIB, 16 * KIB, 89).read(0, 2 * MIB, 64 * KIB, 100);

    AppPlan plan = plan(50 * KIB);

    assertThat(plan.getCutoffBytes()).isEqualTo(16 * KIB);
    assertThat(describe(plan.getBeforeLaunch())).containsExactly("prefs 0+4", "apk 0+16");
    assertThat(describe(plan.getDuringLaunch())).containsExactly("apk 1024+16", "apk 2048+64");
  }

  @Test
  void hotRangesThatTouchAreOneSegment() {
    profile.file("apk", 500 * MIB).read(0, 3 * MIB, 3 * MIB, 100).read(0, 0, 3 * MIB, 100);

    assertThat(plan(100 * MIB).getCutoffBytes()).isZero();
  }

  @Test
  void rarelyReadRangesAreLeftOut() {
    profile.file("apk", MIB).read(0, 0, 4 * KIB, 49).read(0, 8 * KIB, 4 * KIB, 50);

    assertThat(stream()).containsExactly("apk 8+4");
  }

  @Test
  void rangesAreRoundedToPagesAndClippedToTheFile() {
    config.setPlatform(config.getPlatform().toBuilder().setPageSizeBytes(16_384));
    profile.file("db", 40 * KIB).read(0, 17 * KIB, MIB, 100);

    assertThat(stream()).containsExactly("db 16+32");
  }

  @Test
  void aPathListedTwiceIsOneFile() {
    profile.wholeFile("db", 8 * KIB).wholeFile("db", 12 * KIB);

    assertThat(stream()).containsExactly("db 0+12");
  }

  @Test
  void shortNeighboursMergeFromEitherSide() {
    profile.file("a", MIB).read(0, 8 * KIB, 8 * KIB, 100).wholeFile("b", 4 * KIB);
    profile.read(0, 16 * KIB, 8 * KIB, 100).read(0, 0, 8 * KIB, 100);

    assertThat(stream()).containsExactly("a 0+24", "b 0+4");
  }

  @Test
  void aLongLateNeighbourWaitsItsTurn() {
    profile.file("a", 99 * MIB).read(0, 0, 4 * KIB, 100).wholeFile("b", 4 * KIB);
    profile.read(0, 4 * KIB, 50 * MIB, 100);

    assertThat(stream()).containsExactly("a 0+4", "b 0+4", "a 4+51200");
  }

  @Test
  void aSequentialReadIsOneRangeHoweverLong() {
    profile.file("model", 99 * MIB);
    for (int i = 0; i < 5; i++) {
      profile.read(0, 2 * MIB * i, 2 * MIB, 100);
    }

    assertThat(stream()).containsExactly("model 0+10240");
  }

  @Test
  void interleavedReadsBecomeLongRuns() {
    profile.file("a", 8 * MIB).file("b", 8 * MIB);
    for (long offset = 0; offset < 8 * MIB; offset += 16 * KIB) {
      profile.read(0, offset, 16 * KIB, 100).read(1, offset, 16 * KIB, 100);
    }

    // 1,024 ranges, and 16 blocks' worth of bytes.
    assertThat(stream()).hasSizeBetween(4, 16);
  }

  @Test
  void theBlockIsTheFastestSizeAllowed() {
    assertThat(plan(0).getBlockBytes()).isEqualTo(config.getPreload().getMaxBlockBytes());

    addRate(4 * KIB, 50_000_000);
    addRate(256 * KIB, 2_000_000_000);
    addRate(512 * KIB, 300_000_000);
    addRate(2 * MIB, 9_000_000_000L);

    assertThat(plan(0).getBlockBytes()).isEqualTo(256 * KIB);
  }

  @Test
  void aCutoffThatOnlySplitsTheStreamIsNotTaken() {
    profile.file("apk", 99 * MIB).read(0, 0, 68 * KIB, 60).read(0, 32 * KIB, 4 * KIB, 100);

    assertThat(plan(MIB).getCutoffBytes()).isZero();
  }

  private void addRate(long blockBytes, long bytesPerSecond) {
    StorageProfile.Builder storage =
        config.getPlatform().getStorage().toBuilder()
            .addTransferRates(
                TransferRate.newBuilder()
                    .setBlockBytes(blockBytes)
                    .setBytesPerSecond(bytesPerSecond));
    config.setPlatform(config.getPlatform().toBuilder().setStorage(storage));
  }

  private AppPlan plan(long budgetBytes) {
    LaunchProfile built = profile.build();
    PreloadPlanner planner = new PreloadPlanner(config.build());
    planner.putProfile(built);
    return planner.plan(Map.of(built.getApp(), 1.0), budgetBytes).getApps(0);
  }

  private List<String> stream() {
    return describe(plan(0).getDuringLaunch());
  }

  private static List<String> describe(RangeList list) {
    return list.getRangesList().stream()
        .map(r -> r.getPath() + " " + r.getOffsetBytes() / KIB + "+" + r.getLengthBytes() / KIB)
        .toList();
  }
}
