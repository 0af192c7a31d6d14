package dev.appflow.kill.forecast;

import static dev.appflow.kill.forecast.User.app;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.AppUsageState;
import dev.appflow.proto.Config;
import dev.appflow.proto.FollowerState;
import dev.appflow.proto.ForecastConfig;
import dev.appflow.proto.ForecastState;
import java.util.OptionalLong;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Storing, bounding and forgetting. */
class ForecastStateTest {
  private static User someUser(int launches) {
    Random random = new Random(1);
    User user = new User();
    for (int i = 0; i < launches; i++) {
      user.launch(User.zipf(random, 30));
    }
    return user;
  }

  @Property(tries = 5, seed = "1")
  void aDeviceThatRestartsEveryFewLaunchesLearnsTheSame(@ForAll long seed) {
    Random random = new Random(seed);
    Config config = Config.newBuilder().setMaxTrackedApps(30).build();
    User steady = new User(config);
    User restarting = new User(config);
    for (int i = 0; i < 300; i++) {
      int number = User.zipf(random, 60);
      steady.launch(number);
      restarting.launch(number);
      if (random.nextInt(30) == 0) {
        steady.forecast.forget(app(number / 2));
        restarting.forecast.forget(app(number / 2));
      }
      if (random.nextInt(4) == 0) {
        restarting.reboot();
      }
      assertThat(restarting.returns(3, 8)).isEqualTo(steady.returns(3, 8));
    }
    assertThat(restarting.forecast.state()).isEqualTo(steady.forecast.state());
  }

  @Test
  void anUninstalledAppIsForgottenAndComesBackAsNew() {
    User user = someUser(200);
    user.launch(0);

    user.forecast.forget(app(0));

    assertThat(user.forecast.launchProbability(app(0))).isZero();
    assertThat(Validation.checkForecastState(user.forecast.state()).getAppsList())
        .extracting(AppUsageState::getApp)
        .doesNotContain(app(0));
    user.launch(0);
    assertThat(user.forecast.state().getApps(0).getLaunches()).isEqualTo(1);
  }

  @Test
  void theAppBeforeAnUninstalledOneCountsWhenItIsLaunchedAgain() {
    User user = new User();
    user.launch(1, 2);
    user.forecast.forget(app(2));

    user.launch(1);

    assertThat(user.forecast.state().getApps(0).getLaunches()).isEqualTo(2);
    assertThat(user.forecast.state().getApps(0).getFollowersList()).isEmpty();
  }

  @Test
  void fiveHundredAppsTakeUnderAMegabyteHoweverManyWereSeen() {
    Random random = new Random(1);
    User user = new User();
    for (int i = 0; i < 3000; i++) {
      user.launch(random.nextInt(700));
    }
    // Every app gets as many followers as it can hold, and more.
    ForecastState.Builder full = user.forecast.state().toBuilder();
    for (int app = 0; app < full.getAppsCount(); app++) {
      AppUsageState.Builder usage = full.getApps(app).toBuilder();
      for (int i = 0; i < 100; i++) {
        usage.addFollowers(FollowerState.newBuilder().setAppIndex(400 + i).setCount(1));
      }
      full.setApps(app, usage);
    }

    ForecastState state = new ReturnForecast(user.config, full.build()).state();

    assertThat(state.getAppsCount()).isEqualTo(500);
    assertThat(state.getSerializedSize()).isLessThan(500_000);
  }

  @Test
  void aSmallerLimitKeepsTheLatestApps() {
    User user = someUser(100);
    user.launch(71, 72, 73);

    ForecastState state =
        new ReturnForecast(Config.newBuilder().setMaxTrackedApps(2).build(), user.forecast.state())
            .state();

    assertThat(Validation.checkForecastState(state).getAppsList())
        .extracting(AppUsageState::getApp)
        .containsExactly(app(73), app(72));
  }

