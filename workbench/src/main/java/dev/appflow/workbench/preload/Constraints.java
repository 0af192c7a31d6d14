package dev.appflow.workbench.preload;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.collect.ImmutableSet;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.FieldChecks;
import dev.appflow.workbench.model.TextProtos;
import dev.appflow.workbench.proto.AppConstraint;
import dev.appflow.workbench.proto.GroupConstraint;
import dev.appflow.workbench.proto.PlanConstraints;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a plan must meet besides its budget. */
public record Constraints(List<Need> needs, List<Cap> caps) {
  public static final Constraints NONE = new Constraints(List.of(), List.of());

  private static final int MAX_MS = 3_600_000;

  /**
   * Returns the constraints in a file of {@link PlanConstraints}, or throws {@link InputException}.
   */
  public static Constraints read(String file, Profiles profiles) {
    PlanConstraints given = TextProtos.readSome(file, PlanConstraints.newBuilder()).build();
    List<Need> needs = new ArrayList<>();
    Set<Integer> apps = new HashSet<>();
    for (AppConstraint entry : given.getAppsList()) {
      require(!entry.getName().isBlank(), file + ": an entry of apps has no name; give it one");
      int app = profiles.find(entry.getName(), file);
      String where = file + ": app " + quote(entry.getName());
      require(apps.add(app), where + " is listed twice; join its entries");
      needs.addAll(needsOf(app, entry, where));
    }
    List<Cap> caps = new ArrayList<>();
    Set<String> groups = new HashSet<>();
    for (GroupConstraint entry : given.getGroupsList()) {
      require(!entry.getName().isBlank(), file + ": an entry of groups has no name; give it one");
      String where = file + ": group " + quote(entry.getName());
      require(groups.add(entry.getName()), where + " is listed twice; rename one");
      require(entry.getAppsCount() > 0, where + " has no apps; list them as apps: [\"a\", \"b\"]");
      require(entry.hasMaxBytes(), where + " has no cap; give max_bytes");
      new FieldChecks(where, "", entry).range("max_bytes", 0, (double) Planning.MAX_BUDGET_BYTES);
      ImmutableSet<Integer> members =
          entry.getAppsList().stream()
              .map(name -> profiles.find(name, where))
              .collect(toImmutableSet());
      caps.add(new Cap(entry.getName(), members, entry.getMaxBytes()));
    }
    return new Constraints(List.copyOf(needs), List.copyOf(caps));
  }

  private static List<Need> needsOf(int app, AppConstraint entry, String where) {
    require(
        entry.hasDeadlineMs() || entry.hasMinBytes(),
        where + " asks for nothing; give deadline_ms or min_bytes");
    require(
        entry.hasCpuMs() || !entry.hasDeadlineMs(),
        where + " has a deadline but no cpu_ms; give the time of a warm start, or 0");
    require(
        entry.hasDeadlineMs() || !entry.hasCpuMs(),
        where + " has cpu_ms but no deadline; give deadline_ms, or remove it");
    new FieldChecks(where, "", entry)
        .range("deadline_ms", 0, MAX_MS)
        .range("cpu_ms", 0, MAX_MS)
        .range("min_bytes", 0, (double) Planning.MAX_BUDGET_BYTES);
    List<Need> needs = new ArrayList<>();
    if (entry.hasDeadlineMs()) {
      needs.add(
          new Need.Deadline(
              app, Math.round(entry.getDeadlineMs() * 1000), Math.round(entry.getCpuMs() * 1000)));
    }
    if (entry.hasMinBytes()) {
      needs.add(new Need.Minimum(app, entry.getMinBytes()));
    }
    return needs;
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new InputException(problem);
    }
  }
}
