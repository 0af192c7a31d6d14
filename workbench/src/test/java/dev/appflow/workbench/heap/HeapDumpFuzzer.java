package dev.appflow.workbench.heap;

import static com.google.common.base.Verify.verify;

import dev.appflow.reclaim.heap.HeapSettings;
import dev.appflow.workbench.fuzz.Fuzzing;
import java.util.List;

/** An hprof file, then any table of its objects' use, through to the analysis. */
public final class HeapDumpFuzzer {
  private HeapDumpFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.readParts(data, 2, HeapDumpFuzzer::analyse);
  }

  private static void analyse(List<String> files) {
    DumpedHeap heap = DumpedHeap.read(files.get(0));
    UseTable uses = files.size() == 1 ? UseTable.none() : UseTable.read(files.get(1), null, heap);
    HeapAnalysis analysis = new HeapAnalysis(heap, uses, HeapSettings.DEFAULT);
    verify(analysis.reachable().objects() + analysis.unreachable().objects() == heap.objectLimit());
    HeapAnalysis.Pages pages = analysis.pages(4096);
    verify(pages.keptAsDumped() >= 0 && pages.keptAsDumped() <= pages.all(), "%s", pages);
    analysis.launchSets();
    analysis.backgroundCollection();
  }
}
