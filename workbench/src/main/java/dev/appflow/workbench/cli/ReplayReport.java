package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Terminal.line;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.appflow.proto.Config;
import dev.appflow.workbench.history.History;
import dev.appflow.workbench.model.AppSpec;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.sim.Count;
import dev.appflow.workbench.sim.Metrics;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The result of a replay, as a table or as JSON. */
final class ReplayReport {
  /** A column of the table, under a heading of two lines. */
  private record Column(
      String above, String below, String format, Function<Metrics, OptionalDouble> value) {}

  private static final List<Column> COMPARED =
      List.of(
          new Column("mean", "launch", "%,.0f ms", Metrics::meanLaunchMs),
          new Column("large cold", "launch", "%,.0f ms", Metrics::largeColdLaunchMs),
          new Column(
              "cold",
              "launches",
              "%,.0f",
              m -> OptionalDouble.of((double) m.get(Count.COLD_LAUNCHES))),
          new Column("", "kills", "%,.0f", m -> OptionalDouble.of((double) m.kills())),
          new Column(
              "direct", "reclaims", "%,.0f", m -> OptionalDouble.of((double) m.directReclaims())),
          new Column("read per", "launch", "%,.0f MiB", m -> times(m, Count.READ_BYTES, 0x1p-20)));
  private static final Column WITHIN_1S =
      new Column("within", "1 s", "%.1f%%", m -> times(m, Count.LAUNCHES_WITHIN_1S, 100));
  private static final List<Column> OF_SWAP =
      List.of(
          new Column("hot launch", "median", "%,.0f ms", m -> m.hotLaunchPercentileMs(50)),
          new Column("hot launch", "90th pct", "%,.0f ms", m -> m.hotLaunchPercentileMs(90)),
          new Column("apps", "kept", "%.1f", m -> m.perLaunch(Count.RUNNING_APPS)),
          new Column(
              "swapped out",
              "per launch",
              "%,.1f MiB",
              m -> times(m, Count.SWAPPED_OUT_BYTES, 0x1p-20)),
          new Column(
              "to flash",
              "per launch",
              "%,.1f MiB",
              m -> times(m, Count.FLASH_WRITTEN_BYTES, 0x1p-20)));

  private final Workload workload;
  private final String device;
  private final long seed;
  private final Optional<LoggedOutcome> logged;
  private final Catalog catalog;
  private final List<AppSpec> apps;
  private final Map<PolicyName, Metrics> results;
  private final long launches;
  private final boolean comparesSwap;

  ReplayReport(Setting setting, Map<PolicyName, Metrics> results, Config config) {
    comparesSwap = results.keySet().stream().anyMatch(policy -> policy.isSwapArm(config));
    workload = setting.workload();
    device = setting.deviceName();
    seed = setting.seed();
    logged = setting.logged();
    catalog = setting.catalog();
    this.results = results;
    apps = workload.apps().stream().map(catalog::spec).toList();
    launches = results.values().iterator().next().get(Count.LAUNCHES);
  }

  void print(PrintWriter out) {
    int users = workload.scripts().size();
    line(
        out,
        "Simulated: %,d %s %s %s, on device %s.",
        launches,
        launches == 1 ? "launch" : "launches",
        workload.history() == null ? "of" : "by " + users + (users == 1 ? " user in" : " users in"),
        workload.name(),
        device);
    line(
        out,
        "Sizes are assumed for %,d of %,d apps (seed %d). Large, from %,.0f MiB: %,d.",
        apps.stream().filter(AppSpec::assumed).count(),
        apps.size(),
        seed,
        catalog.behaviour().getLargeAppMib(),
        apps.stream().filter(AppSpec::large).count());
    Metrics stock = results.get(PolicyName.STOCK);
    if (stock != null) {
      logged.ifPresent(outcome -> line(out, "%s", outcome.beside(stock)));
    }
    out.println();
    table().print(out);
    if (comparesSwap) {
      out.println();
      table(OF_SWAP).print(out);
    }
    results.forEach(
        (policy, metrics) -> {
          if (metrics.get(Count.FAILED_LAUNCHES) > 0) {
            line(
                out,
                "Under %s the app itself was killed in %,d launches; the times leave those out.",
                policy,
                metrics.get(Count.FAILED_LAUNCHES));
          }
        });
  }

  private TextTable table(List<Column> columns) {
    TextTable table = new TextTable(1);
    table.add("", columns, Column::above);
    table.add("policy", columns, Column::below);
    results.forEach(
        (policy, metrics) -> table.add(policy.toString(), columns, c -> cell(c, metrics)));
    return table;
  }

