package dev.appflow.engine;

import static dev.appflow.engine.LearnedStates.apps;
import static dev.appflow.engine.LearnedStates.merge;
import static dev.appflow.engine.LearnedStates.retain;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.AppIds;
import dev.appflow.api.Validation;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppUsageState;
import dev.appflow.proto.Event;
import dev.appflow.proto.FollowerState;
import dev.appflow.proto.ForecastState;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.LearnedState;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LearnedStatesTest {
  @Property(seed = "3", tries = 10)
  void aUsersPartNamesNoOtherUsersAppAnywhere(@ForAll long seed) {
    LearnedState part = retain(learn(seed, 200, 0, 10), app -> app.getUserId() == 10);

    assertThat(Validation.checkState(part).toByteString().toString(ISO_8859_1))
        .contains("of.user10.")
        .doesNotContain("of.user0.");
  }

  @Property(seed = "4", tries = 10)
  void partsJoinToTheWholeLessWhatCrossedBetweenUsers(@ForAll long seed) {
    LearnedState whole = learn(seed, 200, 0, 10);
    LearnedState joined =
        merge(retain(whole, app -> app.getUserId() == 0), retain(whole, a -> a.getUserId() == 10));

    Validation.checkState(joined);
    assertThat(joined.getProfilesList())
        .containsExactlyInAnyOrderElementsOf(whole.getProfilesList());
    assertThat(joined.getKillRanker().getAppsList())
        .containsExactlyInAnyOrderElementsOf(whole.getKillRanker().getAppsList());
    ForecastState before = whole.getKillRanker().getForecast();
    ForecastState after = joined.getKillRanker().getForecast();
    assertThat(withinUsers(after)).isEqualTo(withinUsers(before));
    assertThat(after.getLessonsList()).containsExactlyInAnyOrderElementsOf(before.getLessonsList());
    assertThat(after.getNear()).isEqualTo(before.getNear());
  }

  @Test
  void whatWasStoredOutweighsWhatWasSeenBeforeTheUnlock() {
    LearnedState stored = learn(1, 300, 10);
    LearnedState joined = merge(learn(2, 6, 0, 10), stored);

    assertThat(apps(joined)).anyMatch(app -> app.getUserId() == 0);
    assertThat(retain(joined, app -> app.getUserId() == 10)).isEqualTo(stored);
  }

  @Test
  void twoDriversDoNotOverfillTheImaginaryCaches() {
    ForecastState joined = merge(learn(1, 200, 10), learn(2, 90, 11)).getKillRanker().getForecast();

    assertThat(joined.getAppsList()).filteredOn(app -> (app.getHeldBy() & 1) != 0).hasSize(5);
  }

  private static LearnedState learn(long seed, int launches, int... users) {
    SplittableRandom random = new SplittableRandom(seed);
    Phone phone = new Phone();
    for (int i = 0; i < launches; i++) {
      int user = users[i < users.length ? i : random.nextInt(users.length)];
      AppId app = AppIds.of(user, "of.user" + user + ".app" + random.nextInt(8));
      phone.nowMs += 60_000;
      phone.install(Phone.profile(app, 1, 0, 0));
      phone.send(
          Event.newBuilder()
              .setLaunchStarted(
                  LaunchStarted.newBuilder().setApp(app).setLocalTimeMs(phone.nowMs)));
      phone.finish(app);
    }
    return phone.engine.learnedState();
  }

  /** Each app's usage and its followers of the same user, by name and not by position. */
  private static List<Object> withinUsers(ForecastState forecast) {
    List<Object> facts = new ArrayList<>();
    for (AppUsageState usage : forecast.getAppsList()) {
      facts.add(usage.toBuilder().clearFollowers().build());
      for (FollowerState follower : usage.getFollowersList()) {
        AppId next = forecast.getApps(follower.getAppIndex()).getApp();
        if (next.getUserId() == usage.getApp().getUserId()) {
          facts.add(List.of(next, follower.getCount()));
        }
      }
    }
    return facts;
  }
}
