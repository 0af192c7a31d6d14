package dev.appflow.workbench.cli;

import com.google.common.base.Ascii;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.api.AppIds;
import dev.appflow.kernel.reclaim.BackEndChoice;
import dev.appflow.kernel.reclaim.ReclaimCounter;
import dev.appflow.kernel.swap.SwapCounter;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Figure;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.Reason;
import dev.appflow.workbench.agent.Session;
import dev.appflow.workbench.agent.Settings;
import dev.appflow.workbench.agent.Totals;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The agent's lines as JSON. They are built by hand and list no ranges, to stay cheap. */
final class AgentJson {
  private AgentJson() {}

  static JsonObject start(Settings settings, Session session, MemorySample memory) {
    JsonObject json = line("start", settings, session);
    json.addProperty(
        "back_end_reason",
        session.backEnd().map(BackEndChoice::reason).orElse("this policy leaves reclaim alone"));
    JsonArray missing = new JsonArray();
    session.backEnd().ifPresent(choice -> choice.missing().forEach(missing::add));
    json.add("missing", missing);
    json.addProperty("profiles", settings.profiles().size());
    json.add("memory", memory(memory));
    return json;
  }

  static JsonObject decision(long timeMs, Decision decision, boolean acted) {
    JsonObject json = new JsonObject();
    json.addProperty("type", "decision");
    json.addProperty("time_ms", timeMs);
    json.addProperty("action", key(decision.getActionCase(), ""));
    json.addProperty("acted", acted);
    addAction(json, decision);
    if (decision.hasReason()) {
      addReason(json, decision.getReason());
    }
    return json;
  }

  static JsonObject summary(Settings settings, Session session, long droppedLines) {
    JsonObject json = line("summary", settings, session);
    Totals totals = session.totals();
    for (Totals.Count count : Totals.Count.values()) {
      json.addProperty(key(count, ""), totals.get(count));
    }
    json.addProperty("handover_median_ms", rounded(totals.medianHandoverMs()));
    json.addProperty("handover_worst_ms", rounded(totals.worstHandoverMs()));
    json.addProperty("dropped_log_lines", droppedLines);
    json.add("reclaim", counters(ReclaimCounter.values(), session.reclaimCounters()));
    json.add("swap", counters(SwapCounter.values(), session.swapCounters()));
    return json;
  }

  private static <C extends Enum<C>> JsonObject counters(C[] all, Map<C, Long> counts) {
    JsonObject json = new JsonObject();
    for (C counter : all) {
      json.addProperty(key(counter, ""), counts.getOrDefault(counter, 0L));
    }
    return json;
  }

  private static JsonObject line(String type, Settings settings, Session session) {
    JsonObject json = new JsonObject();
    json.addProperty("type", type);
    json.addProperty("policy", settings.policy().toString());
    json.addProperty("act", settings.act());
    json.addProperty("back_end", session.backEnd().map(it -> key(it.backEnd(), "")).orElse("none"));
    return json;
  }

  /** Not by reflection, whose descriptors take a second to build under emulation. */
  private static JsonObject memory(MemorySample m) {
    JsonObject json = new JsonObject();
    addIf(json, m.hasFreeBytes(), "free_bytes", m.getFreeBytes());
    addIf(json, m.hasFileBytes(), "file_bytes", m.getFileBytes());
    addIf(json, m.hasAnonBytes(), "anon_bytes", m.getAnonBytes());
    addIf(json, m.hasSwapTotalBytes(), "swap_total_bytes", m.getSwapTotalBytes());
    addIf(json, m.hasSwapFreeBytes(), "swap_free_bytes", m.getSwapFreeBytes());
    addIf(json, m.hasZramBytes(), "zram_bytes", m.getZramBytes());
    addIf(json, m.hasHighWatermarkBytes(), "high_watermark_bytes", m.getHighWatermarkBytes());
    addIf(json, m.hasAllocatedPages(), "allocated_pages", m.getAllocatedPages());
    addIf(json, m.hasRefaultedPages(), "refaulted_pages", m.getRefaultedPages());
    addIf(json, m.hasStallUs(), "stall_us", m.getStallUs());
    return json;
  }

