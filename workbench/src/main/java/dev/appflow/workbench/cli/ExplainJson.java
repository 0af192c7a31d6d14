package dev.appflow.workbench.cli;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.api.AppIds;
import dev.appflow.engine.LogReplay.Step;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.workbench.explain.EventWords;
import dev.appflow.workbench.explain.Mentions;
import dev.appflow.workbench.explain.Selection;
import dev.appflow.workbench.explain.Story;
import java.util.List;
import java.util.Optional;

/** A replayed log for a program. It has the same entries as {@link ExplainReport}. */
final class ExplainJson {
  private ExplainJson() {}

  static JsonObject of(Story story, Selection selection) {
    Optional<Step> difference = story.result().firstDifference();
    JsonObject json = new JsonObject();
    json.addProperty("events", story.result().events());
    json.addProperty("decisions", story.result().decisions());
    json.addProperty("hidden_decisions", story.hiddenDecisions());
    json.addProperty("names_hashed", story.namesHashed());
    json.addProperty("reproduced", difference.isEmpty());
    json.add(
        "first_difference",
        difference.isPresent() ? difference(difference.get()) : JsonNull.INSTANCE);
    json.add("entries", JsonValues.array(story.items(), item -> item(item, selection)));
    return json;
  }

  private static JsonObject difference(Step step) {
    JsonObject json = new JsonObject();
    json.addProperty("number", step.number());
    json.addProperty("time_ms", step.event().getTimeMs());
    json.addProperty("text", EventWords.difference(step));
    return json;
  }

  private static JsonObject item(Story.Item item, Selection selection) {
    JsonObject json = new JsonObject();
    if (item instanceof Story.Start start) {
      json.addProperty("type", "checkpoint");
      json.addProperty("text", start.why());
      json.addProperty("events_before", start.checkpoint().getCounters().getEvents());
    } else if (item instanceof Story.Note note) {
      json.addProperty("type", "note");
      json.addProperty("time_ms", note.note().getTimeMs());
      json.addProperty("text", note.note().getText());
    } else if (item instanceof Story.Answer answer) {
      Step step = answer.step();
      json.addProperty("type", "event");
      json.addProperty("number", step.number());
      json.addProperty("time_ms", step.event().getTimeMs());
      json.addProperty("event", EventWords.key(step.event().getKindCase(), ""));
      json.addProperty("text", EventWords.of(step.event()));
      json.addProperty("reproduced", step.reproduced());
      if (step.recorded().hasFault()) {
        json.addProperty("fault", step.recorded().getFault());
      }
      json.add(
          "decisions",
          JsonValues.array(
              answer.shown(), index -> decision(step.decisions().getDecisions(index), selection)));
    }
    return json;
  }

  private static JsonObject decision(Decision decision, Selection selection) {
    JsonObject figures = new JsonObject();
    decision
        .getReason()
        .getFiguresList()
        .forEach(f -> figures.addProperty(f.getName(), f.getValue()));
    List<AppId> apps = List.copyOf(Mentions.in(decision.toBuilder().clearReason().build()));
    JsonObject json = new JsonObject();
    json.addProperty("action", EventWords.key(decision.getActionCase(), ""));
    json.add("apps", JsonValues.array(apps, app -> new JsonPrimitive(AppIds.describe(app))));
    json.addProperty("reason", EventWords.key(decision.getReason().getCode(), "REASON_CODE_"));
    if (decision.getReason().hasApp()) {
      json.addProperty("reason_app", AppIds.describe(decision.getReason().getApp()));
    }
    json.add("figures", figures);
    json.addProperty("text", selection.explain(decision));
    return json;
  }
}
