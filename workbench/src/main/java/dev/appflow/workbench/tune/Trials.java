package dev.appflow.workbench.tune;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The trials so far, in order, the start first. None is played twice, or past the limit. */
final class Trials {
  private final Function<List<Point>, List<Score>> play;
  private final int limit;
  private final Map<Point, Trial> played = new LinkedHashMap<>();

  /** Takes what scores several points, perhaps at once. */
  Trials(Point origin, int limit, Function<List<Point>, List<Score>> play) {
    this.play = play;
    this.limit = limit;
    play(List.of(origin));
  }

  void play(List<Point> points) {
    List<Point> fresh = points.stream().distinct().filter(point -> !has(point)).toList();
    checkState(fresh.size() <= left(), "%s trials are too many", fresh.size());
    List<Score> scores = play.apply(fresh);
    for (int i = 0; i < fresh.size(); i++) {
      played.put(fresh.get(i), new Trial(fresh.get(i), scores.get(i)));
    }
  }

  /** Plays the point if it is new and a trial is left. */
  Optional<Trial> at(Point point) {
    if (left() > 0) {
      play(List.of(point));
    }
    return Optional.ofNullable(played.get(point));
  }

  boolean has(Point point) {
    return played.containsKey(point);
  }

  int left() {
    return limit - played.size();
  }

  Trial start() {
    return played.values().iterator().next();
  }

  List<Trial> all() {
    return List.copyOf(played.values());
  }

  boolean failsMoreThanStart(Trial trial) {
    return trial.score().failedLaunches() > start().score().failedLaunches();
  }

  /**
   * Returns the Pareto front, fastest first: the trials that no other beats in both launch time and
   * apps kept. Of equals it has the earliest.
   */
  List<Trial> front() {
    List<Trial> fastestFirst = new ArrayList<>(played.values());
    fastestFirst.removeIf(this::failsMoreThanStart);
    fastestFirst.sort(
        comparingDouble((Trial trial) -> trial.score().launchMs())
            .thenComparingDouble(trial -> -trial.score().appsKept()));
    List<Trial> front = new ArrayList<>();
    double mostKept = -1;
    for (Trial trial : fastestFirst) {
      if (trial.score().appsKept() > mostKept) {
        mostKept = trial.score().appsKept();
        front.add(trial);
      }
    }
    return front;
  }

  /** Returns the fastest trial that keeps this many apps, or else the one that keeps the most. */
  Trial fastestKeeping(double apps) {
    List<Trial> front = front();
    return front.stream()
        .filter(trial -> trial.score().appsKept() >= apps)
        .findFirst()
        .orElse(front.get(front.size() - 1));
  }
}
