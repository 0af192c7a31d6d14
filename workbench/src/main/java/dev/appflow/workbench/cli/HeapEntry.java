package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Terminal.line;

import com.google.protobuf.TextFormat;
import dev.appflow.workbench.heap.HeapAnalysis;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.TextProtos;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.proto.JavaHeapSizes;
import dev.appflow.workbench.proto.KnownApp;
import java.io.PrintWriter;
import java.util.List;

/** What {@code heap} found, as one app's entry in a file for {@code --apps}. */
record HeapEntry(String app, HeapResult result) {
  private static final String LOWER_BOUND =
      "The resident sizes are a lower bound: young and working-set objects need --use.";

  /** Refuses a file that holds more than an earlier entry of this kind, which would be lost. */
  static void checkReplaceable(String file, String app) {
    OutputFile.present(
        file,
        "an earlier heap entry of " + app,
        name -> {
          AppCatalog present = TextProtos.read(name, AppCatalog.newBuilder()).build();
          boolean onlyThis =
              present.getAppsList().stream()
                  .allMatch(e -> Catalog.hasOnlyHeap(e) && e.getNamesList().equals(List.of(app)));
          if (!onlyThis
              || present.getAppsCount() == 0
              || present.hasBehaviour()
              || present.getClassesCount() > 0) {
            throw new InputException("it holds something else; such files can be joined with cat");
          }
          return present;
        });
  }

  String text() {
    HeapAnalysis.Pages pages = result.analysis().pages(result.pageSizeBytes());
    JavaHeapSizes.Builder heap =
        JavaHeapSizes.newBuilder()
            .setSizeMib(mib(pages.all()))
            .setResidentMib(mib(pages.keptAsDumped()))
            // Each kind of region begins a page, so a tiny heap can grow by being grouped.
            .setGroupedResidentMib(mib(Math.min(pages.all(), pages.keptGrouped())))
            .setResidentIsLowerBound(!result.knowsAllThatIsKept());
    AppCatalog entry =
        AppCatalog.newBuilder()
            .addApps(KnownApp.newBuilder().addNames(app).setJavaHeap(heap))
            .build();
    return Words.format(
            "# Computed from a heap dump, in pages of %d KiB, with near-root depth %d.\n",
            result.pageSizeBytes() / Units.KIB, result.settings().nearRootDepth())
        + (result.knowsAllThatIsKept() ? "" : "# " + LOWER_BOUND + "\n")
        + TextFormat.printer().escapingNonAscii(false).printToString(entry);
  }

  void sayWritten(PrintWriter out, String file) {
    line(out, "Wrote the entry of %s to %s, for replay --apps.", app, file);
    if (!result.knowsAllThatIsKept()) {
      out.println(LOWER_BOUND);
    }
  }

  private double mib(long pages) {
    return Units.mib(pages * result.pageSizeBytes());
  }
}
