package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Terminal.line;
import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.TextTable.whole;

import com.google.common.collect.Lists;
import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.evict.Cohort;
import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.evict.Interval;
import dev.appflow.workbench.evict.Span;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/** The eviction benchmark as tables. Each policy is a row, so more of them add no width. */
final class EvictTables {
  /** As many as fit in 100 characters; a table with more continues below. */
  private static final int MAX_COLUMNS = 12;

  /** A column of a table, under a heading of two lines. */
  private record Column(String above, String below, Function<EvictionPolicyName, String> cell) {}

  private interface Figure {
    String format(Cohort cohort, EvictionPolicyName policy, Span span);
  }

  private final EvictResult result;
  private final PrintWriter out;
  private final Capacities capacities;
  private final Cohort scored;
  private final List<EvictionPolicyName> rivalsOfLru;

  EvictTables(EvictResult result, PrintWriter out) {
    this.result = result;
    this.out = out;
    capacities = result.capacities();
    scored = result.scored();
    rivalsOfLru = result.policies().stream().filter(p -> p != EvictionPolicyName.LRU).toList();
  }

  void print(Setting setting) {
    line(
        out,
        "Simulated fixed-capacity cache: %s by %s in %s.",
        count(result.history().launches(), "launch", "launches"),
        users(result.users().size()),
        setting.workload().name());
    line(
        out,
        "Means over %s, on the last fifth of each history (%s). Seed %d.",
        users(scored.users().size()),
        count(scored.testLaunches(), "launch", "launches"),
        result.benchmark().settings().seed());
    line(
        out,
        "Device %s holds about %d of these apps. %s",
        setting.deviceName(),
        result.deviceCapacity(),
        SettingWords.sizes(setting));
    result
        .modelProblem()
        .ifPresent(
            problem -> line(out, "Policies that need a model fell back to recency: %s.", problem));
    table("Hit ratio by capacity, %", result.policies(), byCapacity(EvictTables::hitRatio));
    if (rivalsOfLru.isEmpty()) {
      return;
    }
    table(
        "Gap closed from LRU to Belady, % (a dash: there is no gap)",
        rivalsOfLru, byCapacity(EvictTables::gapClosed));
    printIntervals();
    printQuartiles();
  }

  private List<Column> byCapacity(Figure figure) {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < capacities.count(); i++) {
      columns.add(column("", String.valueOf(capacities.get(i)), figure, scored, Span.at(i)));
    }
    if (capacities.count() > 1) {
      columns.add(column("", "all", figure, scored, Span.all(capacities)));
    }
    return columns;
  }

  private void printIntervals() {
    Span all = Span.all(capacities);
    String where = capacities.count() == 1 ? "at capacity " : "over capacities ";
    table(
        "Against LRU " + where + capacities + " (a dash: too few users to bound it)",
        rivalsOfLru,
        List.of(
            column("margin,", "points", EvictTables::margin, scored, all),
            new Column(
                "95% interval", "over users", p -> ends("%+.2f", scored.marginInterval(p, all))),
            column("gap", "closed, %", EvictTables::gapClosed, scored, all),
            new Column(
                "95% interval", "over users", p -> ends("%.1f", scored.gapClosedInterval(p, all))),
            new Column(
                "users",
                "below LRU",
                p -> scored.usersBelowLru(p, all) + " of " + scored.users().size())));
  }

  private void printQuartiles() {
    List<Cohort.Quartile> quartiles = scored.quartiles();
    out.println();
    if (quartiles.size() < 2) {
      out.println(
          "No table by history quartile: it takes 4 users or more, of varied launch counts.");
      return;
    }
    out.println("History quartiles");
    TextTable members = new TextTable(1);
    members.add(List.of("quartile", "users", "fewest launches", "most launches"));
    for (Cohort.Quartile quartile : quartiles) {
      Cohort cohort = quartile.cohort();
      members.add(
          List.of(
              "q" + quartile.number(),
              whole(cohort.users().size()),
              whole(cohort.launches().getMin()),
              whole(cohort.launches().getMax())));
    }
    members.print(out);
    table(
        "Margin over LRU by quartile, points",
        rivalsOfLru,
        byQuartile(quartiles, EvictTables::margin));
    table("Gap closed by quartile, %", rivalsOfLru, byQuartile(quartiles, EvictTables::gapClosed));
  }

  /** Shows the smallest cache, where the choice of victim matters most, beside the mean. */
  private List<Column> byQuartile(List<Cohort.Quartile> quartiles, Figure figure) {
    List<Column> columns = new ArrayList<>();
    for (Cohort.Quartile quartile : quartiles) {
      String name = "q" + quartile.number();
      columns.add(column(name, "at " + capacities.get(0), figure, quartile.cohort(), Span.at(0)));
      if (capacities.count() > 1) {
        columns.add(column(name, "all", figure, quartile.cohort(), Span.all(capacities)));
      }
    }
    return columns;
  }

  private void table(String title, List<EvictionPolicyName> policies, List<Column> allColumns) {
    out.println();
    out.println(title);
    TextTable table = new TextTable(1);
    List<List<Column>> blocks = Lists.partition(allColumns, MAX_COLUMNS);
    for (int i = 0; i < blocks.size(); i++) {
      List<Column> columns = blocks.get(i);
      // In a later block, an empty upper heading is the line that sets it apart.
      if (i > 0 || !columns.get(0).above().isEmpty()) {
        table.add("", columns, Column::above);
      }
      table.add("policy", columns, Column::below);
      policies.forEach(p -> table.add(p.toString(), columns, c -> c.cell().apply(p)));
    }
    table.print(out);
  }

  private static Column column(
      String above, String below, Figure figure, Cohort cohort, Span span) {
    return new Column(above, below, policy -> figure.format(cohort, policy, span));
  }

  private static String hitRatio(Cohort cohort, EvictionPolicyName policy, Span span) {
    return percent("%.2f", cohort.hitRatio(policy, span));
  }

  private static String margin(Cohort cohort, EvictionPolicyName policy, Span span) {
    return percent("%+.2f", cohort.marginOverLru(policy, span));
  }

  private static String gapClosed(Cohort cohort, EvictionPolicyName policy, Span span) {
    OptionalDouble share = cohort.gapClosed(policy, span);
    return share.isEmpty() ? "-" : percent("%.1f", share.getAsDouble());
  }

  private static String ends(String format, Optional<Interval> interval) {
    return interval
        .map(ends -> percent(format, ends.low()) + " to " + percent(format, ends.high()))
        .orElse("-");
  }

  private static String percent(String format, double ratio) {
    return String.format(Locale.ROOT, format, 100 * ratio);
  }

  private static String users(int count) {
    return count(count, "user", "users");
  }
}
