package dev.appflow.workbench.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.workbench.classes.Catalog;
import dev.appflow.workbench.classes.ClassPlan;
import java.util.List;
import java.util.SortedSet;

/** The result of {@code classes}, for programs. */
final class ClassesJson {
  private final ClassesResult result;
  private final Catalog catalog;

  ClassesJson(ClassesResult result) {
    this.result = result;
    catalog = result.catalog();
  }

  JsonObject toJson() {
    ClassPlan plan = result.plan();
    JsonObject planned = list(plan.planned());
    planned.addProperty("optimal", plan.gapMicros() == 0);
    planned.addProperty("gap_ms", PlanFigures.millis(plan.gapMicros()));
    planned.add("names", names(plan.planned()));

    JsonObject aosp = list(plan.aosp());
    aosp.addProperty("threshold_percent", result.rule().thresholdPercent());
    aosp.add("uncut", list(plan.uncutAosp()));

    JsonObject json = new JsonObject();
    json.addProperty("modelled", true);
    json.addProperty("budget_bytes", plan.budgetBytes());
    json.addProperty("equal_weights", result.equalWeights());
    json.add("inputs", inputs());
    if (result.existing() != null) {
      json.add("existing", existing(result.existing()));
    }
    json.add("aosp_rule", aosp);
    json.add("planned", planned);
    json.add("barred", names(plan.barred()));
    json.add("apps", JsonValues.array(catalog.apps(), this::app));
    return json;
  }

  private JsonObject inputs() {
    Catalog.Census census = catalog.census();
    JsonObject json = new JsonObject();
    json.addProperty("classes", census.classes());
    json.addProperty("boot_classes", catalog.bootClasses().size());
    json.addProperty("generated_classes", census.generated());
    json.addProperty("with_assumed_size", census.assumedSizes());
    json.addProperty("with_class_file_size", census.classFileSizes());
    json.addProperty("with_assumed_load_time", census.assumedLoadTimes());
    json.addProperty("with_known_supertypes", census.withSupertypes());
    json.addProperty("placed_by_package", census.placedByPackage());
    return json;
  }

  private JsonObject existing(ClassesResult.Existing existing) {
    JsonObject json = list(existing.names());
    json.addProperty("kept", existing.kept());
    json.addProperty("denied", existing.denied());
    json.addProperty("dropped", existing.dropped());
    json.addProperty("added", existing.added());
    return json;
  }

  private JsonObject list(SortedSet<String> names) {
    JsonObject json = new JsonObject();
    json.addProperty("classes", names.size());
    json.addProperty("bytes", catalog.bytes(names));
    json.addProperty("covered_ratio", catalog.coveredRatio(names));
    json.addProperty("mean_saved_ms", PlanFigures.millis(catalog.savedMicros(names)));
    return json;
  }

  private JsonObject app(Catalog.App app) {
    double ownMicros = catalog.loadMicros(app.ownClasses());
    JsonObject own = new JsonObject();
    own.addProperty("classes", app.ownClasses().size());
    own.addProperty("bytes", catalog.bytes(app.ownClasses()));
    own.addProperty("saved_ms", PlanFigures.millis(ownMicros));
    own.addProperty("mean_saved_ms", PlanFigures.millis(ownMicros * app.launchShare()));
    own.add("names", names(app.ownClasses()));

    JsonObject json = new JsonObject();
    json.addProperty("app", app.name());
    json.addProperty("launch_ratio", app.launchShare());
    json.addProperty("boot_classes", app.bootClasses().size());
    json.addProperty("preloaded_classes", result.plannedFor(app).size());
    json.addProperty("saved_ms", PlanFigures.millis(catalog.loadMicros(result.plannedFor(app))));
    json.add("app_specific", own);
    return json;
  }

  private static JsonArray names(SortedSet<String> names) {
    return JsonValues.array(List.copyOf(names), JsonPrimitive::new);
  }
}
