package dev.appflow.workbench.tune;

import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.parallel.Workers;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.replay.Replay;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Script;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Searches a space on the simulator, and checks the choice. The number of threads changes nothing.
 *
 * @param afterLaunch called from any thread, at most {@link #mostLaunches} times
 */
public record Tuner(Space space, Catalog catalog, int threads, Runnable afterLaunch) {
  /** Enough for the start, a few steps, and undoing each of the engine's knobs. */
  public static final int MIN_TRIALS = 16;

  /** Returns how many launches a run plays if it uses all its trials. */
  public static long mostLaunches(Space space, Split split, int trials) {
    int heldOutRuns = space.policy() == PolicyName.STOCK ? 2 : 3;
    return Math.min(trials, space.points().size()) * split.searchedLaunches()
        + heldOutRuns * split.launches();
  }

  public Tuning tune(Split split, int trials, OptionalDouble minApps, long seed) {
    Choice choice = choose(split.searched(), trials, minApps, seed);
    HeldOut start = play(split, space.start(), space.policy());
    return new Tuning(
        space,
        split,
        choice,
        start,
        choice.tuned().equals(choice.start())
            ? start
            : play(split, space.setup(choice.tuned().point()), space.policy()),
        space.policy() == PolicyName.STOCK ? null : play(split, space.start(), PolicyName.STOCK));
  }

  private Choice choose(List<Script> searched, int limit, OptionalDouble minApps, long seed) {
    try (Workers workers = new Workers(threads)) {
      Trials trials = new Trials(space.origin(), limit, all -> scores(all, searched, workers));
      Search.explore(space, trials, seed);
      return Choice.of(space, trials, minApps);
    }
  }

  private List<Score> scores(List<Point> points, List<Script> scripts, Workers workers) {
    List<List<Supplier<Metrics>>> started =
        points.stream().map(point -> start(space.setup(point), scripts, workers)).toList();
    return started.stream()
        .map(users -> users.stream().map(Supplier::get).reduce(new Metrics(), Metrics::plus))
        .map(Score::of)
        .toList();
  }

  private List<Supplier<Metrics>> start(Setup setup, List<Script> scripts, Workers workers) {
    Replay replay = replay(setup);
    return scripts.stream()
        .map(script -> workers.start(() -> replay.play(script, space.policy(), afterLaunch)))
        .toList();
  }

  private HeldOut play(Split split, Setup setup, PolicyName policy) {
    return new HeldOut(replay(setup).record(split.heldOut(), policy, threads, afterLaunch));
  }

  private Replay replay(Setup setup) {
    return new Replay(setup.device(), catalog, setup.config());
  }
}
