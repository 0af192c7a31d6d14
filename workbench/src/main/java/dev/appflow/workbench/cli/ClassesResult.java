package dev.appflow.workbench.cli;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Sets;
import dev.appflow.workbench.classes.AospRule;
import dev.appflow.workbench.classes.Catalog;
import dev.appflow.workbench.classes.ClassPlan;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that the reports of {@code classes} show. */
record ClassesResult(
    Catalog catalog,
    ClassPlan plan,
    AospRule rule,
    ClassesResult.@Nullable Existing existing,
    List<String> comments,
    boolean equalWeights) {

  /** The list that was given, and how the plan differs from it. */
  record Existing(ImmutableSortedSet<String> names, int kept, int denied, int added) {
    static Existing of(Set<String> names, Set<String> denied, ClassPlan plan) {
      int kept = Sets.intersection(names, plan.planned()).size();
      return new Existing(
          ImmutableSortedSet.copyOf(names),
          kept,
          Sets.intersection(names, denied).size(),
          plan.planned().size() - kept);
    }

    int dropped() {
      return names.size() - kept - denied;
    }
  }

  /** Returns the boot classes that the app would find preloaded. */
  Set<String> plannedFor(Catalog.App app) {
    return Sets.intersection(app.bootClasses(), plan.planned());
  }
}
