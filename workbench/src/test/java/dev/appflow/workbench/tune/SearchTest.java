package dev.appflow.workbench.tune;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.proto.Config;
import dev.appflow.workbench.model.Devices;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The search and the choice, on formulas whose best point is known. */
class SearchTest {
  private static final Space ENGINE =
      EngineKnobs.space(Devices.load("6gb"), Config.getDefaultInstance());
  private static final Space STOCK = StockKnobs.space(Devices.load("6gb"));
  private static final int HEADROOM = 1;
  private static final int FILE_FLOOR = 5;

  private static Score score(double launchMs, double appsKept, long failed) {
    return new Score(launchMs, appsKept, 0, 0, failed);
  }

  private static Choice choose(
      Space space, int limit, OptionalDouble minApps, long seed, Function<Point, Score> formula) {
    Trials trials = new Trials(space.origin(), limit, all -> all.stream().map(formula).toList());
    Search.explore(space, trials, seed);
    return Choice.of(space, trials, minApps);
  }

  /** More swap keeps more apps and is slower; the start has the fourth of six sizes. */
  private static Choice chooseSwap(OptionalDouble minApps) {
    return choose(STOCK, 64, minApps, 1, p -> score(100 + 10 * p.rung(0), 5 + p.rung(0), 0));
  }

  private static Score noise(Point point) {
    int hash = (point.hashCode() * 0x9e3779b9) >>> 8;
    return score(100 + hash % 50, hash / 50 % 20, hash / 1000 % 3);
  }

  @Property(tries = 20, seed = "1")
  void itFindsTheKnobsThatMatterAndLeavesTheOthers(@ForAll long seed) {
    Choice choice =
        choose(
            ENGINE,
            200,
            OptionalDouble.empty(),
            seed,
            p -> {
              int distance = Math.abs(p.rung(HEADROOM) - 6) + p.rung(FILE_FLOOR);
              return score(100 + 10 * distance + noise(p).launchMs() / 1000, 10, 0);
            });

    assertThat(choice.tuned().point())
        .isEqualTo(ENGINE.origin().with(HEADROOM, 6).with(FILE_FLOOR, 0));
  }

  @Property(tries = 30, seed = "1")
  void itPlaysNothingTwiceOrPastTheLimit(
      @ForAll long seed, @ForAll @IntRange(min = 16, max = 80) int limit, @ForAll boolean stock) {
    List<Point> played = new ArrayList<>();

    choose(
        stock ? STOCK : ENGINE,
        limit,
        OptionalDouble.empty(),
        seed,
        point -> {
          played.add(point);
          return noise(point);
        });

    assertThat(played).doesNotHaveDuplicates().hasSizeBetween(8, limit);
  }

  @Property(tries = 30, seed = "1")
  void theFrontIsWhatNothingBeats(@ForAll long seed) {
    Trials trials =
        new Trials(ENGINE.origin(), 64, all -> all.stream().map(SearchTest::noise).toList());
    Search.explore(ENGINE, trials, seed);
    List<Score> allowed =
        trials.all().stream().filter(t -> !trials.failsMoreThanStart(t)).map(Trial::score).toList();

    assertThat(trials.front().stream().map(trial -> figures(trial.score())))
        .doesNotHaveDuplicates()
        .hasSameElementsAs(
            allowed.stream()
                .filter(score -> allowed.stream().noneMatch(rival -> beats(rival, score)))
                .map(SearchTest::figures)
                .toList());
  }

  private static List<Double> figures(Score score) {
    return List.of(score.launchMs(), score.appsKept());
  }

  private static boolean beats(Score rival, Score score) {
    return rival.launchMs() <= score.launchMs()
        && rival.appsKept() >= score.appsKept()
        && !figures(rival).equals(figures(score));
  }

  @Test
  void aGainUnderOnePercentKeepsTheStart() {
    Choice choice =
        choose(
            ENGINE,
            64,
            OptionalDouble.empty(),
            1,
            point -> score(point.equals(ENGINE.origin()) ? 100 : 99.5, 10, 0));

    assertThat(choice.picked()).isNotEqualTo(choice.start());
    assertThat(choice.tuned()).isEqualTo(choice.start());
  }

  @Test
  void aTrialThatFailsMoreLaunchesCannotWin() {
    Choice choice =
        choose(
            STOCK,
            64,
            OptionalDouble.empty(),
            1,
            p -> p.rung(0) == 0 ? score(1, 99, 3) : score(100 + 10 * p.rung(0), 10, 2));

    assertThat(choice.tuned().point()).isEqualTo(STOCK.origin().with(0, 1));
  }

  @Test
  void theFloorOnAppsChoosesAlongAFrontThatStaysTheSame() {
    Choice byDefault = chooseSwap(OptionalDouble.empty());

    assertThat(byDefault.trials()).hasSize(36);
    assertThat(byDefault.tuned()).isEqualTo(byDefault.start());
    assertThat(byDefault.front()).hasSize(6);
    for (Trial wanted : byDefault.front()) {
      Choice choice = chooseSwap(OptionalDouble.of(wanted.score().appsKept()));
      assertThat(choice.tuned()).isEqualTo(wanted);
      assertThat(choice.front()).isEqualTo(byDefault.front());
    }
  }

  @Test
  void aFloorOutOfReachGetsTheNearestTrial() {
    assertThat(chooseSwap(OptionalDouble.of(50)).tuned().score().appsKept()).isEqualTo(10);
  }
}
