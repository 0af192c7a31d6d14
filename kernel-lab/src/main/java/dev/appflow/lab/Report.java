package dev.appflow.lab;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.workbench.cli.TextTable;
import dev.appflow.workbench.launch.Spread;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.sim.Metrics;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The arms side by side, and the model beside them.
 *
 * @param runs at least one for each arm that it holds
 */
record Report(Suite suite, Map<Arm, List<Played>> runs, Map<Arm, Metrics> model, Catalog catalog) {
  void print(PrintWriter out) {
    out.println(
        "Emulated: a phone at 1/" + Scale.FACTOR + " scale, in QEMU. No time is a phone's.");
    out.println("The median of each arm's runs, and their range.");
    out.println();
    TextTable measured = table(arms());
    measured.add("runs", arms(), arm -> String.valueOf(runsOf(arm).size()));
    print(out, measured, arms(), suite.figures(), this::medianAndRange);

    for (Arm baseline : suite.baselines()) {
      List<Arm> others = arms().stream().filter(arm -> arm != baseline).toList();
      if (!runs.containsKey(baseline) || others.isEmpty()) {
        continue;
      }
      if (suite == Suite.SWAP) {
        printFactors(out, baseline, others);
      } else {
        out.println("\nAgainst " + baseline + ", by medians.\n");
        print(
            out,
            table(others),
            others,
            suite.figures(),
            (figure, arm) -> change(median(figure, baseline), median(figure, arm)));
      }
    }

    out.println("\nSimulated by replay, and its error against the median.\n");
    List<Figure> modelled =
        suite.figures().stream()
            .filter(figure -> arms().stream().anyMatch(arm -> modelled(figure, arm).isPresent()))
            .toList();
    print(out, table(arms()), arms(), modelled, this::modelAndError);
  }

  JsonObject toJson() {
    JsonObject arms = new JsonObject();
    for (Arm arm : arms()) {
      JsonObject figures = new JsonObject();
      for (Figure figure : suite.figures()) {
        JsonArray values = new JsonArray();
        runsOf(arm).forEach(run -> values.add(orNull(figure.of(run, catalog))));
        JsonObject json = new JsonObject();
        json.add("runs", values);
        json.addProperty("median", orNull(median(figure, arm)));
        json.addProperty("simulated", orNull(modelled(figure, arm)));
        figures.add(figure.key(), json);
      }
      arms.add(arm.toString(), figures);
    }
    JsonObject json = new JsonObject();
    json.addProperty("emulated", true);
    json.addProperty("suite", suite.name().toLowerCase(Locale.ROOT));
    json.addProperty("scale", Scale.FACTOR);
    json.add("arms", arms);
    return json;
  }

  private static TextTable table(List<Arm> arms) {
    TextTable table = new TextTable(1);
    table.add("", arms, Arm::toString);
    return table;
  }

  private static void print(
      PrintWriter out,
      TextTable table,
      List<Arm> arms,
      List<Figure> figures,
      BiFunction<Figure, Arm, String> cell) {
    figures.forEach(figure -> table.add(figure.label, arms, arm -> cell.apply(figure, arm)));
    table.print(out);
  }

  private String medianAndRange(Figure figure, Arm arm) {
    double[] values = values(figure, arm);
    if (values.length == 0) {
      return "-";
    }
    Spread spread = Spread.of(values);
    String median = number(figure, spread.median());
    return spread.min() == spread.max()
        ? median
        : median + " (" + number(figure, spread.min()) + "-" + number(figure, spread.max()) + ")";
  }

  private void printFactors(PrintWriter out, Arm baseline, List<Arm> others) {
    out.println("\nAgainst " + baseline + ", by medians: times as fast, or as many.\n");
    TextTable table = table(others);
    for (Aim aim : Aim.values()) {
      String label = aim.label() + (baseline == Aim.BASELINE ? " (aim " + aim.factor + ")" : "");
      table.add(label, others, arm -> factor(aim, baseline, arm));
    }
    table.print(out);
  }

  private String factor(Aim aim, Arm baseline, Arm arm) {
    double factor =
        aim.factor(
            median(aim.figure, baseline).orElse(Double.NaN),
            median(aim.figure, arm).orElse(Double.NaN));
    return Double.isFinite(factor) ? String.format(Locale.ROOT, "%.2f", factor) : "-";
  }

  private String modelAndError(Figure figure, Arm arm) {
    OptionalDouble value = modelled(figure, arm);
    return value.isEmpty()
        ? "-"
        : number(figure, value.getAsDouble()) + " (" + change(median(figure, arm), value) + ")";
  }

  private double[] values(Figure figure, Arm arm) {
    return runsOf(arm).stream().flatMapToDouble(run -> figure.of(run, catalog).stream()).toArray();
  }

  private OptionalDouble median(Figure figure, Arm arm) {
    double[] values = values(figure, arm);
    return values.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Spread.of(values).median());
  }

  private OptionalDouble modelled(Figure figure, Arm arm) {
    Metrics metrics = model.get(arm);
    return metrics == null ? OptionalDouble.empty() : figure.of(metrics);
  }

  private List<Arm> arms() {
    return runs.keySet().stream().sorted().toList();
  }

  private List<Played> runsOf(Arm arm) {
    return runs.getOrDefault(arm, List.of());
  }

  private static String change(OptionalDouble from, OptionalDouble to) {
    double ratio = to.orElse(Double.NaN) / from.orElse(Double.NaN);
    return Double.isFinite(ratio) ? String.format(Locale.ROOT, "%+,.0f%%", 100 * ratio - 100) : "-";
  }

  private static String number(Figure figure, double value) {
    return String.format(Locale.ROOT, figure == Figure.MEAN_RUNNING_APPS ? "%.1f" : "%,.0f", value);
  }

  private static @Nullable Double orNull(OptionalDouble value) {
    return value.isEmpty() ? null : Math.round(value.getAsDouble() * 100) / 100.0;
  }
}
