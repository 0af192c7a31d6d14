package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Terminal.line;
import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.TextTable.whole;
import static dev.appflow.workbench.cli.Words.format;

import dev.appflow.reclaim.heap.Category;
import dev.appflow.reclaim.heap.Survivors;
import dev.appflow.workbench.heap.HeapAnalysis;
import dev.appflow.workbench.heap.HeapAnalysis.Part;
import dev.appflow.workbench.heap.UseTable.Use;
import dev.appflow.workbench.model.Units;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** The analysis of a heap as text, the conclusion first. */
final class HeapTables {
  private final HeapResult result;
  private final HeapAnalysis analysis;
  private final PrintWriter out;
  private final Part reachable;
  private final Part foreground;

  HeapTables(HeapResult result, PrintWriter out) {
    this.result = result;
    this.out = out;
    analysis = result.analysis();
    reachable = analysis.reachable();
    foreground = analysis.foreground();
  }

  void print() {
    printConclusion();
    TextTable categories = start("Category");
    for (Category category : Category.values()) {
      String name = category.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      categories.add(
          result
              .ifKnown(category)
              .map(part -> row(name, part, foreground))
              .orElse(List.of(name, "unknown")));
    }
    categories.print(out);
    TextTable depths = start("Launch set, by depth");
    analysis
        .launchSets()
        .forEach(set -> depths.add(row(whole(set.depth()), set.part(), foreground)));
    depths.print(out);
    TextTable sizes = start("Size, bytes");
    for (HeapAnalysis.SizeBin bin : analysis.sizes()) {
      String name = bin.maxBytes() == Long.MAX_VALUE ? "larger" : "to " + whole(bin.maxBytes());
      sizes.add(row(name, bin.part(), reachable));
    }
    sizes.print(out);
    out.println();
    printMethod();
  }

  private void printConclusion() {
    HeapAnalysis.Pages pages = analysis.pages(result.pageSizeBytes());
    line(
        out,
        "%s: %s, %,.1f MiB.",
        result.heap().name(),
        count(reachable.objects(), "reachable object", "reachable objects"),
        Units.mib(reachable.bytes()));
    line(
        out,
        "Of %,d pages of %d KiB, %s%,d must stay resident as the objects lie, and %,d once they are grouped.",
        pages.all(),
        result.pageSizeBytes() / Units.KIB,
        result.knowsAllThatIsKept() ? "" : "at least ",
        pages.keptAsDumped(),
        pages.keptGrouped());
    line(
        out,
        "A full collection visits %s; %s.",
        count(reachable.objects(), "object", "objects"),
        analysis
            .backgroundCollection()
            .map(this::describe)
            .orElse("what a background-only one visits is unknown"));
  }

  private String describe(Survivors collection) {
    return collection.scope() == Survivors.Scope.BACKGROUND_ONLY
        ? format(
            "a background-only one %s%,d, of which %,d are foreground objects on dirty cards",
            result.uses().knows(Use.WRITTEN) ? "" : "at least ",
            collection.foregroundVisited() + collection.backgroundVisited(),
            collection.foregroundVisited())
        : "so many cards are dirty that a background-only one falls back to that";
  }

  private void printMethod() {
    line(
        out,
        "Computed from the dump; no launch was measured. Near-root is within %s of a root.",
        count(result.settings().nearRootDepth(), "reference", "references"));
    line(
        out,
        "Sizes follow the layout '%s', by which %.0f%% of objects end where the next starts.",
        result.heap().layout().label(),
        100 * result.heap().exactRatio());
    line(
        out,
        "Left out: %,d objects (%,.1f MiB) to which the dump shows no strong path, and %,d of Zygote and the boot image.",
        analysis.unreachable().objects(),
        Units.mib(analysis.unreachable().bytes()),
        result.heap().sharedObjects());
    List<Use> unknown =
        List.of(Use.YOUNG, Use.WORKING_SET, Use.BACKGROUND).stream()
            .filter(use -> !result.uses().knows(use))
            .toList();
    if (!unknown.isEmpty()) {
      line(out, "A dump holds no ages or accesses. Unknown, unless given with --use: %s.", unknown);
    }
  }

  private TextTable start(String heading) {
    out.println();
    TextTable table = new TextTable(1);
    table.add(List.of(heading, "Objects", "Share", "MiB", "Share"));
    return table;
  }

  private static List<String> row(String name, Part part, Part all) {
    return List.of(
        name,
        whole(part.objects()),
        format("%.1f%%", 100.0 * part.objects() / Math.max(1, all.objects())),
        format("%,.2f", Units.mib(part.bytes())),
        format("%.1f%%", 100.0 * part.bytes() / Math.max(1, all.bytes())));
  }
}
