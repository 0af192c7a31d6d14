package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.array;
import static dev.appflow.workbench.cli.PlanFigures.size;
import static dev.appflow.workbench.cli.TextTable.count;

import com.google.common.collect.Maps;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.api.AppIds;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.workbench.capture.AndroidPaths;
import dev.appflow.workbench.capture.AndroidPaths.Place;
import dev.appflow.workbench.capture.LeftOut;
import dev.appflow.workbench.capture.RecordedLaunch;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What {@code record} prints. */
final class RecordReport {
  private static final int FILES_SHOWN = 10;
  private static final int EXAMPLES_SHOWN = 3;

  private final String file;
  private final LaunchProfile profile;
  private final int hotReadPercent;
  private final List<RecordedLaunch> added;
  private final List<String> notes;
  private final Map<String, Long> bytesByPath = new HashMap<>();
  private final Map<String, Long> hotBytesByPath = new HashMap<>();

  /** Takes a profile as the merger leaves it, in which no ranges overlap. */
  RecordReport(
      String file,
      LaunchProfile profile,
      int hotReadPercent,
      List<RecordedLaunch> added,
      List<String> notes) {
    this.file = file;
    this.profile = profile;
    this.hotReadPercent = hotReadPercent;
    this.added = added;
    this.notes = notes;
    for (ProfiledRange range : profile.getRangesList()) {
      String path = profile.getFiles(range.getFileIndex()).getPath();
      bytesByPath.merge(path, range.getLengthBytes(), Long::sum);
      if (100L * range.getReadCount() >= (long) hotReadPercent * profile.getLaunchCount()) {
        hotBytesByPath.merge(path, range.getLengthBytes(), Long::sum);
      }
    }
  }

  /** Returns each remark once, however many launches it is true of. */
  List<String> warnings() {
    Map<String, List<String>> sourcesByNote = new LinkedHashMap<>();
    for (RecordedLaunch launch : added) {
      for (String note : launch.notes()) {
        sourcesByNote.computeIfAbsent(note, unused -> new ArrayList<>()).add(launch.source());
      }
    }
    List<String> warnings = new ArrayList<>();
    sourcesByNote.forEach(
        (note, sources) -> {
          String others = sources.size() == 1 ? "" : " and " + (sources.size() - 1) + " more";
          warnings.add(sources.get(0) + others + ": " + note);
        });
    warnings.addAll(notes);
    if (hotBytesByPath.isEmpty()) {
      warnings.add("nothing is hot; were these cold launches of the same build?");
    }
    return warnings;
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("profile", file);
    json.addProperty("package", profile.getApp().getPackageName());
    json.addProperty("user", profile.getApp().getUserId());
    json.addProperty("launches", profile.getLaunchCount());
    json.addProperty("earlier_launches", earlierLaunches());
    addSize(json, profile);
    json.addProperty("hot_bytes", sum(hotBytesByPath));
    json.addProperty("hot_read_percent", hotReadPercent);
    json.addProperty("app_private_bytes", bytesIn(Place.APP_PRIVATE));
    json.addProperty("shared_storage_bytes", bytesIn(Place.SHARED_STORAGE));
    json.addProperty("files_of_unknown_size", unsizedFiles());
    json.add("largest_files", array(LeftOut.largest(bytesByPath, FILES_SHOWN), this::fileJson));
    json.add("added", array(added, RecordReport::launchJson));
    json.add("left_out", leftOutJson(LeftOut.sum(added)));
    json.add("warnings", array(warnings(), JsonPrimitive::new));
    return json;
  }

