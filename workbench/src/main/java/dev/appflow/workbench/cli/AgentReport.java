package dev.appflow.workbench.cli;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.appflow.api.Explanations;
import dev.appflow.proto.Decision;
import dev.appflow.proto.MemorySample;
import dev.appflow.workbench.agent.AgentLog;
import dev.appflow.workbench.agent.Session;
import dev.appflow.workbench.agent.Settings;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;

/** Prints what the agent does, as text or as one JSON object a line. */
final class AgentReport implements AgentLog, AutoCloseable {
  private final Settings settings;
  private final boolean json;
  private final AgentPrinter out;
  private final AgentPrinter err;

  /** Runs {@code onClosed} if standard output can no longer be written. */
  AgentReport(
      Settings settings, boolean json, PrintWriter out, PrintWriter err, Runnable onClosed) {
    this.settings = settings;
    this.json = json;
    this.out = AgentPrinter.start(out, onClosed);
    this.err = AgentPrinter.start(err, () -> {});
  }

  void start(Session session, MemorySample memory) {
    JsonObject start = AgentJson.start(settings, session, memory);
    if (json) {
      out.print(start::toString);
      return;
    }
    line(
        settings.act()
            ? "Acting with the policy " + settings.policy() + "."
            : "Observing with the policy " + settings.policy() + "; only --act changes anything.");
    line(
        "Back end%s: %s (%s)."
            .formatted(
                settings.act() ? "" : " that --act would use",
                start.get("back_end").getAsString(),
                start.get("back_end_reason").getAsString()));
    start.getAsJsonArray("missing").forEach(missing -> line("  " + missing.getAsString()));
    line("Memory:");
    figures(start.getAsJsonObject("memory"), "");
  }

  @Override
  public void decision(long timeMs, Decision decision, boolean acted) {
    out.offer(
        () ->
            json
                ? AgentJson.decision(timeMs, decision, acted).toString()
                : inWords(timeMs, decision, acted));
  }

  @Override
  public void warn(String message) {
    err.offer(() -> "appflow: " + message);
  }

  void summary(Session session) {
    JsonObject summary =
        AgentJson.summary(settings, session, out.droppedLines() + err.droppedLines());
    if (json) {
      out.print(summary::toString);
      return;
    }
    line("Summary (measured):");
    figures(summary, "");
    if (!session.reclaimCounters().isEmpty()) {
      figures(summary.getAsJsonObject("reclaim"), "reclaim: ");
    }
    if (!session.swapCounters().isEmpty()) {
      figures(summary.getAsJsonObject("swap"), "swap: ");
    }
  }

  /** Waits until all has been printed. */
  @Override
  public void close() {
    out.finish();
    err.finish();
  }

  private void figures(JsonObject figures, String prefix) {
    for (Map.Entry<String, JsonElement> figure : figures.entrySet()) {
      if (figure.getValue().isJsonPrimitive()
          && figure.getValue().getAsJsonPrimitive().isNumber()) {
        Number value = figure.getValue().getAsNumber();
        String format = value instanceof Double ? "  %-30s %,18.3f" : "  %-30s %,18d";
        line(String.format(Locale.ROOT, format, prefix + figure.getKey().replace('_', ' '), value));
      }
    }
  }

  private void line(String text) {
    out.print(() -> text);
  }

  private static String inWords(long timeMs, Decision decision, boolean acted) {
    String words = Explanations.explain(decision);
    return String.format(
        Locale.ROOT,
        "%9.3f s  %s%s",
        timeMs / 1000.0,
        acted || decision.hasNotice() ? "" : "would ",
        // The baselines give no reasons.
        decision.hasReason() ? words : words.substring(0, words.lastIndexOf(" because ")));
  }
}
