package dev.appflow.workbench.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.proto.RankedApp;
import dev.appflow.workbench.explain.EventWords;
import dev.appflow.workbench.rank.CapturedProcess;
import dev.appflow.workbench.rank.Footprint;
import dev.appflow.workbench.rank.Ranking;
import dev.appflow.workbench.rank.RunningApp;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A ranking for a program. What the captures do not tell is null. */
final class RankJson {
  private RankJson() {}

  static JsonObject of(Ranking ranking) {
    JsonArray ranked = new JsonArray();
    ranking.ranked().forEach(app -> ranked.add(ranked(app, ranked.size() + 1, ranking)));
    JsonObject json = new JsonObject();
    json.addProperty("order", EventWords.key(ranking.order(), "KILL_ORDER_"));
    json.addProperty("use_source", EventWords.key(ranking.pastUse().source(), ""));
    json.addProperty("launches", ranking.pastUse().launches());
    json.addProperty("stock_estimated", ranking.stockIsEstimated());
    json.add("ranking", ranked);
    json.add("protected", JsonValues.array(ranking.spared(), RankJson::spared));
    json.add("stock_order", JsonValues.array(ranking.stockOrder(), RankJson::identity));
    json.add("assumptions", JsonValues.array(ranking.assumptions(), JsonPrimitive::new));
    return json;
  }

  private static JsonObject ranked(RunningApp app, int position, Ranking ranking) {
    RankedApp appraisal = app.appraisal().orElseThrow();
    boolean sized = app.sizeSource() != Footprint.Source.UNKNOWN;
    JsonObject json = identity(app);
    json.addProperty("position", position);
    json.addProperty("stock_position", orNull(app.stockPosition()));
    json.addProperty("reason", RankReasons.ranked(app, ranking));
    json.addProperty("tier", EventWords.key(appraisal.getTier(), "KILL_TIER_"));
    json.addProperty("footprint_bytes", sized ? appraisal.getFootprintBytes() : null);
    json.addProperty("freed_now_bytes", sized ? appraisal.getFreedNowBytes() : null);
    json.addProperty("net_freed_bytes", sized ? appraisal.getNetFreedBytes() : null);
    json.addProperty("size_source", EventWords.key(app.sizeSource(), ""));
    json.addProperty("idle_ms", appraisal.hasIdleMs() ? appraisal.getIdleMs() : null);
    json.addProperty("return_probability", JsonValues.rounded(appraisal.getReturnProbability()));
    json.addProperty("cold_penalty_ms", appraisal.getColdPenaltyMs());
    json.addProperty("engine_may_kill", sized ? app.engineMayKill() : null);
    json.add("processes", JsonValues.array(app.cachedProcesses(), RankJson::process));
    return json;
  }

  private static JsonObject spared(RunningApp app) {
    OptionalLong bytes = app.totalBytes();
    JsonObject json = identity(app);
    json.addProperty("stock_position", orNull(app.stockPosition()));
    json.addProperty("reason", RankReasons.spared(app));
    json.addProperty("protection", RankReasons.protection(app));
    json.addProperty("footprint_bytes", bytes.isPresent() ? bytes.getAsLong() : null);
    json.add("processes", JsonValues.array(app.processes(), RankJson::process));
    return json;
  }

  private static JsonObject identity(RunningApp app) {
    JsonObject json = new JsonObject();
    json.addProperty("package", app.id().getPackageName());
    json.addProperty("user", app.id().getUserId());
    return json;
  }

  private static JsonObject process(CapturedProcess process) {
    JsonObject json = new JsonObject();
    json.addProperty("pid", process.pid());
    json.addProperty("name", process.name());
    json.addProperty("importance", EventWords.key(process.tier(), ""));
    json.addProperty("oom_score_adj", orNull(process.score()));
    return json;
  }

  private static @Nullable Integer orNull(OptionalInt number) {
    return number.isPresent() ? number.getAsInt() : null;
  }
}
