package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.key;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.reclaim.heap.Category;
import dev.appflow.reclaim.heap.RegionKind;
import dev.appflow.reclaim.heap.Survivors;
import dev.appflow.workbench.heap.HeapAnalysis;
import dev.appflow.workbench.heap.HeapAnalysis.Part;
import dev.appflow.workbench.heap.UseTable.Use;

/** The analysis of a heap as JSON. What is unknown is null. */
final class HeapJson {
  private HeapJson() {}

  static JsonObject of(HeapResult result) {
    HeapAnalysis analysis = result.analysis();
    JsonObject json = of(analysis.reachable());
    json.add("unreachable", of(analysis.unreachable()));
    json.addProperty("shared_objects", result.heap().sharedObjects());
    json.addProperty("layout", key(result.heap().layout()));
    json.addProperty("exact_size_ratio", result.heap().exactRatio());
    json.addProperty("near_root_depth", result.settings().nearRootDepth());
    json.add("sizes", sizes(analysis));
    json.add("launch_set_by_depth", launchSets(analysis));
    JsonObject categories = new JsonObject();
    for (Category category : Category.values()) {
      categories.add(key(category), result.ifKnown(category).map(HeapJson::of).orElse(null));
    }
    json.add("categories", categories);
    JsonObject regions = new JsonObject();
    for (RegionKind kind : RegionKind.values()) {
      regions.addProperty(key(kind), analysis.regions(kind));
    }
    json.add("regions", regions);
    json.add("pages", pages(result));
    JsonObject visited = new JsonObject();
    visited.addProperty("full", analysis.reachable().objects());
    visited.add("background_only", analysis.backgroundCollection().map(HeapJson::of).orElse(null));
    visited.addProperty("background_only_is_lower_bound", !result.uses().knows(Use.WRITTEN));
    json.add("objects_visited", visited);
    return json;
  }

  private static JsonArray sizes(HeapAnalysis analysis) {
    JsonArray sizes = new JsonArray();
    for (HeapAnalysis.SizeBin bin : analysis.sizes()) {
      JsonObject json = of(bin.part());
      json.addProperty("max_bytes", bin.maxBytes() == Long.MAX_VALUE ? null : bin.maxBytes());
      sizes.add(json);
    }
    return sizes;
  }

  private static JsonArray launchSets(HeapAnalysis analysis) {
    double foregroundBytes = (double) Math.max(1, analysis.foreground().bytes());
    JsonArray sets = new JsonArray();
    for (HeapAnalysis.LaunchSet set : analysis.launchSets()) {
      JsonObject json = of(set.part());
      json.addProperty("depth", set.depth());
      json.addProperty("bytes_ratio", set.part().bytes() / foregroundBytes);
      sets.add(json);
    }
    return sets;
  }

  private static JsonObject pages(HeapResult result) {
    HeapAnalysis.Pages pages = result.analysis().pages(result.pageSizeBytes());
    JsonObject json = new JsonObject();
    json.addProperty("page_size_bytes", result.pageSizeBytes());
    json.addProperty("all", pages.all());
    json.addProperty("resident_without_grouping", pages.keptAsDumped());
    json.addProperty("resident_with_grouping", pages.keptGrouped());
    json.addProperty("resident_is_lower_bound", !result.knowsAllThatIsKept());
    return json;
  }

  private static JsonObject of(Survivors collection) {
    JsonObject json = new JsonObject();
    json.addProperty("scope", key(collection.scope()));
    json.addProperty("foreground", collection.foregroundVisited());
    json.addProperty("background", collection.backgroundVisited());
    return json;
  }

  private static JsonObject of(Part part) {
    JsonObject json = new JsonObject();
    json.addProperty("objects", part.objects());
    json.addProperty("bytes", part.bytes());
    return json;
  }
}
