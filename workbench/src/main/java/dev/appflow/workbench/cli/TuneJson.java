package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.array;
import static dev.appflow.workbench.cli.JsonValues.rounded;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.workbench.tune.Choice;
import dev.appflow.workbench.tune.Difference;
import dev.appflow.workbench.tune.HeldOut;
import dev.appflow.workbench.tune.Score;
import dev.appflow.workbench.tune.Space;
import dev.appflow.workbench.tune.Trial;
import dev.appflow.workbench.tune.Tuning;
import java.math.BigDecimal;

/** A tuning, as JSON. */
final class TuneJson {
  private TuneJson() {}

  static JsonObject of(Setting setting, TuneOutput output) {
    Tuning tuning = output.tuning();
    Choice choice = tuning.choice();
    JsonObject json = new JsonObject();
    json.addProperty("simulated", true);
    json.addProperty("policy", tuning.space().policy().toString());
    json.addProperty("device", setting.deviceName());
    json.addProperty("seed", setting.seed());
    json.addProperty("launches", tuning.split().launches());
    json.addProperty("users", setting.workload().scripts().size());
    json.addProperty("trials", choice.trials().size());
    json.addProperty("min_apps", choice.minApps());
    json.addProperty("verdict", JsonValues.key(tuning.verdict()));
    json.addProperty("given", output.isTuned() ? "tuned" : "start");
    json.add("searched", searched(tuning));
    json.add("held_out", heldOut(tuning));
    json.add("front", array(choice.front(), trial -> trial(tuning.space(), trial)));
    json.add(
        output.isStock() ? "build_lines" : "commands", array(output.lines(), JsonPrimitive::new));
    return json;
  }

  private static JsonObject searched(Tuning tuning) {
    JsonObject json = new JsonObject();
    json.addProperty("launches", tuning.split().searchedLaunches());
    json.add("start", trial(tuning.space(), tuning.choice().start()));
    json.add("tuned", trial(tuning.space(), tuning.choice().tuned()));
    return json;
  }

  private static JsonObject heldOut(Tuning tuning) {
    JsonObject json = new JsonObject();
    json.addProperty("launches", tuning.split().heldOutLaunches());
    json.add("start", score(tuning.start().score()));
    json.add("tuned", score(tuning.tuned().score()));
    HeldOut stock = tuning.stock();
    if (stock != null) {
      json.add("stock", score(stock.score()));
    }
    Difference difference = tuning.launchMs();
    JsonObject change = new JsonObject();
    change.addProperty("mean", rounded(difference.mean()));
    change.addProperty("low", rounded(difference.low()));
    change.addProperty("high", rounded(difference.high()));
    json.add("launch_change_ms", change);
    return json;
  }

  private static JsonObject trial(Space space, Trial trial) {
    JsonObject settings = new JsonObject();
    for (Space.Value value : space.values(trial.point())) {
      // Without the detour, whole numbers would print with a fraction or an exponent.
      String plain = BigDecimal.valueOf(value.number()).stripTrailingZeros().toPlainString();
      settings.addProperty(value.knob().name(), new BigDecimal(plain));
    }
    JsonObject json = score(trial.score());
    json.add("settings", settings);
    return json;
  }

  private static JsonObject score(Score score) {
    JsonObject json = new JsonObject();
    json.addProperty("mean_launch_ms", rounded(score.launchMs()));
    json.addProperty("mean_running_apps", score.appsKept());
    json.addProperty("cold_launches", score.coldLaunches());
    json.addProperty("kills", score.kills());
    json.addProperty("failed_launches", score.failedLaunches());
    return json;
  }
}
