package dev.appflow.workbench.cli;

import dev.appflow.engine.LogReplay;
import dev.appflow.engine.LogReplay.Step;
import dev.appflow.workbench.explain.EventWords;
import dev.appflow.workbench.explain.Selection;
import dev.appflow.workbench.explain.Story;
import java.io.PrintWriter;
import java.util.Locale;

/** Prints a replayed log for a person: each event, and its decisions beneath it. */
final class ExplainReport {
  private ExplainReport() {}

  static void print(Story story, Selection selection, PrintWriter out) {
    for (Story.Item item : story.items()) {
      if (item instanceof Story.Start start) {
        Terminal.line(out, "== checkpoint: %s", start.why());
      } else if (item instanceof Story.Note note) {
        row(out, EventWords.time(note.note().getTimeMs()), "note: " + note.note().getText());
      } else if (item instanceof Story.Answer answer) {
        printAnswer(answer, selection, out);
      }
    }
    out.println();
    if (story.namesHashed()) {
      out.println("Names in this log are hashed.");
    }
    if (story.hiddenDecisions() > 0) {
      Terminal.line(
          out,
          "Not shown: %s; see --all%s.",
          decisions(story.hiddenDecisions()),
          selection.app() == null ? "" : " without --app");
    }
    Terminal.line(out, "%s", verdict(story.result()));
  }

  private static void printAnswer(Story.Answer answer, Selection selection, PrintWriter out) {
    Step step = answer.step();
    String mark = step.reproduced() ? "" : "  [NOT REPRODUCED]";
    row(out, EventWords.time(step.event().getTimeMs()), EventWords.of(step.event()) + mark);
    for (int index : answer.shown()) {
      row(out, "", "  " + selection.explain(step.decisions().getDecisions(index)));
    }
    if (step.recorded().hasFault()) {
      row(out, "", "  fault on the device: " + step.recorded().getFault());
    }
  }

  private static String verdict(LogReplay.Result result) {
    if (result.firstDifference().isPresent()) {
      Step step = result.firstDifference().get();
      return String.format(
          Locale.ROOT,
          "Not reproduced, first at %s, event %d (%s): %s.%s",
          EventWords.time(step.event().getTimeMs()),
          step.number(),
          EventWords.of(step.event()),
          EventWords.difference(step),
          step.recorded().hasFault()
              ? ""
              : " If the device runs another AppFlow release, explain the log with that one.");
    }
    if (result.events() == 0) {
      return "The log holds no events.";
    }
    String events = TextTable.count(result.events(), "event", "events");
    return result.decisions() < 2
        ? "Reproduced " + decisions(result.decisions()) + ", as on the device, from " + events + "."
        : "All " + decisions(result.decisions()) + " were reproduced, from " + events + ".";
  }

  private static String decisions(long count) {
    return TextTable.count(count, "decision", "decisions");
  }

  private static void row(PrintWriter out, String time, String text) {
    Terminal.line(out, "%13s  %s", time, text);
  }
}
