package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.key;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.workbench.dump.logcat.Kill;
import dev.appflow.workbench.dump.logcat.Kill.Killer;
import dev.appflow.workbench.dump.logcat.Restart;
import dev.appflow.workbench.timeline.AppSummary;
import dev.appflow.workbench.timeline.Durations;
import dev.appflow.workbench.timeline.Episode;
import dev.appflow.workbench.timeline.KillCount;
import dev.appflow.workbench.timeline.KillRules;
import dev.appflow.workbench.timeline.KillSummary;
import dev.appflow.workbench.timeline.Launch;
import dev.appflow.workbench.timeline.LaunchGroup;
import dev.appflow.workbench.timeline.LaunchKind;
import dev.appflow.workbench.timeline.Stage;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A timeline for a program. What the log does not show is null. */
final class TimelineJson {
  private final TimelineResult result;
  private final int rows;
  private boolean cut;

  TimelineJson(TimelineResult result, int rows) {
    this.result = result;
    this.rows = rows;
  }

  JsonObject toJson() {
    KillSummary kills = result.summary().kills();
    JsonObject json = new JsonObject();
    json.addProperty("basis", "measured");
    json.addProperty("conclusion", new TimelineFindings(result).conclusion());
    json.add("summary", summary(kills));
    json.add("apps", list(result.summary().apps(), TimelineJson::app));
    json.add("launches", list(result.timeline().launches(), this::launch));
    json.add("system_launches", list(result.timeline().systemLaunches(), this::launch));
    json.add("kills", list(result.timeline().kills(), this::kill));
    json.add("kill_causes", list(kills.causes(), TimelineJson::cause));
    json.add("loops", list(kills.loops(), this::episode));
    json.add("storms", list(kills.storms(), this::episode));
    json.addProperty("lists_cut", cut);
    json.add("notes", JsonValues.array(CaptureNotes.of(result.captures()), JsonPrimitive::new));
    return json;
  }

  private JsonObject summary(KillSummary kills) {
    JsonObject json = new JsonObject();
    addLaunches(json, result.summary().launches());
    json.addProperty("system_launches", result.summary().system().size());
    addKills(json, kills.total());
    json.addProperty("lmkd_kills", kills.countBy(Killer.LMKD) + kills.countBy(Killer.KERNEL_LMK));
    json.addProperty("oom_kills", kills.countBy(Killer.KERNEL_OOM));
    json.addProperty("activity_manager_kills", kills.countBy(Killer.ACTIVITY_MANAGER));
    json.addProperty("loops", kills.loops().size());
    json.addProperty("storms", kills.storms().size());
    return json;
  }

  private static JsonObject app(AppSummary app) {
    JsonObject json = new JsonObject();
    json.addProperty("package", app.app().packageName());
    json.addProperty("user", app.app().user());
    addLaunches(json, app.launches());
    addKills(json, app.kills());
    json.addProperty("peak_pss_bytes", orNull(app.peakPssBytes()));
    return json;
  }

  private static void addLaunches(JsonObject json, LaunchGroup launches) {
    addTimes(json, launches);
    JsonObject byKind = new JsonObject();
    for (LaunchKind kind : LaunchKind.values()) {
      LaunchGroup group = launches.only(kind);
      if (group.size() > 0) {
        JsonObject stages = new JsonObject();
        for (Stage stage : Stage.values()) {
          stages.addProperty(key(stage), percentile(group.stage(stage), 50));
        }
        JsonObject ofKind = new JsonObject();
        addTimes(ofKind, group);
        ofKind.add("stages_p50_ms", stages);
        byKind.add(key(kind), ofKind);
      }
    }
    json.add("by_kind", byKind);
  }

  private static void addTimes(JsonObject json, LaunchGroup launches) {
    Durations totals = launches.totals();
    json.addProperty("launches", launches.size());
    json.addProperty("timed_launches", totals.count());
    json.addProperty("p50_ms", percentile(totals, 50));
    json.addProperty("p90_ms", percentile(totals, 90));
    json.addProperty("p99_ms", percentile(totals, 99));
    json.addProperty("max_ms", percentile(totals, 100));
    json.addProperty(
        "over_1s_ratio", totals.count() == 0 ? null : JsonValues.rounded(totals.slowRatio()));
  }

