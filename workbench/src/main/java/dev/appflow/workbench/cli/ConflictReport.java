package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.PlanFigures.cutoff;
import static dev.appflow.workbench.cli.PlanFigures.exactSize;
import static dev.appflow.workbench.cli.PlanFigures.exactTime;
import static dev.appflow.workbench.cli.Terminal.line;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.proto.AppPlan;
import dev.appflow.workbench.preload.Candidates;
import dev.appflow.workbench.preload.Cap;
import dev.appflow.workbench.preload.Conflict;
import dev.appflow.workbench.preload.Conflict.Demand;
import dev.appflow.workbench.preload.Need;
import java.io.PrintWriter;
import java.util.List;

/** Why no plan meets the constraints, and what would have to give. */
record ConflictReport(
    Candidates candidates, long budgetBytes, List<Conflict> conflicts, StorageNote storage) {
  /** One line, which names the first conflict. */
  String summary() {
    Conflict first = conflicts.get(0);
    String needs =
        first.demands().stream().map(demand -> name(demand.need())).collect(joining(" and "));
    Cap cap = first.cap();
    return "no plan meets %s%s; relax %s%s"
        .formatted(
            needs,
            cap == null ? "" : " within " + name(cap),
            cap == null ? "it" : "one of them",
            conflicts.size() == 1 ? "" : " (the first of " + conflicts.size() + " conflicts)");
  }

  void print(PrintWriter out) {
    storage.print(out);
    for (Conflict conflict : conflicts) {
      out.println();
      Cap cap = conflict.cap();
      if (cap == null) {
        printOutOfReach(conflict.demands().get(0), out);
        continue;
      }
      out.println("These cannot all be met:");
      for (Demand demand : conflict.demands()) {
        line(
            out,
            "  %s, which takes a cutoff of %s and %s",
            describe(demand.need()),
            cutoff(demand.option().getCutoffBytes()),
            exactSize(demand.bytes()));
      }
      line(out, "  %s, %s", name(cap), exactSize(cap.maxBytes()));
      line(
          out,
          "%s%d would hold every deadline and minimum%s that is within reach.",
          cap.group() == null ? "--budget " : "max_bytes: ",
          conflict.sufficientBytes(),
          cap.group() == null ? "" : " of the group");
    }
  }

  JsonObject toJson() {
    JsonObject json = storage.toJson();
    json.addProperty("feasible", false);
    json.addProperty("budget_bytes", budgetBytes);
    json.add("conflicts", JsonValues.array(conflicts, this::toJson));
    return json;
  }

  private JsonObject toJson(Conflict conflict) {
    JsonArray members =
        JsonValues.array(
            conflict.demands(),
            demand -> PlanJson.need(demand.need(), demand.option(), candidates.profiles()));
    Cap cap = conflict.cap();
    if (cap != null) {
      members.add(PlanJson.cap(cap));
    }
    JsonObject json = new JsonObject();
    json.add("constraints", members);
    json.addProperty("sufficient_bytes", cap == null ? null : conflict.sufficientBytes());
    return json;
  }

  private void printOutOfReach(Demand demand, PrintWriter out) {
    AppPlan fastest = demand.option();
    out.println("This cannot be met with any budget:");
    line(out, "  %s", describe(demand.need()));
    boolean storageMatters = true;
    if (demand.need() instanceof Need.Deadline deadline) {
      storageMatters = deadline.cpuUs() <= deadline.deadlineUs();
      line(
          out,
          "The fastest it can be is %s: %s of CPU and %s of storage, with %s loaded before.",
          exactTime(deadline.launchUs(fastest)),
          exactTime(deadline.cpuUs()),
          exactTime(fastest.getStreamTimeUs()),
          exactSize(demand.bytes()));
    } else {
      line(out, "The most it can load is %s.", exactSize(demand.bytes()));
    }
    if (storageMatters && fastest.getDuringLaunch().getTotalBytes() > 0) {
      line(
          out,
          "preload.max_cutoff_bytes (%s) keeps another %s in the stream.",
          cutoff(candidates.config().getPreload().getMaxCutoffBytes()),
          exactSize(fastest.getDuringLaunch().getTotalBytes()));
    }
  }

  private String describe(Need need) {
    return name(need)
        + ", "
        + (need instanceof Need.Deadline deadline
            ? exactTime(deadline.deadlineUs())
            : exactSize(((Need.Minimum) need).minBytes()));
  }

  private String name(Need need) {
    return (need instanceof Need.Deadline ? "the deadline of " : "the minimum of ")
        + candidates.profiles().name(need.app());
  }

  private static String name(Cap cap) {
    return cap.group() == null ? "the budget" : "the cap on " + cap.group();
  }
}
