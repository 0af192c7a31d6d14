package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.GoldenFilesTest.golden;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.appflow.engine.EventLogFormat;
import dev.appflow.proto.EventLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives the commands inputs that are far too large, in a heap of 256 MB. docs/limits.md has the
 * limits.
 */
class LimitsTest {
  private record Case(String command, String head, IntFunction<String> rows, String refusal) {}

  private static final String LOG_LINE = "03-25 14:30:00.100   900   900 I ";
  private static final String TRACE_LINE = "a.maps-812 (  812) [001] d..2 5.000030: ";
  private static final String FAULTS = "src/test/resources/fuzz/TraceFuzzer/faults-alone.csv";
  private static final String CLASSES = "src/test/resources/fuzz/ClassListFuzzer/plain.txt";
  private static final String PROFILE = golden("game.profile");
  private static final String LONG_NAME = "n".repeat(60_000);

  /** A packet of ftrace events, with one page that entered the cache. */
  private static final String PERFETTO_PACKET = "\n\13\n\11\22\7\20\1\212\6\2\20\1";

  private static final String LOG_START =
      EventLog.newBuilder()
          .setSignature(EventLogFormat.SIGNATURE)
          .build()
          .toByteString()
          .toString(ISO_8859_1);

  private static final List<Case> CASES =
      List.of(
          new Case(
              "evict -", "time,app\n", i -> second(i) + ",a" + i % 9 + "\n", "2,000,000 launches"),
          new Case("replay -", "time,app\n", i -> second(i) + ",a" + i + "\n", "50,000 apps"),
          new Case("evict -", "user,time,app\n", i -> i + ",1700000000,a\n", "50,000 users"),
          new Case(
              "evict -",
              "user,time,app\n",
              i -> LONG_NAME + i + ",1700000000,a\n",
              "four fifths of the heap"),
          new Case("evict -", "time,app\n", i -> LONG_NAME, "over 65536 characters"),
          new Case(
              "timeline -",
              "",
              i -> LOG_LINE + "am_proc_bound: [0," + (1 + i % 30_000) + ",a.maps]\n",
              "3,000,000 activity"),
          new Case(
              "inspect -",
              "user=0\n  Last 24 hour events\n",
              i ->
                  "    time=" + second(i) + "000 type=ACTIVITY_RESUMED package=a.maps class=a.M \n",
              "500,000 resume events"),
          new Case(
              "record -o OUT --from -",
              "file_name,offset\n",
              i -> "/a," + i + "\n",
              "500,000 reads"),
          new Case(
              "record -o OUT --from -",
              "# tracer: nop\n",
              i -> TRACE_LINE + "mm_filemap_add_to_page_cache: dev 253:2 ino e pfn=0x1 ofs=0\n",
              "500,000 reads"),
          new Case("record -o OUT --from -", "", i -> PERFETTO_PACKET, "500,000 reads"),
          new Case(
              "record -o OUT --from -", PERFETTO_PACKET + "\n\377\377\377\177", i -> "x", "16 MiB"),
          new Case(
              "record -o OUT --from " + FAULTS + " --sizes -",
              "file_name,size\n",
              i -> "/system/lib64/lib" + i + ".so,1\n",
              "500,000 files"),
          new Case("classes app=-", "", i -> "android.os.Class" + i + "\n", "200,000 classes"),
          new Case(
              "classes " + CLASSES + " --existing -",
              "",
              i -> "android.os.Class" + i + "\n",
              "200,000 classes"),
          new Case(
              "classes " + CLASSES + " --costs -",
              "class,bytes\n",
              i -> "android.os.Class" + i + ",1\n",
              "200,000 classes"),
          new Case(
              "solve - --budget 1",
              "group,option,weight,cost\n",
              i -> "g" + i + ",o,1,1\n",
              "100,000 options"),
          new Case("plan -", "", i -> "ranges { offset_bytes: 4096 }\n", "67108864 characters"),
          new Case(
              "plan -",
              "",
              i -> i < 1_500_000 ? "ranges { file_index: 0 length_bytes: 1 }\n" : "",
              "400,001 messages"),
          new Case("launch - true", "x\1", i -> i < 1_000_001 ? "\n\0" : "", "1,000,000 messages"),
          new Case("explain -", LOG_START, i -> i < 2_000_001 ? "\"\0" : "", "2,000,000 messages"),
          new Case("launch - true", "x\1", i -> "\n\0".repeat(1000), "64 MiB"),
          new Case("explain -", LOG_START, i -> "\32\0".repeat(1000), "64 MiB"),
          new Case("plan " + PROFILE + " --config -", "", i -> "# a\n", "1048576 characters"),
          new Case("plan " + PROFILE + " --constraints -", "", i -> "# a\n", "1048576 characters"),
          new Case("replay --apps -", "", i -> "# a\n", "1048576 characters"));

  @Test
  void eachIsRefusedByItsLimitAndNothingIsWritten(@TempDir Path directory)
      throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseParallelGC",
                "-cp",
                System.getProperty("java.class.path"),
                LimitsTest.class.getName(),
                directory.resolve("out").toString())
            .redirectErrorStream(true)
            .start();
    List<String> results =
        new String(child.getInputStream().readAllBytes(), UTF_8).lines().toList();

    assertThat(child.waitFor()).as("%s", results).isZero();
    assertThat(results).hasSameSizeAs(CASES);
    for (int i = 0; i < CASES.size(); i++) {
      assertThat(results.get(i))
          .as(CASES.get(i).command())
          .startsWith("2 appflow: standard input")
          .contains(CASES.get(i).refusal());
    }
    assertThat(directory).isEmptyDirectory();
  }

  /** Prints each case's exit status and message, and the seconds that it took. */
  public static void main(String[] args) {
    for (Case each : CASES) {
      System.setIn(new EndlessInput(each.head(), each.rows()));
      long startNs = System.nanoTime();
      Run run =
          Run.appflow(
              Splitter.on(' ')
                  .splitToStream(each.command())
                  .map(word -> word.equals("OUT") ? args[0] : word)
                  .toArray(String[]::new));
      System.out.printf(
          "%d %s (%.1f s)%n",
          run.status(), run.err().strip().replace('\n', ' '), (System.nanoTime() - startNs) / 1e9);
    }
  }

  private static long second(int row) {
    return 1_700_000_000L + row;
  }
}