  private static void addAction(JsonObject json, Decision d) {
    switch (d.getActionCase()) {
      case PRELOAD -> {
        addApp(json, d.getPreload().getApp());
        json.addProperty("phase", key(d.getPreload().getPhase(), "PRELOAD_PHASE_"));
        json.addProperty("bytes", d.getPreload().getRanges().getTotalBytes());
      }
      case CANCEL_PRELOAD -> addApp(json, d.getCancelPreload().getApp());
      case TOUCH -> {
        JsonArray apps = new JsonArray();
        d.getTouch().getAppsList().forEach(app -> apps.add(AppIds.describe(app)));
        json.add("apps", apps);
      }
      case PROTECT -> {
        addApp(json, d.getProtect().getApp());
        json.addProperty("bytes", d.getProtect().getRanges().getTotalBytes());
        json.addProperty("lease_ms", d.getProtect().getLeaseMs());
      }
      case RELEASE -> {
        addApp(json, d.getRelease().getApp());
        json.addProperty("phase", key(d.getRelease().getPhase(), "PRELOAD_PHASE_"));
      }
      case SET_RECLAIM_MODE -> {
        json.addProperty("mode", key(d.getSetReclaimMode().getMode(), "RECLAIM_MODE_"));
        json.addProperty("free_target_bytes", d.getSetReclaimMode().getFreeTargetBytes());
        json.addProperty("lease_ms", d.getSetReclaimMode().getLeaseMs());
      }
      case KILL_RANKING -> {
        JsonArray apps = new JsonArray();
        d.getKillRanking().getAppsList().forEach(it -> apps.add(AppIds.describe(it.getApp())));
        json.add("apps", apps);
      }
      case KILL -> addVictim(json, d.getKill().getVictim());
      case RECORD_PROFILE -> addApp(json, d.getRecordProfile().getApp());
      case ADVISE_SWAP -> {
        addApp(json, d.getAdviseSwap().getApp());
        json.addProperty("pid", d.getAdviseSwap().getPid());
        json.addProperty("advice", key(d.getAdviseSwap().getAdvice(), "SWAP_ADVICE_"));
        addIf(json, d.getAdviseSwap().hasBytes(), "bytes", d.getAdviseSwap().getBytes());
      }
      case NOTICE, ACTION_NOT_SET -> {}
    }
  }

  private static void addVictim(JsonObject json, RankedApp victim) {
    addApp(json, victim.getApp());
    JsonArray pids = new JsonArray();
    victim.getProcessesList().forEach(process -> pids.add(process.getPid()));
    json.add("pids", pids);
    json.addProperty("freed_now_bytes", victim.getFreedNowBytes());
    json.addProperty("return_probability", JsonValues.rounded(victim.getReturnProbability()));
  }

  private static void addReason(JsonObject json, Reason reason) {
    json.addProperty("reason", key(reason.getCode(), "REASON_CODE_"));
    if (reason.hasApp()) {
      json.addProperty("reason_app", AppIds.describe(reason.getApp()));
    }
    if (reason.hasDetail()) {
      json.addProperty("detail", reason.getDetail());
    }
    JsonObject figures = new JsonObject();
    for (Figure figure : reason.getFiguresList()) {
      figures.addProperty(figure.getName(), figure.getValue());
    }
    json.add("figures", figures);
  }

  private static void addApp(JsonObject json, AppId app) {
    json.addProperty("app", AppIds.describe(app));
  }

  private static void addIf(JsonObject json, boolean known, String key, long value) {
    if (known) {
      json.addProperty(key, value);
    }
  }

  private static @Nullable Double rounded(OptionalDouble figure) {
    return figure.isPresent() ? JsonValues.rounded(figure.getAsDouble()) : null;
  }

  private static String key(Enum<?> value, String prefix) {
    return Ascii.toLowerCase(value.name().substring(prefix.length()));
  }
}