  private static void addKills(JsonObject json, KillCount count) {
    json.addProperty("kills", count.kills());
    json.addProperty("needless_kills", count.needless());
    json.addProperty("freed_bytes", orNull(count.freedBytes()));
  }

  private JsonObject launch(Launch launch) {
    JsonObject stages = new JsonObject();
    for (Stage stage : Stage.values()) {
      stages.addProperty(key(stage), orNull(launch.stageMs(stage)));
    }
    JsonObject json = new JsonObject();
    json.addProperty("time", time(launch.startMs()));
    json.addProperty("package", launch.packageName());
    json.addProperty("user", launch.user());
    json.addProperty("activity", orNull(launch.activity()));
    json.addProperty("kind", key(launch.kind()));
    json.addProperty("total_ms", orNull(launch.totalMs()));
    json.add("stages_ms", stages);
    json.addProperty("unsplit_ms", orNull(launch.unsplitMs()));
    json.addProperty("fully_drawn_ms", orNull(launch.fullyDrawnMs()));
    return json;
  }

  private JsonObject kill(Kill kill) {
    JsonObject json = new JsonObject();
    json.addProperty("time", time(kill.timeMs()));
    json.addProperty("process", orNull(kill.process()));
    json.addProperty("package", orNull(kill.packageName()));
    json.addProperty("user", kill.user());
    json.addProperty("pid", kill.pid());
    json.addProperty("killer", key(kill.killer()));
    json.addProperty("reason", orNull(kill.reason()));
    json.addProperty("adj", kill.adj().isPresent() ? kill.adj().getAsInt() : null);
    json.addProperty("freed_bytes", orNull(kill.rssBytes()));
    json.addProperty("swap_bytes", orNull(kill.swapBytes()));
    json.addProperty("last_pss_bytes", orNull(kill.lastPssBytes()));
    json.add("came_back", kill.restart().map(TimelineJson::restart).orElse(JsonNull.INSTANCE));
    json.addProperty("needless", KillRules.isNeedless(kill));
    return json;
  }

  private static JsonElement restart(Restart restart) {
    JsonObject json = new JsonObject();
    json.addProperty("after_ms", restart.afterMs() < 0 ? null : restart.afterMs());
    json.addProperty("for", key(restart.cause()));
    return json;
  }

  private static JsonObject cause(KillSummary.Cause cause) {
    JsonObject json = new JsonObject();
    json.addProperty("killer", key(cause.killer()));
    json.addProperty("reason", orNull(cause.reason()));
    addKills(json, cause.count());
    return json;
  }

  private JsonObject episode(Episode episode) {
    JsonObject json = new JsonObject();
    json.addProperty("time", result.time(episode.fromMs()));
    if (!episode.process().isEmpty()) {
      json.addProperty("process", episode.process());
      json.addProperty("user", episode.user());
    }
    json.addProperty("length_ms", episode.lengthMs());
    json.addProperty("kills", episode.kills());
    json.addProperty("freed_bytes", episode.freedBytes() == 0 ? null : episode.freedBytes());
    return json;
  }

  private <T> JsonArray list(List<T> items, Function<T, JsonElement> toJson) {
    cut |= items.size() > rows;
    return JsonValues.array(items.subList(0, Math.min(rows, items.size())), toJson);
  }

  private @Nullable String time(OptionalLong timeMs) {
    return timeMs.isEmpty() ? null : result.time(timeMs.getAsLong());
  }

  private static @Nullable Long percentile(Durations durations, int percent) {
    return durations.count() == 0 ? null : Math.round(durations.percentileMs(percent));
  }

  private static @Nullable Long orNull(OptionalLong value) {
    return value.isEmpty() ? null : value.getAsLong();
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
