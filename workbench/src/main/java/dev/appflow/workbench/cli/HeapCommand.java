package dev.appflow.workbench.cli;

import dev.appflow.reclaim.heap.HeapSettings;
import dev.appflow.workbench.heap.DumpedHeap;
import dev.appflow.workbench.heap.UseTable;
import dev.appflow.workbench.input.InputException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "heap",
    description = "Shows how much of a Java heap must stay in RAM for a fast hot launch.",
    footer = {
      "",
      "Example:",
      "  adb shell am dumpheap com.example.maps /data/local/tmp/maps.hprof",
      "  adb pull /data/local/tmp/maps.hprof",
      "  ./appflow heap maps.hprof",
      "  ./appflow heap maps.hprof --app com.example.maps -o apps.textproto"
    })
final class HeapCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  private CommandSpec command;

  @Parameters(paramLabel = "DUMP.hprof", description = "From Android or a JVM; plain or packed.")
  private String dump = "";

  @Option(
      names = "--use",
      paramLabel = "FILE",
      description =
          "Ages and accesses, which a dump lacks: a table of an object (a class, or an address) and"
              + " its use (young, working_set, background or written).")
  private @Nullable String useFile;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description =
          "The most references from a root to a near-root object. Default: ${DEFAULT-VALUE}.")
  private int depth = HeapSettings.DEFAULT.nearRootDepth();

  @Option(
      names = "--page-size",
      paramLabel = "4096|16384",
      description = "In bytes. Default: ${DEFAULT-VALUE}.")
  private int pageSizeBytes = 4096;

  @Option(names = "--app", paramLabel = "NAME", description = "For -o: its name in your history.")
  private @Nullable String app;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Also write the app's entry for replay --apps.")
  private @Nullable String outputFile;

  @Mixin private EncodingOption encoding = new EncodingOption();
  @Mixin private FormatOption format = new FormatOption();

  @Override
  public void run() {
    if (depth < 0) {
      throw new InputException("--depth is " + depth + "; give 0 or more");
    }
    if (pageSizeBytes != 4096 && pageSizeBytes != 16_384) {
      throw new InputException("--page-size is " + pageSizeBytes + "; give 4096 or 16384");
    }
    if (app == null && outputFile == null) {
      print(analyse());
    } else if (app == null || app.isBlank() || outputFile == null) {
      throw new InputException("give both --app NAME and -o FILE to write an app's entry");
    } else {
      printAndWrite(app, outputFile);
    }
  }

  private void printAndWrite(String name, String file) {
    try (OutputFile output = OutputFile.open("-o", file, dump, useFile)) {
      HeapEntry.checkReplaceable(file, name);
      HeapEntry entry = new HeapEntry(name, analyse());
      output.write(entry.text());
      output.commit();
      print(entry.result());
      entry.sayWritten(
          format.isJson() ? command.commandLine().getErr() : command.commandLine().getOut(), file);
    }
  }

  private HeapResult analyse() {
    DumpedHeap heap = DumpedHeap.read(dump);
    UseTable uses =
        useFile == null ? UseTable.none() : UseTable.read(useFile, encoding.charset(), heap);
    uses.notes().forEach(note -> Terminal.note(command.commandLine().getErr(), note));
    return HeapResult.of(heap, uses, HeapSettings.DEFAULT.withNearRootDepth(depth), pageSizeBytes);
  }

  private void print(HeapResult result) {
    PrintWriter out = command.commandLine().getOut();
    if (format.isJson()) {
      Terminal.printJson(out, HeapJson.of(result));
    } else {
      new HeapTables(result, out).print();
    }
  }
}
