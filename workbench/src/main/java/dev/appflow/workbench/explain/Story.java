package dev.appflow.workbench.explain;

import static dev.appflow.workbench.input.InputException.quote;

import dev.appflow.engine.LogReplay;
import dev.appflow.engine.LogReplay.Step;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.LogNote;
import dev.appflow.workbench.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is shown of a log's replay, in order, and the verdict on all of it.
 *
 * @param hiddenDecisions how many the selection left out
 */
public record Story(
    List<Item> items, long hiddenDecisions, LogReplay.Result result, boolean namesHashed) {
  /** One thing that is shown. */
  public sealed interface Item {}

  /** The replay starts from a checkpoint. */
  public record Start(String why, Checkpoint checkpoint) implements Item {}

  /** A note of the adapter's. */
  public record Note(LogNote note) implements Item {}

  /** An event, with the positions of those of its decisions that are shown. */
  public record Answer(Step step, List<Integer> shown) implements Item {}

  /** Replays the log. The first event that is not reproduced is shown whatever the selection. */
  public static Story of(LogFile file, Selection selection) {
    Collector collector = new Collector(selection);
    LogReplay.Result result;
    try {
      result = LogReplay.run(file.log(), collector);
    } catch (IllegalArgumentException e) {
      throw file.refused(e);
    }
    boolean hashed = file.log().getNamesHashed();
    if (selection.app() != null && !collector.appSeen) {
      throw new InputException(
          "--app "
              + quote(selection.app())
              + " is not in "
              + file.name()
              + (hashed ? ", whose names are hashed" : "")
              + "; give a name as it is shown without --app");
    }
    return new Story(collector.items, collector.hiddenDecisions, result, hashed);
  }

  private static final class Collector implements LogReplay.Listener {
    private final Selection selection;
    private final List<Item> items = new ArrayList<>();
    private long hiddenDecisions;
    private boolean appSeen;
    private boolean differed;

    Collector(Selection selection) {
      this.selection = selection;
    }

    @Override
    public void segment(String why, Checkpoint start) {
      appSeen = appSeen || selection.namesApp(start);
      items.add(new Start(why, start));
    }

    @Override
    public void note(LogNote note) {
      items.add(new Note(note));
    }

    @Override
    public void step(Step step) {
      appSeen = appSeen || selection.namesApp(step.event());
      boolean firstDifference = !differed && !step.reproduced();
      differed |= firstDifference;
      List<Decision> decisions = step.decisions().getDecisionsList();
      List<Integer> shown =
          IntStream.range(0, decisions.size())
              .filter(i -> firstDifference || selection.shows(step.event(), decisions.get(i)))
              .boxed()
              .toList();
      hiddenDecisions += decisions.size() - shown.size();
      if (firstDifference || !shown.isEmpty() || selection.shows(step.event())) {
        items.add(new Answer(step, shown));
      }
    }
  }
}
