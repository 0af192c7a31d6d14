package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.key;
import static dev.appflow.workbench.cli.JsonValues.rounded;
import static dev.appflow.workbench.cli.PlanFigures.size;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.kernel.preload.PreloadReport;
import dev.appflow.kernel.preload.SkipReason;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.workbench.launch.PlannedLaunch;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows what became of each planned byte in one launch. */
final class PreloadAccount {
  private final PlannedLaunch.Result result;

  // By column, in the order in which they are shown.
  private final Map<String, Long> beforeBytes;
  private final Map<String, Long> duringBytes;

  /** Without a recording of the launch, it cannot tell used bytes from wasted ones. */
  PreloadAccount(PlannedLaunch.Result result, @Nullable LaunchProfile readByLaunch) {
    this.result = result;
    beforeBytes = bytes(result.before(), readByLaunch);
    duringBytes = bytes(result.during(), readByLaunch);
  }

  List<String> warnings() {
    Map<SkipReason, List<String>> paths = new EnumMap<>(SkipReason.class);
    skippedFiles()
        .forEach((path, why) -> paths.computeIfAbsent(why, unused -> new ArrayList<>()).add(path));
    List<String> warnings = new ArrayList<>();
    paths.forEach(
        (why, files) ->
            warnings.add(
                "skipped %s (%s): %s%s"
                    .formatted(
                        files.size() == 1 ? "1 file" : files.size() + " files",
                        key(why).replace('_', ' ') + (why.isStale() ? "; record again" : ""),
                        files.get(0),
                        files.size() == 1 ? "" : " and others")));
    if (total("wasted") > total("used")) {
      warnings.add("most of what was loaded went unused; is the plan this command's?");
    }
    if (result.stoppedByPressure()) {
      warnings.add("memory ran short, so preloading was cut off");
    }
    return warnings;
  }

  void print(PrintWriter out) {
    TextTable table = new TextTable(1);
    List<String> header = new ArrayList<>(List.of("phase"));
    header.addAll(beforeBytes.keySet());
    table.add(header);
    table.add("before launch", List.copyOf(beforeBytes.values()), PlanFigures::size);
    table.add("during launch", List.copyOf(duringBytes.values()), PlanFigures::size);
    table.print(out);
    Terminal.line(out, "Loading beforehand took %,.1f ms.", result.beforeNs() / 1e6);
    if (!result.touches().isEmpty()) {
      Terminal.line(
          out,
          "Touches: %d, which had to load %s again.",
          result.touches().size(),
          size(reloaded()));
    }
    long unprobedBytes = result.before().unprobedBytes() + result.during().unprobedBytes();
    if (unprobedBytes > 0) {
      Terminal.line(
          out,
          "Of the loaded bytes, %s may have been cached: the kernel tells only a file's owner.",
          size(unprobedBytes));
    }
  }

  JsonObject json(AppPlan plan) {
    JsonObject json = new JsonObject();
    json.addProperty("package", plan.getApp().getPackageName());
    json.addProperty("user", plan.getApp().getUserId());
    JsonObject before = json(result.before(), beforeBytes);
    before.addProperty("time_ms", rounded(result.beforeNs() / 1e6));
    before.addProperty("touches", result.touches().size());
    before.addProperty("reloaded_bytes", reloaded());
    json.add("before_launch", before);
    json.add("during_launch", json(result.during(), duringBytes));
    JsonArray skipped = new JsonArray();
    skippedFiles()
        .forEach(
            (path, why) -> {
              JsonObject file = new JsonObject();
              file.addProperty("path", path);
              file.addProperty("reason", key(why));
              skipped.add(file);
            });
    json.add("skipped_files", skipped);
    json.addProperty("stopped_by_pressure", result.stoppedByPressure());
    return json;
  }

  private static JsonObject json(PreloadReport phase, Map<String, Long> columns) {
    JsonObject json = new JsonObject();
    columns.forEach((name, bytes) -> json.addProperty(name + "_bytes", bytes));
    json.addProperty("unprobed_bytes", phase.unprobedBytes());
    return json;
  }

  private static Map<String, Long> bytes(
      PreloadReport phase, @Nullable LaunchProfile readByLaunch) {
    Map<String, Long> bytes = new LinkedHashMap<>();
    bytes.put("planned", phase.plannedBytes());
    bytes.put("cached", phase.cachedBytes());
    bytes.put("skipped", phase.skippedBytes());
    bytes.put("cancelled", phase.cancelledBytes());
    bytes.put("loaded", phase.loadedBytes());
    if (readByLaunch != null) {
      long usedBytes = phase.outcome(readByLaunch).getUsedBytes();
      bytes.put("used", usedBytes);
      bytes.put("wasted", phase.loadedBytes() - usedBytes);
    }
    return bytes;
  }

  private long total(String column) {
    return beforeBytes.getOrDefault(column, 0L) + duringBytes.getOrDefault(column, 0L);
  }

  private long reloaded() {
    return result.touches().stream()
        .mapToLong(touch -> touch.loadedBytes() - touch.unprobedBytes())
        .sum();
  }

  private Map<String, SkipReason> skippedFiles() {
    Map<String, SkipReason> files = new LinkedHashMap<>(result.before().skippedFiles());
    files.putAll(result.during().skippedFiles());
    return files;
  }
}
