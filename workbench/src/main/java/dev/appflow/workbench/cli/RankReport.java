package dev.appflow.workbench.cli;

import dev.appflow.api.AppIds;
import dev.appflow.workbench.rank.Ranking;
import dev.appflow.workbench.rank.RunningApp;
import java.io.PrintWriter;
import java.util.List;
import java.util.OptionalLong;

/** A ranking for people: the conclusion, the order, what is protected, and what was assumed. */
final class RankReport {
  private RankReport() {}

  static void print(Ranking ranking, PrintWriter out) {
    Terminal.line(out, "%s", conclusion(ranking));
    if (!ranking.ranked().isEmpty()) {
      out.println();
      printOrder(ranking, out);
    }
    if (!ranking.spared().isEmpty()) {
      out.println();
      printSpared(ranking, out);
    }
    if (!ranking.assumptions().isEmpty()) {
      out.println();
      out.println("Assumed:");
      ranking.assumptions().forEach(line -> Terminal.line(out, "- %s", line));
    }
  }

  private static String conclusion(Ranking ranking) {
    int spared = ranking.spared().size();
    String counts =
        Words.format(
            "Of %s, %,d can be killed and %,d %s protected",
            TextTable.count(ranking.ranked().size() + (long) spared, "running app", "running apps"),
            ranking.ranked().size(),
            spared,
            spared == 1 ? "is" : "are");
    if (ranking.stockOrder().isEmpty()) {
      return counts + ": nothing is cached.";
    }
    if (ranking.ranked().isEmpty()) {
      return counts + ": every cached process is a protected app's.";
    }
    RunningApp first = ranking.ranked().get(0);
    RunningApp stocks = ranking.stockOrder().get(0);
    String basis =
        switch (ranking.pastUse().source()) {
          case HISTORY ->
              "After " + TextTable.count(ranking.pastUse().launches(), "launch", "launches") + ", ";
          case LAST_TOP_TIME -> "";
          case NONE -> "With no launches captured to tell it what is in use, ";
        };
    return Words.format(
        "%s. %sAppFlow would kill %s first; stock%s, %s.",
        counts,
        basis,
        name(first),
        ranking.stockIsEstimated() ? " (estimated)" : "",
        stocks.id().equals(first.id())
            ? "the same"
            : (ranking.spared().contains(stocks) ? "a cached process of " : "") + name(stocks));
  }

  private static void printOrder(Ranking ranking, PrintWriter out) {
    TextTable table = new TextTable(5);
    table.add(List.of("AppFlow", "Stock", "App", size("Frees"), "Why"));
    int position = 0;
    for (RunningApp app : ranking.ranked()) {
      String freed = Words.mib((double) app.appraisal().orElseThrow().getFreedNowBytes());
      table.add(
          List.of(
              Words.format("%7d", ++position),
              stockPosition(app, ranking),
              name(app),
              size(
                  switch (app.sizeSource()) {
                    case UNKNOWN -> "?";
                    case ASSUMED -> "~" + freed;
                    default -> freed;
                  }),
              RankReasons.ranked(app, ranking)));
    }
    table.print(out);
  }

  private static void printSpared(Ranking ranking, PrintWriter out) {
    TextTable table = new TextTable(4);
    table.add(List.of("Protected", "Stock", size("Holds"), "Why"));
    for (RunningApp app : ranking.spared()) {
      OptionalLong bytes = app.totalBytes();
      table.add(
          List.of(
              name(app),
              stockPosition(app, ranking),
              size(bytes.isPresent() ? Words.mib((double) bytes.getAsLong()) : "?"),
              RankReasons.spared(app)));
    }
    table.print(out);
    if (ranking.spared().stream().anyMatch(app -> app.stockPosition().isPresent())) {
      out.println(
          "One with a place under Stock has cached processes. AppFlow puts those after all others,"
              + " for lmkd alone.");
    }
  }

  private static String stockPosition(RunningApp app, Ranking ranking) {
    String mark = ranking.stockIsEstimated() ? "~" : "";
    return Words.format(
        "%5s", app.stockPosition().isPresent() ? mark + app.stockPosition().getAsInt() : "");
  }

  private static String size(String text) {
    return Words.format("%9s", text);
  }

  private static String name(RunningApp app) {
    return app.id().getUserId() == 0 ? app.id().getPackageName() : AppIds.describe(app.id());
  }
}
