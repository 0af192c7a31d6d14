package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.JsonValues.rounded;
import static dev.appflow.workbench.cli.PlanFigures.size;
import static dev.appflow.workbench.cli.Words.format;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.appflow.proto.AppPlan;
import dev.appflow.workbench.launch.Comparison;
import dev.appflow.workbench.launch.Comparison.Doubt;
import dev.appflow.workbench.launch.Comparison.Recovery;
import dev.appflow.workbench.launch.PlanFiles.Residency;
import dev.appflow.workbench.launch.Spread;
import dev.appflow.workbench.launch.Start;
import dev.appflow.workbench.launch.Trial;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The result of {@code launch --compare}. */
final class ComparisonReport {
  private static final List<Start> STARTS = List.of(Start.values());

  private final AppPlan plan;
  private final Comparison comparison;
  private final PreloadAccount account;
  private final Residency left;

  ComparisonReport(AppPlan plan, Comparison comparison, PreloadAccount account) {
    this.plan = plan;
    this.comparison = comparison;
    this.account = account;
    left = comparison.worstEviction();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(account.warnings());
    if (left.plannedCachedBytes() > 0) {
      warnings.add(
          "up to %s of the %s planned could not be evicted, as when a running process maps it"
              .formatted(size(left.plannedCachedBytes()), size(left.plannedBytes())));
    }
    if (left.unprobedFiles() > 0) {
      warnings.add(
          ("eviction of %d of the files could not be checked, as mincore answers only to their"
                  + " owner or root; it is judged by what cold starts read from storage")
              .formatted(left.unprobedFiles()));
    }
    return warnings;
  }

  void print(PrintWriter out) {
    Terminal.line(
        out,
        "Measured on this machine: %s, in alternation; runs of each kind: %d.",
        plan.getApp().getPackageName(),
        comparison.rounds());
    out.println();
    TextTable table = new TextTable(1);
    table.add("", STARTS, start -> start.key().replace('_', ' '));
    table.add("launch, median", STARTS, start -> ms(comparison.spreadMs(start).median()));
    table.add("  quartiles", STARTS, spread(ms -> span(ms.lowerQuartile(), ms.upperQuartile())));
    table.add("  range", STARTS, spread(ms -> span(ms.min(), ms.max())));
    table.add("cold - warm recovered", STARTS, recovered(won -> percent(won.share())));
    table.add(
        "  90% interval",
        STARTS,
        recovered(
            won ->
                won.interval()
                    .map(range -> percent(range.low()) + " to " + percent(range.high()))
                    .orElse("unknown")));
    table.add("loading beforehand", STARTS, start -> ms(comparison.median(start, Trial::beforeMs)));
    table.add("cached at the start", STARTS, start -> cell(cached(start, Trial::atStart)));
    table.add("cached at the end", STARTS, start -> cell(cached(start, Trial::atEnd)));
    table.add("read during the launch", STARTS, start -> size(median(start, Trial::storageBytes)));
    table.print(out);
    out.println();
    out.println("The planned start with the median time:");
    account.print(out);
    for (Doubt doubt : comparison.doubts()) {
      out.println();
      out.println("Inconclusive: " + explain(doubt));
    }
  }

  JsonObject json() {
    JsonObject json = account.json(plan);
    JsonObject starts = new JsonObject();
    for (Start start : STARTS) {
      json.addProperty(start.key() + "_ms", rounded(comparison.spreadMs(start).median()));
      starts.add(start.key(), json(start));
    }
    json.addProperty("runs", comparison.rounds());
    JsonObject doubts = new JsonObject();
    comparison.doubts().forEach(doubt -> doubts.addProperty(doubt.key(), explain(doubt)));
    json.addProperty("conclusive", doubts.isEmpty());
    json.add("doubts", doubts);
    json.addProperty(
        "not_evicted_bytes", left.unprobedFiles() > 0 ? null : left.plannedCachedBytes());
    json.addProperty("unprobed_files", left.unprobedFiles());
    json.add("starts", starts);
    return json;
  }

  private JsonObject json(Start start) {
    Spread ms = comparison.spreadMs(start);
    JsonObject json = new JsonObject();
    json.addProperty("min_ms", rounded(ms.min()));
    json.addProperty("lower_quartile_ms", rounded(ms.lowerQuartile()));
    json.addProperty("median_ms", rounded(ms.median()));
    json.addProperty("upper_quartile_ms", rounded(ms.upperQuartile()));
    json.addProperty("max_ms", rounded(ms.max()));
    JsonArray each = new JsonArray();
    Arrays.stream(comparison.launchMs(start)).forEach(time -> each.add(rounded(time)));
    json.add("runs_ms", each);
    Optional<Recovery> won = recovery(start);
    json.addProperty("recovered_ratio", won.map(of -> rounded(of.share())).orElse(null));
    var interval = won.flatMap(Recovery::interval);
    json.addProperty("recovered_low_ratio", interval.map(of -> rounded(of.low())).orElse(null));
    json.addProperty("recovered_high_ratio", interval.map(of -> rounded(of.high())).orElse(null));
    json.addProperty("before_launch_ms", rounded(comparison.median(start, Trial::beforeMs)));
    json.addProperty("cached_at_start_bytes", cached(start, Trial::atStart));
    json.addProperty("cached_at_end_bytes", cached(start, Trial::atEnd));
    json.addProperty("storage_read_bytes", median(start, Trial::storageBytes));
    return json;
  }

  private String explain(Doubt doubt) {
    return switch (doubt) {
      case NOT_COLD -> "the cold starts were not cold; half of the plan or more stayed cached.";
      case TOO_FAST ->
          format(
              "the storage is too fast for this program; a cold start costs only %,.1f ms more"
                  + " than a warm one.",
              comparison.gapMs());
      case TOO_FEW_RUNS -> "judging the noise takes --runs " + Comparison.MIN_ROUNDS + " or more.";
      case TOO_NOISY -> "the times are too noisy; stop other work, or raise --runs.";
    };
  }

  private Optional<Recovery> recovery(Start start) {
    return start == Start.COLD || start == Start.WARM
        ? Optional.empty()
        : comparison.recovery(start);
  }

  /** Returns the median bytes of the plan's files in the page cache, or null if unknown. */
  private @Nullable Long cached(Start start, Function<Trial, Residency> when) {
    return left.unprobedFiles() > 0
        ? null
        : median(start, trial -> when.apply(trial).cachedBytes());
  }

  private Long median(Start start, ToLongFunction<Trial> bytes) {
    return Math.round(comparison.median(start, trial -> (double) bytes.applyAsLong(trial)));
  }

  private Function<Start, String> spread(Function<Spread, String> cell) {
    return start -> cell.apply(comparison.spreadMs(start));
  }

  private Function<Start, String> recovered(Function<Recovery, String> cell) {
    return start -> recovery(start).map(cell).orElse("");
  }

  private static String cell(@Nullable Long bytes) {
    return bytes == null ? "unknown" : size(bytes);
  }

  private static String ms(double ms) {
    return format("%,.1f ms", ms);
  }

  private static String span(double fromMs, double toMs) {
    return format("%,.1f", fromMs) + "-" + format("%,.1f", toMs);
  }

  private static String percent(double share) {
    return format("%.0f%%", 100 * share);
  }
}