  @Test
  void weightsThatAreUnsoundOrForOtherFeaturesAreLearnedAgain() {
    User user = someUser(200);
    ForecastState.Builder unsound = user.forecast.state().toBuilder();
    unsound.setFar(unsound.getFar().toBuilder().setWeights(3, Double.NaN));
    ForecastState.Builder other = user.forecast.state().toBuilder().setFeaturesVersion(99);

    for (ForecastState stored : new ForecastState[] {unsound.build(), other.build()}) {
      ForecastState state = new ReturnForecast(user.config, stored).state();
      assertThat(state.getFar()).isEqualTo(new User().forecast.state().getFar());
      assertThat(state.getAppsList()).isEqualTo(stored.getAppsList());
    }
  }

  @Test
  void anInvalidStateIsRefusedByField() {
    ForecastState good = someUser(50).forecast.state();
    ForecastState.Builder dangling = good.toBuilder();
    dangling.setLessons(0, good.getLessons(0).toBuilder().setAppIndex(good.getAppsCount()));
    Config config = Config.getDefaultInstance();

    assertThatThrownBy(() -> new ReturnForecast(config, dangling.build()))
        .hasMessageStartingWith("forecast.lessons.app_index is");
    assertThatThrownBy(
            () -> new ReturnForecast(config, good.toBuilder().addApps(good.getApps(0)).build()))
        .hasMessageContaining("is listed twice");
  }

  @Test
  void aDamagedStateIsRefusedOrStillGivesProbabilities() {
    byte[] good = someUser(40).forecast.state().toByteArray();
    Random random = new Random(1);
    int opened = 0;
    for (int attempt = 0; attempt < 200; attempt++) {
      byte[] bytes = good.clone();
      for (int i = 0; i < 3; i++) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      User user = new User();
      try {
        user.forecast = new ReturnForecast(user.config, ForecastState.parseFrom(bytes));
      } catch (InvalidProtocolBufferException | InvalidMessageException refused) {
        continue;
      }
      opened++;
      for (int i = 0; i < 40; i++) {
        user.launch(User.zipf(random, 30));
        assertThat(user.returns(i % 5, 8)).isBetween(0.0, 1.0);
      }
      Validation.checkForecastState(user.forecast.state());
    }
    assertThat(opened).isBetween(20, 199);
  }

  @Test
  void anyTimesGiveProbabilitiesAndAValidState() {
    long[] times = {Long.MIN_VALUE, -1, 0, 1, 1L << 50, Long.MAX_VALUE};
    Random random = new Random(1);
    ReturnForecast forecast = new ReturnForecast(Config.getDefaultInstance());
    for (int i = 0; i < 500; i++) {
      forecast.launched(
          app(User.zipf(random, 30)),
          times[random.nextInt(times.length)],
          OptionalLong.of(times[random.nextInt(times.length)]));
      if (i % 10 == 0) {
        forecast = new ReturnForecast(Config.getDefaultInstance(), forecast.state());
      }
      assertThat(forecast.returnProbability(app(0), Integer.MAX_VALUE)).isBetween(0.0, 1.0);
    }
  }

  @Test
  void aDeviationOfZeroOverridesStoredWeights() {
    Config frozen =
        Config.newBuilder()
            .setForecast(ForecastConfig.newBuilder().setWeightDeviationPercent(0))
            .build();

    assertThat(new ReturnForecast(frozen, someUser(200).forecast.state()).state().getFar())
        .isEqualTo(new ReturnForecast(frozen).state().getFar());
  }

  @Test
  void aClockThatWasUnsetBeforeARestartDoesNotWipeTheWeek() {
    User user = new User();
    user.localMs = 0;
    user.launch(1, 2);
    user.localMs = 20_000 * Durations.DAY_MS;
    user.reboot();
    user.launch(3);

    assertThat(user.forecast.state().getApps(1).getTallies(Tally.VISITS_THIS_WEEK.slot))
        .isGreaterThan(0.7);
  }
}
