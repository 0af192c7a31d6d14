package dev.appflow.workbench.classes;

import static com.google.common.base.Verify.verify;
import static java.util.stream.Collectors.toMap;

import dev.appflow.workbench.fuzz.Fuzzing;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** ART's profiles as text, a JVM's log and plain lists, through to a plan. */
public final class ClassListFuzzer {
  private static final long BUDGET_BYTES = 5000;

  private ClassListFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(data, file -> PlainList.read(file).commentedOut());
    Fuzzing.read(data, ClassListFuzzer::plan);
  }

  private static void plan(String file) {
    StartupLoads loads = StartupLoads.read(List.of(new AppFile("app", file, true)), note -> {});
    Catalog catalog =
        new Catalog(
            loads,
            loads.apps().stream().collect(toMap(app -> app, app -> 1.0)),
            new BootClassPath(Set.of(), Set.of(), List.of()),
            ClassCosts.NONE);
    ClassPlan plan =
        new ClassPlanner(catalog, Set.of(), Set.of())
            .plan(BUDGET_BYTES, new AospRule(AospRule.DEFAULT_PERCENT, Map.of()));
    verify(catalog.bytes(plan.planned()) <= BUDGET_BYTES, "the plan is over its budget");
    verify(catalog.census().classes() >= plan.planned().size());
  }
}
