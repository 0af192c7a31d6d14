package dev.appflow.workbench.heap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.reclaim.heap.Classification;
import dev.appflow.reclaim.heap.HeapSettings;
import dev.appflow.reclaim.heap.ObjectUse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JvmDumpTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "-XX:+UseG1GC, -XX:+UseCompressedOops, COMPRESSED",
    "-XX:+UseSerialGC, -XX:-UseCompressedOops, WIDE"
  })
  void aRealProgramsDumpAgreesWithItsJvm(String collector, String references, ObjectLayout layout)
      throws Exception {
    Path dump = DumpedProgram.dump(directory, collector, references);

    DumpedHeap heap = DumpedHeap.read(dump.toString());
    Classification classes = Classification.of(heap, ObjectUse.UNKNOWN, HeapSettings.DEFAULT);

    assertThat(heap.layout()).isEqualTo(layout);
    assertThat(heap.exactRatio()).isGreaterThan(0.85);
    Matcher counted =
        Pattern.compile(" (\\d+) +\\S+Program\\$Link")
            .matcher(Files.readString(dump.resolveSibling("histogram")));
    assertThat(counted.find()).isTrue();
    assertThat(ofClass(heap, "Program$Link").mapToLong(heap::sizeBytes).sum())
        .isEqualTo(Long.parseLong(counted.group(1)));
    IntSummaryStatistics depths =
        ofClass(heap, "Program$Link").map(classes::depth).summaryStatistics();
    assertThat(depths.getMax() - depths.getMin()).isEqualTo(DumpedProgram.LINKS - 1);
    assertThat(ofClass(heap, "Program$Soft").mapToObj(classes::isReachable)).containsExactly(true);
    assertThat(ofClass(heap, "Program$Weak").mapToObj(classes::isReachable)).containsExactly(false);
    assertThat(ofClass(heap, "java.lang.String[]")).isNotEmpty();

    HeapAnalysis analysis = new HeapAnalysis(heap, UseTable.none(), HeapSettings.DEFAULT);
    HeapAnalysis.Pages pages = analysis.pages(4096);
    assertThat(pages.keptGrouped()).isPositive().isLessThan(pages.keptAsDumped());
    assertThat(pages.keptAsDumped()).isLessThan(pages.all());
  }

  private static IntStream ofClass(DumpedHeap heap, String ending) {
    return IntStream.range(0, heap.objectLimit()).filter(o -> heap.className(o).endsWith(ending));
  }
}
