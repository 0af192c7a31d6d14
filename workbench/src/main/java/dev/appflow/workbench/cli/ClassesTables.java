package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.PlanFigures.size;
import static dev.appflow.workbench.cli.PlanFigures.time;
import static dev.appflow.workbench.cli.TextTable.whole;
import static java.util.Comparator.comparingDouble;

import dev.appflow.workbench.classes.Catalog;
import dev.appflow.workbench.classes.ClassCosts;
import dev.appflow.workbench.classes.ClassPlan;
import java.io.PrintWriter;
import java.util.List;
import java.util.SortedSet;

/** The result of {@code classes}, for people. */
final class ClassesTables {
  private final ClassesResult result;
  private final Catalog catalog;
  private final ClassPlan plan;
  private final PrintWriter out;

  ClassesTables(ClassesResult result, PrintWriter out) {
    this.result = result;
    this.out = out;
    catalog = result.catalog();
    plan = result.plan();
  }

  void print() {
    Terminal.line(
        out,
        "Modelled estimates for %s and a budget of %s.",
        TextTable.count(catalog.apps().size(), "app", "apps"),
        size(plan.budgetBytes()));
    out.println();
    printLists();
    out.println();
    printApps();
    out.println();
    printOwnClasses();
    printAssumptions();
  }

  private void printLists() {
    TextTable table = new TextTable(1);
    table.add(List.of("List", "Classes", "Memory", "Boot class loads covered", "Saved per launch"));
    table.add(row("Planned", plan.planned()));
    String rule = "AOSP's " + result.rule().thresholdPercent() + "% rule";
    if (plan.aosp().equals(plan.uncutAosp())) {
      table.add(row(rule, plan.aosp()));
    } else {
      table.add(row(rule + ", cut to fit", plan.aosp()));
      table.add(row(rule + ", over budget", plan.uncutAosp()));
    }
    ClassesResult.Existing existing = result.existing();
    if (existing != null) {
      table.add(row("Existing", existing.names()));
    }
    table.print(out);
    if (existing != null) {
      Terminal.line(
          out,
          "Against the existing list: %,d kept, %,d denied, %,d dropped, %,d added.",
          existing.kept(),
          existing.denied(),
          existing.dropped(),
          existing.added());
    }
    if (plan.gapMicros() > 0) {
      Terminal.line(out, "The best list that fits saves at most %s more.", time(plan.gapMicros()));
    }
  }

  private List<String> row(String label, SortedSet<String> names) {
    return List.of(
        label,
        whole(names.size()),
        size(catalog.bytes(names)),
        percent(catalog.coveredRatio(names)),
        time(catalog.savedMicros(names)));
  }

  private void printApps() {
    TextTable table = new TextTable(1);
    table.add(List.of("App", "Launches", "Boot classes", "Preloaded", "Saved"));
    for (Catalog.App app : mostLaunchedFirst()) {
      table.add(
          List.of(
              app.name(),
              percent(app.launchShare()),
              whole(app.bootClasses().size()),
              whole(result.plannedFor(app).size()),
              time(catalog.loadMicros(result.plannedFor(app)))));
    }
    table.print(out);
  }

  private void printOwnClasses() {
    List<Catalog.App> apps =
        mostLaunchedFirst().stream().filter(app -> !app.ownClasses().isEmpty()).toList();
    if (apps.isEmpty()) {
      return;
    }
    out.println(
        "App-specific classes are in no list: they must first move onto the boot class path.");
    TextTable table = new TextTable(1);
    table.add(List.of("App", "Classes", "Memory", "Would save it", "Per launch of any app"));
    for (Catalog.App app : apps) {
      double micros = catalog.loadMicros(app.ownClasses());
      table.add(
          List.of(
              app.name(),
              whole(app.ownClasses().size()),
              size(catalog.bytes(app.ownClasses())),
              time(micros),
              time(micros * app.launchShare())));
    }
    table.print(out);
    out.println();
  }

  private void printAssumptions() {
    Catalog.Census census = catalog.census();
    if (result.equalWeights()) {
      out.println("Assumed: all apps are launched equally often. Give --history or --weight.");
    }
    remark(
        "Assumed for",
        census.assumedSizes(),
        size(ClassCosts.ASSUMED_BYTES) + " of memory each. Give --costs.");
    remark(
        "Assumed for", census.classFileSizes(), "as much memory as the class file. Give --costs.");
    remark(
        "Assumed for",
        census.assumedLoadTimes(),
        "%s µs to load, plus %s µs a kB. Give --costs."
            .formatted(ClassCosts.ASSUMED_MICROS_PER_CLASS, ClassCosts.ASSUMED_MICROS_PER_KB));
    remark(
        "Assumed for",
        census.placedByPackage(),
        "the package tells platform from app. Give --boot-classes.");
    remark("Left out", census.generated(), "lambdas, proxies and other generated ones.");
    remark(
        "Left out", plan.barred().size(), "denied, extending a denied one, or a NoPreloadHolder.");
    if (census.withSupertypes() == 0) {
      out.println(
          "The lists show no superclasses, so any that a class brings with it go uncounted.");
    }
  }

  private void remark(String lead, int classes, String text) {
    if (classes > 0) {
      Terminal.line(out, "%s %s: %s", lead, TextTable.count(classes, "class", "classes"), text);
    }
  }

  private List<Catalog.App> mostLaunchedFirst() {
    return catalog.apps().stream().sorted(comparingDouble(app -> -app.launchShare())).toList();
  }

  private static String percent(double ratio) {
    return Words.format("%.1f%%", 100 * ratio);
  }
}
