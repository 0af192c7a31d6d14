package dev.appflow.workbench.preload;

import static com.google.common.base.Verify.verify;

import com.google.common.primitives.ImmutableDoubleArray;
import dev.appflow.proto.Config;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.fuzz.Fuzzing;
import java.util.List;

/** A plan; or a profile and then any constraints, through to a plan that can be read again. */
public final class PlanningFuzzer {
  private static final long BUDGET_BYTES = 1 << 20;

  private PlanningFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(data, PreloadFiles::readPlan);
    Fuzzing.readParts(data, 2, PlanningFuzzer::plan);
  }

  private static void plan(List<String> files) {
    Profiles profiles = Profiles.read(files.subList(0, 1), note -> {});
    Candidates candidates =
        new Candidates(profiles, ImmutableDoubleArray.of(1), Config.getDefaultInstance());
    PreloadPlan plan = Planning.onDevice(candidates, BUDGET_BYTES).plan();
    verify(plan.getPreloadBytes() <= BUDGET_BYTES, "the plan is over its budget");
    for (String name : List.of("text", "binary.pb")) {
      verify(
          Fuzzing.readBack(PreloadFiles.encode(plan, name), PreloadFiles::readPlan).equals(plan));
    }
    if (files.size() > 1) {
      Conflict.findAll(candidates, Constraints.read(files.get(1), profiles), BUDGET_BYTES);
    }
  }
}