  private TextTable table() {
    List<Column> columns = new ArrayList<>(COMPARED);
    columns.add(WITHIN_1S);
    TextTable table = table(columns);
    Metrics stock = results.get(PolicyName.STOCK);
    Metrics appflow = results.get(PolicyName.APPFLOW);
    if (stock != null && appflow != null) {
      table.add(List.of());
      table.add("appflow vs stock", COMPARED, c -> change(c, stock, appflow));
    }
    return table;
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty("simulated", true);
    json.addProperty("generated_workload", workload.history() == null);
    json.addProperty("device", device);
    json.addProperty("seed", seed);
    json.addProperty("launches", launches);
    json.addProperty("users", workload.scripts().size());
    json.addProperty("apps", apps.size());
    json.addProperty("assumed_apps", apps.stream().filter(AppSpec::assumed).count());
    json.addProperty("large_apps", apps.stream().filter(AppSpec::large).count());
    History history = workload.history();
    if (history != null) {
      json.addProperty("rows", history.rows());
      JsonObject skipped = new JsonObject();
      history.skipped().forEach(skipped::addProperty);
      json.add("skipped_rows", skipped);
    }
    JsonObject policies = new JsonObject();
    results.forEach((policy, metrics) -> policies.add(policy.toString(), toJson(metrics)));
    json.add("policies", policies);
    return json;
  }

  private static JsonObject toJson(Metrics metrics) {
    JsonObject json = new JsonObject();
    add(json, "mean_launch_ms", metrics.meanLaunchMs(), 1);
    add(json, "cold_launch_ms", metrics.coldLaunchMs(), 1);
    add(json, "large_cold_launch_ms", metrics.largeColdLaunchMs(), 1);
    add(json, "hot_launch_median_ms", metrics.hotLaunchPercentileMs(50), 1);
    add(json, "hot_launch_p90_ms", metrics.hotLaunchPercentileMs(90), 1);
    add(json, "within_1s_ratio", metrics.perLaunch(Count.LAUNCHES_WITHIN_1S), 6);
    add(json, "mean_running_apps", metrics.perLaunch(Count.RUNNING_APPS), 2);
    json.addProperty("cold_launches", metrics.get(Count.COLD_LAUNCHES));
    json.addProperty("cold_relaunches", metrics.get(Count.COLD_RELAUNCHES));
    json.addProperty(
        "cold_relaunch_penalty_ms",
        BigDecimal.valueOf(metrics.get(Count.COLD_RELAUNCH_PENALTY_US), 3));
    json.addProperty("large_cold_launches", metrics.get(Count.LARGE_COLD_LAUNCHES));
    json.addProperty("failed_launches", metrics.get(Count.FAILED_LAUNCHES));
    json.addProperty("kills", metrics.kills());
    json.addProperty("lmkd_kills", metrics.get(Count.LMKD_KILLS));
    json.addProperty("process_limit_kills", metrics.get(Count.LIMIT_KILLS));
    json.addProperty("policy_kills", metrics.get(Count.POLICY_KILLS));
    json.addProperty("direct_reclaims", metrics.directReclaims());
    json.addProperty("read_bytes", metrics.get(Count.READ_BYTES));
    json.addProperty("preloaded_bytes", metrics.get(Count.PRELOADED_BYTES));
    json.addProperty("swapped_out_bytes", metrics.get(Count.SWAPPED_OUT_BYTES));
    json.addProperty("flash_written_bytes", metrics.get(Count.FLASH_WRITTEN_BYTES));
    return json;
  }

  private static void add(JsonObject json, String key, OptionalDouble value, int decimals) {
    json.add(
        key,
        value.isEmpty()
            ? JsonNull.INSTANCE
            : new JsonPrimitive(
                BigDecimal.valueOf(value.getAsDouble()).setScale(decimals, RoundingMode.HALF_UP)));
  }

  private static String cell(Column column, Metrics metrics) {
    OptionalDouble value = column.value().apply(metrics);
    return value.isEmpty() ? "-" : String.format(Locale.ROOT, column.format(), value.getAsDouble());
  }

  private static String change(Column column, Metrics from, Metrics to) {
    double ratio =
        column.value().apply(to).orElse(Double.NaN) / column.value().apply(from).orElse(Double.NaN);
    if (Double.isInfinite(ratio)) {
      return "+" + cell(column, to);
    }
    return Double.isFinite(ratio) ? String.format(Locale.ROOT, "%+.1f%%", (ratio - 1) * 100) : "-";
  }

  private static OptionalDouble times(Metrics metrics, Count count, double factor) {
    return metrics.perLaunch(count).stream().map(value -> value * factor).findAny();
  }
}
