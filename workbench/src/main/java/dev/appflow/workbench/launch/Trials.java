package dev.appflow.workbench.launch;

import com.google.common.collect.Collections2;
import com.google.common.collect.Iterators;
import dev.appflow.linux.Program;
import dev.appflow.linux.ProgramRecorder;
import dev.appflow.linux.TracedLaunch;
import dev.appflow.workbench.launch.PlanFiles.Residency;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times a program's starts in each state of the page cache, in alternation. */
public final class Trials {
  /** Looks at each launch as it ends, and throws if the comparison should not go on. */
  public interface Check {
    void ended(Program.Ending ending) throws IOException;
  }

  private final Bench bench;
  private final Program.Spec spec;
  private final Check check;
  private final PlanFiles files;

  public Trials(Bench bench, Program.Spec spec, Check check) {
    this.bench = bench;
    this.spec = spec;
    this.check = check;
    files = new PlanFiles(bench);
  }

  /** Returns how many times {@link #run} starts the program. */
  public static int launchCount(int rounds) {
    return (rounds + 1) * Start.values().length;
  }

  /**
   * Returns the trials in the order in which they ran. Each round has one of each kind. The rounds
   * go through every order, so that drift and the previous start favour none; a first round is
   * thrown away.
   */
  public List<Trial> run(int rounds) throws IOException, InterruptedException {
    Iterator<List<Start>> orders =
        Iterators.cycle(
            Collections2.permutations(List.of(Start.COLD, Start.PLANNED, Start.WHOLE_FILES)));
    List<Trial> trials = new ArrayList<>();
    for (int round = 0; round <= rounds; round++) {
      for (Start start : orders.next()) {
        trials.add(time(start));
        if (start == Start.COLD) {
          trials.add(time(Start.WARM));
        }
      }
    }
    return trials.subList(Start.values().length, trials.size());
  }

  /** Traces one more cold start, which is not timed. It too evicts only the plan's files. */
  public TracedLaunch trace() throws IOException, InterruptedException {
    files.evict();
    return ProgramRecorder.recordAsCached(bench.plan().getApp(), spec);
  }

  private Trial time(Start start) throws IOException, InterruptedException {
    Residency afterEviction = start == Start.WARM ? null : files.evict();
    try (PlannedLaunch planned = start == Start.PLANNED ? new PlannedLaunch(bench) : null) {
      long beforeNs = prepare(start, planned);
      Residency atStart = files.residency();
      long readBefore = bench.memory().storageReadBytes();

      long startNs = System.nanoTime();
      Program.Ending ending = launch(planned);
      PlannedLaunch.Result preload = planned == null ? null : planned.result();
      check.ended(ending);
      return new Trial(
          start,
          (ending.nanoTime() - startNs) / 1e6,
          beforeNs / 1e6,
          afterEviction,
          atStart,
          files.residency(),
          bench.memory().storageReadBytes() - readBefore,
          preload);
    }
  }

  private long prepare(Start start, @Nullable PlannedLaunch planned)
      throws IOException, InterruptedException {
    long startNs = System.nanoTime();
    if (planned != null) {
      planned.prepare(Duration.ZERO);
    } else if (start == Start.WHOLE_FILES) {
      files.loadWhole();
    } else {
      return 0;
    }
    return System.nanoTime() - startNs;
  }

  private Program.Ending launch(@Nullable PlannedLaunch planned)
      throws IOException, InterruptedException {
    if (planned != null) {
      planned.startStream();
    }
    try (Program program = Program.start(spec)) {
      return planned == null
          ? program.awaitLaunch(Long.MAX_VALUE).orElseThrow()
          : planned.awaitLaunch(program);
    }
  }
}
