package dev.appflow.workbench.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.evict.Cohort;
import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.evict.Interval;
import dev.appflow.workbench.evict.Span;
import dev.appflow.workbench.evict.UserScore;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The eviction benchmark as JSON. A figure is keyed by policy and then by capacity; under {@code
 * overall}, the same figure over all the capacities is keyed by policy alone.
 */
final class EvictJson {
  private record Figure(String key, BiFunction<EvictionPolicyName, Span, JsonElement> value) {}

  private final EvictResult result;
  private final Capacities capacities;

  EvictJson(EvictResult result) {
    this.result = result;
    capacities = result.capacities();
  }

  JsonObject toJson() {
    Cohort scored = result.scored();
    JsonObject json = new JsonObject();
    json.addProperty("simulated", true);
    json.addProperty("seed", result.benchmark().settings().seed());
    json.addProperty("model_problem", result.modelProblem().orElse(null));
    JsonArray sizes = new JsonArray();
    IntStream.range(0, capacities.count()).forEach(i -> sizes.add(capacities.get(i)));
    json.add("capacities", sizes);
    json.addProperty("device_capacity", result.deviceCapacity());
    json.addProperty("rows", result.history().rows());
    JsonObject skipped = new JsonObject();
    result.history().skipped().forEach(skipped::addProperty);
    json.add("skipped_rows", skipped);
    json.addProperty("launches", result.history().launches());
    json.addProperty("test_launches", scored.testLaunches());
    json.addProperty("users", result.users().size());
    json.addProperty("short_users", result.shortUsers());
    json.addProperty("scored_users", scored.users().size());
    json.addProperty("left_out_users", result.usersLeftOut());
    addFigures(json, means(scored));
    addFigures(json, spread(scored));
    JsonArray quartiles = new JsonArray();
    scored.quartiles().forEach(quartile -> quartiles.add(toJson(quartile)));
    json.add("quartiles", quartiles);
    JsonObject users = new JsonObject();
    result.users().forEach(user -> users.add(user.user(), toJson(user)));
    json.add("per_user", users);
    return json;
  }

  private JsonObject toJson(Cohort.Quartile quartile) {
    Cohort cohort = quartile.cohort();
    JsonObject json = new JsonObject();
    json.addProperty("quartile", quartile.number());
    json.addProperty("users", cohort.users().size());
    json.addProperty("min_launches", cohort.launches().getMin());
    json.addProperty("max_launches", cohort.launches().getMax());
    addFigures(json, means(cohort));
    return json;
  }

  private JsonObject toJson(UserScore user) {
    JsonObject json = new JsonObject();
    json.addProperty("launches", user.launches());
    json.addProperty("test_launches", user.testLaunches());
    json.addProperty("scored", user.hasEverySplit() || result.usersLeftOut() == 0);
    addFigures(json, means(new Cohort(List.of(user))));
    return json;
  }

  private static List<Figure> means(Cohort cohort) {
    return List.of(
        new Figure("hit_ratio", (p, span) -> new JsonPrimitive(cohort.hitRatio(p, span))),
        new Figure(
            "margin_over_lru", (p, span) -> new JsonPrimitive(cohort.marginOverLru(p, span))),
        new Figure("gap_closed", (p, span) -> numberOrNull(cohort.gapClosed(p, span))));
  }

  private static List<Figure> spread(Cohort cohort) {
    return List.of(
        new Figure("margin_over_lru_ci95", (p, span) -> endsOrNull(cohort.marginInterval(p, span))),
        new Figure("gap_closed_ci95", (p, span) -> endsOrNull(cohort.gapClosedInterval(p, span))),
        new Figure(
            "users_below_lru", (p, span) -> new JsonPrimitive(cohort.usersBelowLru(p, span))));
  }

  private void addFigures(JsonObject json, List<Figure> figures) {
    if (!json.has("overall")) {
      json.add("overall", new JsonObject());
    }
    for (Figure figure : figures) {
      JsonObject overall = new JsonObject();
      JsonObject byPolicy = new JsonObject();
      for (EvictionPolicyName policy : result.policies()) {
        overall.add(policy.toString(), figure.value().apply(policy, Span.all(capacities)));
        JsonObject byCapacity = new JsonObject();
        for (int i = 0; i < capacities.count(); i++) {
          byCapacity.add(
              String.valueOf(capacities.get(i)), figure.value().apply(policy, Span.at(i)));
        }
        byPolicy.add(policy.toString(), byCapacity);
      }
      json.getAsJsonObject("overall").add(figure.key(), overall);
      json.add(figure.key(), byPolicy);
    }
  }

  private static JsonElement numberOrNull(OptionalDouble value) {
    return value.isEmpty() ? JsonNull.INSTANCE : new JsonPrimitive(value.getAsDouble());
  }

  private static JsonElement endsOrNull(Optional<Interval> interval) {
    if (interval.isEmpty()) {
      return JsonNull.INSTANCE;
    }
    JsonArray ends = new JsonArray();
    ends.add(interval.get().low());
    ends.add(interval.get().high());
    return ends;
  }
}
