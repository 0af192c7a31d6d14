package dev.appflow.workbench.tune;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Tries every point of a small space. In a large one it spreads a Latin hypercube, and then takes
 * steps of one knob from the Pareto front.
 */
final class Search {
  /** Steps that are chosen together and played in parallel. It is fixed, as the result must be. */
  private static final int BATCH = 4;

  /** The simulation is noisy, so the next rung alone would often hide a slope. */
  private static final int LONGEST_STEP = 2;

  private final Space space;
  private final Trials trials;
  private final Random random;

  private Search(Space space, Trials trials, long seed) {
    this.space = space;
    this.trials = trials;
    random = new Random(seed);
  }

  /** Leaves enough trials for a {@link Choice} to undo each change. */
  static void explore(Space space, Trials trials, long seed) {
    if (space.points().size() - 1 <= trials.left()) {
      trials.play(space.points());
      return;
    }
    Search search = new Search(space, trials, seed);
    int reserved = space.knobs().size();
    trials.play(search.latinHypercube((trials.left() - reserved) / 4));
    while (trials.left() > reserved) {
      List<Point> steps = search.steps(Math.min(BATCH, trials.left() - reserved));
      if (steps.isEmpty()) {
        return;
      }
      trials.play(steps);
    }
  }

  private List<Point> latinHypercube(int count) {
    List<Point> points = new ArrayList<>(Collections.nCopies(count, space.origin()));
    List<Integer> strata = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    for (int knob = 0; knob < space.knobs().size(); knob++) {
      Collections.shuffle(strata, random);
      for (int i = 0; i < count; i++) {
        double place = (strata.get(i) + random.nextDouble()) / count;
        points.set(i, points.get(i).with(knob, (int) (place * space.rungs(knob))));
      }
    }
    return points;
  }

  /**
   * Half go from the trial that would be chosen by default, and half from anywhere on the front.
   */
  private List<Point> steps(int count) {
    List<Trial> favourite = List.of(trials.fastestKeeping(Choice.defaultMinApps(trials)));
    List<Point> steps = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<Point> open = i % 2 == 0 ? untriedNear(favourite, steps) : List.of();
      if (open.isEmpty()) {
        open = untriedNear(trials.front(), steps);
      }
      if (!open.isEmpty()) {
        steps.add(open.get(random.nextInt(open.size())));
      }
    }
    return steps;
  }

  private List<Point> untriedNear(List<Trial> origins, List<Point> taken) {
    List<Point> near = new ArrayList<>();
    for (Trial origin : origins) {
      for (int knob = 0; knob < space.knobs().size(); knob++) {
        int from = Math.max(0, origin.point().rung(knob) - LONGEST_STEP);
        int to = Math.min(space.rungs(knob) - 1, origin.point().rung(knob) + LONGEST_STEP);
        for (int rung = from; rung <= to; rung++) {
          near.add(origin.point().with(knob, rung));
        }
      }
    }
    near.removeIf(point -> trials.has(point) || taken.contains(point));
    return near;
  }
}
