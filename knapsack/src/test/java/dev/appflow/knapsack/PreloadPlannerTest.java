package dev.appflow.knapsack;

import static dev.appflow.knapsack.ProfileBuilder.KIB;
import static dev.appflow.knapsack.ProfileBuilder.MIB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.appflow.api.AppIds;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.Platform;
import dev.appflow.proto.PreloadConfig;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.proto.StorageProfile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PreloadPlannerTest {
  private static PreloadPlanner plannerOfHugeFiles(int requestCostUs, long bytesPerSecond) {
    StorageProfile.Builder storage =
        StorageProfile.newBuilder()
            .setRequestCostUs(requestCostUs)
            .setBytesPerSecond(bytesPerSecond);
    return new PreloadPlanner(
        Config.newBuilder()
            .setPlatform(Platform.newBuilder().setStorage(storage))
            .setPreload(PreloadConfig.newBuilder().setMaxCutoffBytes(1024 * MIB))
            .build());
  }

  private static final AppId MAIL = AppIds.of(0, "mail");
  private static final AppId MAPS = AppIds.of(0, "maps");

  private final PreloadPlanner planner = new PreloadPlanner(Config.getDefaultInstance());

  @BeforeEach
  void addProfiles() {
    planner.putProfile(ladder("mail").build());
    planner.putProfile(ladder("maps").build());
  }

  @Test
  void theLikelierAppGetsTheBudget() {
    assertThat(cutoffs(planner.plan(Map.of(MAIL, 1.0, MAPS, 9.0), 12 * KIB)))
        .containsExactly(0L, 8 * KIB);
    assertThat(cutoffs(planner.plan(Map.of(MAIL, 9.0, MAPS, 1.0), 12 * KIB)))
        .containsExactly(8 * KIB, 0L);
  }

  @Test
  void anUnlikelyAppStillGetsSpareBudget() {
    PreloadPlan plan = planner.plan(Map.of(MAIL, Double.MIN_VALUE, MAPS, Double.MAX_VALUE), MIB);

    assertThat(cutoffs(plan)).containsExactly(64 * KIB, 64 * KIB);
  }

  @Test
  void appsWithoutAWeightOrAProfileAreLeftOut() {
    assertThat(planner.plan(Map.of(MAIL, 0.0, AppIds.of(10, "mail"), 1.0), MIB).getAppsList())
        .isEmpty();
  }

  @Test
  void unchangedInputsAreNotSolvedAgain() {
    PreloadPlan first = planner.plan(Map.of(MAIL, 1.0, MAPS, 2.0), MIB);

    planner.putProfile(ladder("mail").build());
    planner.putProfile(ladder("unweighted").build());
    planner.removeProfile(AppIds.of(0, "unknown"));

    assertThat(planner.plan(Map.of(MAIL, 1.0, MAPS, 2.0), MIB)).isSameAs(first);
    assertThat(planner.plan(Map.of(MAIL, 3.0, MAPS, 6.0), MIB)).isSameAs(first);
    assertThat(planner.solveCount()).isEqualTo(1);
  }

  @Test
  void eachKindOfChangeIsSolvedAgain() {
    Map<AppId, Double> weights = new LinkedHashMap<>(Map.of(MAIL, 1.0, MAPS, 2.0));
    planner.plan(weights, MIB);

    weights.put(MAIL, 3.0);
    planner.plan(weights, MIB);
    planner.plan(weights, 2 * MIB);
    planner.putProfile(ladder("mail").wholeFile("new", KIB).build());
    planner.plan(weights, 2 * MIB);
    planner.removeProfile(MAIL);

    assertThat(planner.plan(weights, 2 * MIB).getAppsList())
        .extracting(AppPlan::getApp)
        .containsExactly(MAPS);
    assertThat(planner.solveCount()).isEqualTo(5);
    assertThat(planner.profile(MAIL)).isEmpty();
    assertThat(planner.streamOnly(MAIL)).isEmpty();
  }

  @Test
  void neighbouringCutoffsKeepTheirPlansAndShareRanges() {
    AppPlan small = mailPlan(4 * KIB);
    AppPlan medium = mailPlan(12 * KIB);
    AppPlan large = mailPlan(28 * KIB);

    assertThat(mailPlan(4 * KIB)).isSameAs(small);
    assertThat(mailPlan(13 * KIB)).isSameAs(medium);
    assertThat(large.getBeforeLaunch().getRanges(1)).isSameAs(small.getDuringLaunch().getRanges(0));
  }

  @Test
  void aFourthCutoffEvictsThePlanUnusedForLongest() {
    AppPlan reused = mailPlan(4 * KIB);
    AppPlan idle = mailPlan(12 * KIB);
    mailPlan(28 * KIB);
    mailPlan(4 * KIB);
    mailPlan(60 * KIB);

    assertThat(mailPlan(4 * KIB)).isSameAs(reused);
    assertThat(mailPlan(12 * KIB)).isEqualTo(idle).isNotSameAs(idle);
  }

  @Test
  void streamOnlyLastsAsLongAsTheProfile() {
    AppPlan streamOnly = planner.streamOnly(MAIL).orElseThrow();
    for (long budgetBytes = 4 * KIB; budgetBytes < MIB; budgetBytes *= 2) {
      mailPlan(budgetBytes);
    }
    assertThat(mailPlan(0)).isSameAs(streamOnly);

    planner.putProfile(ladder("mail").wholeFile("new", KIB).build());

    assertThat(planner.streamOnly(MAIL).orElseThrow().getDuringLaunch().getTotalBytes())
        .isEqualTo(streamOnly.getDuringLaunch().getTotalBytes() + 4 * KIB);
  }

  @Test
  void anInstanceTooHardToProveStillGetsAGoodPlan() {
    // With no cost per request and a page per 4,096 us, equal weights make this subset-sum.
    PreloadPlanner hard = plannerOfHugeFiles(0, 1_000_000);
    SplittableRandom random = new SplittableRandom(1);
    Map<AppId, Double> weights = new LinkedHashMap<>();
    long[] bytes = new long[60];
    for (int i = 0; i < bytes.length; i++) {
      // No number of these fills the budget, and the bounds cannot see that.
      bytes[i] = 1000 * MIB + 4 * KIB * random.nextLong(4000);
      LaunchProfile profile = new ProfileBuilder("app" + i).wholeFile("f", bytes[i]).build();
      hard.putProfile(profile);
      weights.put(profile.getApp(), 1.0);
    }
    long budgetBytes = 20_900 * MIB;

    PreloadPlan plan = hard.plan(weights, budgetBytes);

    assertThat(plan.getPreloadBytes()).isLessThanOrEqualTo(budgetBytes);
    assertThat(cutoffs(plan)).filteredOn(cutoff -> cutoff > 0).hasSize(20);
    // The bound fills the budget. A byte saves a microsecond, and the gap is a mean over 60 apps.
    assertThat(plan.getGapUs()).isEqualTo((budgetBytes - plan.getPreloadBytes() + 59) / 60);
    assertThat(hard.plan(weights, 100_000 * MIB).hasGapUs()).isFalse();
  }

  @Test
  void theSlowestStorageAndLargestFilesDoNotOverflow() {
    PreloadPlanner slow = plannerOfHugeFiles(1_000_000, 100_000);
    for (String name : List.of("mail", "maps")) {
      ProfileBuilder profile = new ProfileBuilder(name).wholeFile("huge", 1L << 40);
      for (int i = 0; i < 500; i++) {
        profile.wholeFile("f" + i, 1024 * MIB);
      }
      slow.putProfile(profile.build());
    }

    assertThat(cutoffs(slow.plan(Map.of(MAIL, 1.0, MAPS, 0.3), Long.MAX_VALUE)))
        .containsExactly(1024 * MIB, 1024 * MIB);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
  void refusesABadWeightEvenForAnUnknownApp(double weight) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> planner.plan(Map.of(AppIds.of(0, "unknown"), weight), MIB))
        .withMessageContaining("u0/unknown is " + weight);
  }

  @Test
  void refusesANegativeBudget() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> planner.plan(Map.of(), -1))
        .withMessageContaining("budgetBytes is -1");
  }

  @Test
  void refusesAnInvalidConfig() {
    assertThatExceptionOfType(InvalidMessageException.class)
        .isThrownBy(() -> new PreloadPlanner(Config.newBuilder().setMaxTrackedApps(0).build()));
  }

  @Test
  void anInvalidProfileLeavesThePresentOne() {
    assertThatExceptionOfType(InvalidMessageException.class)
        .isThrownBy(() -> planner.putProfile(ladder("mail").read(99, 0, 1, 100).build()));

    assertThat(planner.profile(MAIL)).contains(ladder("mail").build());
  }

  /** One file of each size from 4 to 64 KiB, so that P is 4, 12, 28, 60 and 124 KiB. */
  private static ProfileBuilder ladder(String packageName) {
    ProfileBuilder profile = new ProfileBuilder(packageName);
    for (long sizeBytes = 4 * KIB; sizeBytes <= 64 * KIB; sizeBytes *= 2) {
      profile.wholeFile("f" + sizeBytes, sizeBytes);
    }
    return profile;
  }

  private AppPlan mailPlan(long budgetBytes) {
    return planner.plan(Map.of(MAIL, 1.0), budgetBytes).getApps(0);
  }

  private static List<Long> cutoffs(PreloadPlan plan) {
    return plan.getAppsList().stream().map(AppPlan::getCutoffBytes).toList();
  }
}
