package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.array;
import static dev.appflow.workbench.cli.PlanFigures.millis;

import com.google.common.primitives.ImmutableDoubleArray;
import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.preload.Candidates;
import dev.appflow.workbench.preload.Cap;
import dev.appflow.workbench.preload.Need;
import dev.appflow.workbench.preload.Planning;
import dev.appflow.workbench.preload.Profiles;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A plan, as JSON. */
record PlanJson(Planning planning, ImmutableDoubleArray weights, StorageNote storage) {
  JsonObject toJson() {
    Candidates candidates = planning.candidates();
    PreloadPlan plan = planning.plan();
    PreloadPlan next = planning.next();
    JsonObject json = storage.toJson();
    json.addProperty("feasible", true);
    json.addProperty("budget_bytes", plan.getBudgetBytes());
    json.addProperty("preload_bytes", plan.getPreloadBytes());
    json.addProperty("mean_storage_ms", millis(candidates.meanUs(plan, AppPlan::getStreamTimeUs)));
    json.addProperty("mean_saving_ms", millis(planning.savedUs(plan)));
    json.addProperty("gap_ms", gap(plan));
    json.addProperty("max_cutoff_bytes", candidates.config().getPreload().getMaxCutoffBytes());
    json.addProperty("budget_binds", next != null);
    PreloadPlan oneMore = planning.oneMoreMegabyte();
    json.add("one_more_mb", step(oneMore, oneMore.getBudgetBytes()));
    json.add("next_step", next == null ? JsonNull.INSTANCE : step(next, next.getPreloadBytes()));
    json.add("apps", array(IntStream.range(0, plan.getAppsCount()).boxed().toList(), this::app));
    JsonArray constraints =
        array(
            planning.constraints().needs(),
            need -> need(need, plan.getApps(need.app()), candidates.profiles()));
    for (Cap cap : planning.constraints().caps()) {
      JsonObject entry = cap(cap);
      entry.addProperty("before_launch_bytes", cap.usedBytes(plan));
      constraints.add(entry);
    }
    json.add("constraints", constraints);
    json.addProperty(
        "constraints_cost_ms", millis(Math.max(0, planning.gainUs(planning.unconstrained()))));
    return json;
  }

  /** Describes a need, and how an option stands against it. */
  static JsonObject need(Need need, AppPlan option, Profiles profiles) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", need instanceof Need.Deadline ? "deadline" : "minimum");
    json.addProperty("app", profiles.name(need.app()));
    if (need instanceof Need.Deadline deadline) {
      json.addProperty("deadline_ms", millis((double) deadline.deadlineUs()));
      json.addProperty("cpu_ms", millis((double) deadline.cpuUs()));
      json.addProperty("launch_ms", millis((double) deadline.launchUs(option)));
    } else if (need instanceof Need.Minimum minimum) {
      json.addProperty("min_bytes", minimum.minBytes());
    }
    json.addProperty("cutoff_bytes", option.getCutoffBytes());
    json.addProperty("before_launch_bytes", option.getBeforeLaunch().getTotalBytes());
    return json;
  }

  static JsonObject cap(Cap cap) {
    JsonObject json = new JsonObject();
    json.addProperty("kind", cap.group() == null ? "budget" : "cap");
    if (cap.group() != null) {
      json.addProperty("group", cap.group());
    }
    json.addProperty("max_bytes", cap.maxBytes());
    return json;
  }

  private JsonObject app(int app) {
    Candidates candidates = planning.candidates();
    LaunchProfile profile = candidates.profiles().get(app);
    JsonObject json = named(app);
    json.addProperty("package", profile.getApp().getPackageName());
    json.addProperty("user", profile.getApp().getUserId());
    json.addProperty("profiled_launches", profile.getLaunchCount());
    json.addProperty("weight", weights.get(app));
    withOption(json, planning.plan().getApps(app));
    json.addProperty("block_bytes", planning.plan().getApps(app).getBlockBytes());
    json.addProperty("held_by_max_cutoff", planning.isHeldByMaxCutoff(app));
    json.add(
        "cutoffs", array(candidates.options(app), option -> withOption(new JsonObject(), option)));
    return json;
  }

  private JsonObject step(PreloadPlan other, long budgetBytes) {
    JsonObject json = new JsonObject();
    json.addProperty("budget_bytes", budgetBytes);
    json.addProperty("preload_bytes", other.getPreloadBytes());
    json.addProperty("gain_ms", millis(planning.gainUs(other)));
    json.addProperty("gap_ms", gap(other));
    json.add(
        "changes",
        array(planning.changedApps(other), app -> withOption(named(app), other.getApps(app))));
    return json;
  }

  private JsonObject named(int app) {
    JsonObject json = new JsonObject();
    json.addProperty("app", planning.candidates().profiles().name(app));
    return json;
  }

  private static JsonObject withOption(JsonObject json, AppPlan option) {
    json.addProperty("cutoff_bytes", option.getCutoffBytes());
    json.addProperty("before_launch_bytes", option.getBeforeLaunch().getTotalBytes());
    json.addProperty("during_launch_bytes", option.getDuringLaunch().getTotalBytes());
    json.addProperty("storage_ms", millis((double) option.getStreamTimeUs()));
    json.addProperty("saving_ms", millis((double) option.getSavedTimeUs()));
    return json;
  }

  private static @Nullable BigDecimal gap(PreloadPlan plan) {
    return plan.hasGapUs() ? millis((double) plan.getGapUs()) : null;
  }
}
