package dev.appflow.workbench.cli;

import dev.appflow.reclaim.heap.Category;
import dev.appflow.reclaim.heap.HeapSettings;
import dev.appflow.workbench.heap.DumpedHeap;
import dev.appflow.workbench.heap.HeapAnalysis;
import dev.appflow.workbench.heap.HeapAnalysis.Part;
import dev.appflow.workbench.heap.UseTable;
import dev.appflow.workbench.heap.UseTable.Use;
import java.util.Optional;

/** What {@code heap} found, for its tables and JSON. */
record HeapResult(
    DumpedHeap heap,
    UseTable uses,
    HeapSettings settings,
    int pageSizeBytes,
    HeapAnalysis analysis) {
  static HeapResult of(DumpedHeap heap, UseTable uses, HeapSettings settings, int pageSizeBytes) {
    return new HeapResult(
        heap, uses, settings, pageSizeBytes, new HeapAnalysis(heap, uses, settings));
  }

  /** Returns a category's objects, unless telling them takes what was not given. */
  Optional<Part> ifKnown(Category category) {
    boolean known =
        switch (category) {
          case YOUNG -> uses.knows(Use.YOUNG);
          case WORKING_SET -> uses.knows(Use.WORKING_SET);
          case NEAR_ROOT, COLD -> true;
        };
    return known ? Optional.of(analysis.of(category)) : Optional.empty();
  }

  /** If not, what must stay resident is more than was found. */
  boolean knowsAllThatIsKept() {
    return uses.knows(Use.YOUNG) && uses.knows(Use.WORKING_SET);
  }
}
