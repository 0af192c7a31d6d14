package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.PlanFigures.cutoff;
import static dev.appflow.workbench.cli.PlanFigures.exactSize;
import static dev.appflow.workbench.cli.PlanFigures.exactTime;
import static dev.appflow.workbench.cli.PlanFigures.size;
import static dev.appflow.workbench.cli.PlanFigures.time;
import static dev.appflow.workbench.cli.Terminal.line;
import static dev.appflow.workbench.cli.Words.format;

import dev.appflow.proto.AppPlan;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.preload.Candidates;
import dev.appflow.workbench.preload.Cap;
import dev.appflow.workbench.preload.Constraints;
import dev.appflow.workbench.preload.Need;
import dev.appflow.workbench.preload.Planning;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A plan, for people to read. */
final class PlanTables {
  private final Planning planning;
  private final Candidates candidates;
  private final PreloadPlan plan;
  private final StorageNote storage;
  private final PrintWriter out;

  PlanTables(Planning planning, StorageNote storage, PrintWriter out) {
    this.planning = planning;
    this.storage = storage;
    this.out = out;
    candidates = planning.candidates();
    plan = planning.plan();
  }

  void print(List<Integer> detailedApps) {
    storage.print(out);
    printApps();
    if (!planning.constraints().equals(Constraints.NONE)) {
      printConstraints();
    }
    printMoreBudget();
    printMaxCutoff();
    detailedApps.forEach(this::printCutoffs);
  }

  private void printApps() {
    TextTable table = optionTable("app", "weight");
    for (int app = 0; app < plan.getAppsCount(); app++) {
      table.add(row(plan.getApps(app), name(app), format("%.1f%%", 100 * candidates.share(app))));
    }
    printSpaced(table);
    out.println();
    line(
        out,
        "Before launch: %s of a budget of %s.",
        size(plan.getPreloadBytes()),
        size(plan.getBudgetBytes()));
    line(
        out,
        "The mean launch, by weight, has %s of storage time: %s less than if all were streamed.",
        time(candidates.meanUs(plan, AppPlan::getStreamTimeUs)),
        time(planning.savedUs(plan)));
    if (plan.hasGapUs()) {
      line(
          out,
          "Not proven best: the solver reached its work limit. Another plan could save up to %s more.",
          exactTime(plan.getGapUs()));
    }
  }

  private void printConstraints() {
    TextTable table = new TextTable(2);
    table.add(List.of("constraint", "on", "limit", "planned"));
    for (Need need : planning.constraints().needs()) {
      AppPlan chosen = plan.getApps(need.app());
      String app = name(need.app());
      if (need instanceof Need.Deadline deadline) {
        table.add(
            List.of(
                "deadline",
                app,
                time((double) deadline.deadlineUs()),
                time((double) deadline.launchUs(chosen))));
      } else if (need instanceof Need.Minimum minimum) {
        table.add(List.of("minimum", app, size(minimum.minBytes()), size(beforeBytes(chosen))));
      }
    }
    for (Cap cap : planning.constraints().caps()) {
      table.add(
          List.of(
              "cap", String.valueOf(cap.group()), size(cap.maxBytes()), size(cap.usedBytes(plan))));
    }
    printSpaced(table);
    out.println();
    double costUs = planning.gainUs(planning.unconstrained());
    line(out, "The constraints cost the mean launch %s.", costUs > 0 ? time(costUs) : "nothing");
  }

  private void printMoreBudget() {
    out.println();
    PreloadPlan next = planning.next();
    if (next == null) {
      out.println("The budget does not bind: one more MB, or any more, saves nothing.");
      if (planning.isHeldByCaps()) {
        out.println("The caps on groups hold back the rest.");
      }
    } else {
      double gainUs = planning.gainUs(planning.oneMoreMegabyte());
      line(
          out,
          "One more MB saves the mean launch %s.",
          gainUs > 0 ? time(gainUs) + " more" : "nothing");
      line(
          out,
          "The next budget that buys anything is %s (+%s). It saves %s more:",
          exactSize(next.getPreloadBytes()),
          size(Math.max(0, next.getPreloadBytes() - plan.getBudgetBytes())),
          time(planning.gainUs(next)));
      for (int app : planning.changedApps(next)) {
        line(out, "  %s: %s", name(app), change(plan.getApps(app), next.getApps(app)));
      }
    }
    if (!planning.isOutlookProven()) {
      out.println("These are the best found within the solver's work limit; better may exist.");
    }
  }

  private void printMaxCutoff() {
    List<Integer> held =
        IntStream.range(0, plan.getAppsCount())
            .filter(planning::isHeldByMaxCutoff)
            .boxed()
            .toList();
    if (held.isEmpty()) {
      return;
    }
    out.println();
    line(
        out,
        "preload.max_cutoff_bytes (%s) holds these back; --config can raise it:",
        cutoff(candidates.config().getPreload().getMaxCutoffBytes()));
    for (int app : held) {
      AppPlan chosen = plan.getApps(app);
      Optional<AppPlan> beyond = planning.beyondMaxCutoff(app);
      line(
          out,
          "  %s: %s streamed; %s",
          name(app),
          size(chosen.getDuringLaunch().getTotalBytes()),
          beyond
              .map(option -> change(chosen, option) + budgetNeeded(chosen, option))
              .orElse("no allowed cutoff reaches it"));
    }
  }

  private String budgetNeeded(AppPlan chosen, AppPlan option) {
    long bytes = plan.getPreloadBytes() - beforeBytes(chosen) + beforeBytes(option);
    return bytes > plan.getBudgetBytes() ? ", if the budget also rose to " + size(bytes) : "";
  }

  private void printCutoffs(int app) {
    TextTable table = optionTable(name(app));
    for (AppPlan option : candidates.options(app)) {
      table.add(
          row(
              option,
              option.getCutoffBytes() == plan.getApps(app).getCutoffBytes() ? "chosen" : ""));
    }
    printSpaced(table);
  }

  private static String change(AppPlan from, AppPlan to) {
    long bytes = beforeBytes(to) - beforeBytes(from);
    return "cutoff %s would load %s %s and be %s %s"
        .formatted(
            cutoff(to.getCutoffBytes()),
            size(Math.abs(bytes)),
            bytes > 0 ? "more" : "less",
            time((double) Math.abs(from.getStreamTimeUs() - to.getStreamTimeUs())),
            bytes > 0 ? "faster" : "slower");
  }

  private static TextTable optionTable(String... firstHeadings) {
    TextTable table = new TextTable(1);
    List<String> headings = new ArrayList<>(List.of(firstHeadings));
    headings.addAll(List.of("cutoff", "before launch", "during launch", "storage time", "saving"));
    table.add(headings);
    return table;
  }

  private static List<String> row(AppPlan option, String... firstCells) {
    List<String> cells = new ArrayList<>(List.of(firstCells));
    cells.add(cutoff(option.getCutoffBytes()));
    cells.add(size(beforeBytes(option)));
    cells.add(size(option.getDuringLaunch().getTotalBytes()));
    cells.add(time((double) option.getStreamTimeUs()));
    cells.add(time((double) option.getSavedTimeUs()));
    return cells;
  }

  private static long beforeBytes(AppPlan option) {
    return option.getBeforeLaunch().getTotalBytes();
  }

  private void printSpaced(TextTable table) {
    out.println();
    table.print(out);
  }

  private String name(int app) {
    return candidates.profiles().name(app);
  }
}