  void print(PrintWriter out) {
    String launches = count(added.size(), "launch", "launches");
    String app = AppIds.describe(profile.getApp());
    if (earlierLaunches() == 0) {
      Terminal.line(out, "Wrote %s: %s of %s.", file, launches, app);
    } else {
      Terminal.line(
          out,
          "Merged %s of %s into %s, which now has %,d.",
          launches,
          app,
          file,
          profile.getLaunchCount());
    }
    Terminal.line(
        out,
        "%s in %s of %s.",
        size(sum(bytesByPath)),
        count(profile.getRangesCount(), "range", "ranges"),
        count(profile.getFilesCount(), "file", "files"));
    if (profile.getLaunchCount() == 1) {
      out.println("After one launch all of it counts as hot; add more to tell what is.");
    } else {
      Terminal.line(
          out,
          "Hot, read by at least %d%% of launches: %s.",
          hotReadPercent,
          share(sum(hotBytesByPath)));
    }
    printPlace(out, Place.APP_PRIVATE, "app-private data");
    printPlace(out, Place.SHARED_STORAGE, "shared storage");
    if (unsizedFiles() > 0) {
      Terminal.line(
          out,
          "Size unknown, and taken as far as was read: %s.",
          count(unsizedFiles(), "file", "files"));
    }
    printFiles(out);
    printLeftOut(out);
  }

  private void printPlace(PrintWriter out, Place place, String name) {
    if (bytesIn(place) > 0) {
      Terminal.line(
          out, "In %s, which system_server may not open: %s.", name, share(bytesIn(place)));
    }
  }

  private void printFiles(PrintWriter out) {
    TextTable table = new TextTable(1);
    table.add(List.of("largest files", "read", "hot"));
    for (String path : LeftOut.largest(bytesByPath, FILES_SHOWN)) {
      table.add(
          List.of(
              path,
              size(bytesByPath.getOrDefault(path, 0L)),
              size(hotBytesByPath.getOrDefault(path, 0L))));
    }
    out.println();
    table.print(out);
  }

  private void printLeftOut(PrintWriter out) {
    List<LeftOut> parts = LeftOut.sum(added);
    if (parts.isEmpty()) {
      return;
    }
    TextTable table = new TextTable(2);
    table.add(List.of("left out", "largest", "count", "in all"));
    for (LeftOut part : parts) {
      table.add(
          List.of(
              part.reason().description(),
              LeftOut.largest(part.bytesBySubject(), 1).get(0),
              TextTable.whole(part.bytesBySubject().size()),
              size(part.bytes())));
    }
    out.println();
    table.print(out);
  }

  private JsonObject fileJson(String path) {
    JsonObject json = new JsonObject();
    json.addProperty("path", path);
    json.addProperty("bytes", bytesByPath.get(path));
    json.addProperty("hot_bytes", hotBytesByPath.getOrDefault(path, 0L));
    return json;
  }

  private static JsonObject launchJson(RecordedLaunch launch) {
    JsonObject json = new JsonObject();
    json.addProperty("source", launch.source());
    json.addProperty("kind", launch.kind());
    addSize(json, launch.profile());
    json.add("left_out", leftOutJson(launch.leftOut()));
    return json;
  }

  private static JsonObject leftOutJson(List<LeftOut> parts) {
    JsonObject byReason = new JsonObject();
    for (LeftOut part : parts) {
      JsonObject json = new JsonObject();
      json.addProperty("bytes", part.bytes());
      json.addProperty("count", part.bytesBySubject().size());
      json.add(
          "largest",
          array(LeftOut.largest(part.bytesBySubject(), EXAMPLES_SHOWN), JsonPrimitive::new));
      byReason.add(part.reason().key(), json);
    }
    return byReason;
  }

  private static void addSize(JsonObject json, LaunchProfile profile) {
    json.addProperty("files", profile.getFilesCount());
    json.addProperty("ranges", profile.getRangesCount());
    json.addProperty(
        "bytes", profile.getRangesList().stream().mapToLong(ProfiledRange::getLengthBytes).sum());
  }

  private int earlierLaunches() {
    return profile.getLaunchCount() - added.size();
  }

  private long unsizedFiles() {
    return profile.getFilesList().stream().filter(ProfiledFile::getSizeIsLowerBound).count();
  }

  private long bytesIn(Place place) {
    return sum(Maps.filterKeys(bytesByPath, path -> AndroidPaths.placeOf(path) == place));
  }

  private String share(long bytes) {
    double percent = 100.0 * (double) bytes / (double) Math.max(1, sum(bytesByPath));
    return String.format(Locale.ROOT, "%s (%.0f%%)", size(bytes), percent);
  }

  private static long sum(Map<String, Long> bytes) {
    return bytes.values().stream().mapToLong(Long::longValue).sum();
  }
}
