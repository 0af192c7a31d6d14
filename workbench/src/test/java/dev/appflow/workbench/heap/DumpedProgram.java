package dev.appflow.workbench.heap;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import javax.management.JMException;
import javax.management.ObjectName;

/** Runs the JDK's javap, builds a few known structures, and dumps its own heap. */
public final class DumpedProgram {
  static final int LINKS = 5000;

  record Link(Object next, long stamp, byte flag) {}

  record Soft(int value) {}

  record Weak(int value) {}

  static Object chain;
  static List<Reference<Object>> references;

  private DumpedProgram() {}

  /** Writes the dump, and beside it the JVM's own count of bytes by class. */
  static Path dump(Path directory, String... jvmFlags) throws IOException, InterruptedException {
    Path dump = Files.createTempDirectory(directory, "jvm").resolve("program.hprof");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of(jvmFlags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(DumpedProgram.class.getName(), dump.toString()));
    Path log = dump.resolveSibling("log");
    Process jvm =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    assertThat(jvm.waitFor()).as(() -> log.toString()).isZero();
    return dump;
  }

  public static void main(String[] args) throws IOException, JMException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    ToolProvider.findFirst("javap").orElseThrow().run(nowhere, nowhere, "java.util.HashMap");
    build();
    Object histogram =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {new String[0]},
                new String[] {String[].class.getName()});
    Files.writeString(Path.of(args[0]).resolveSibling("histogram"), histogram.toString());
    // After the last collection, so that the dump still has it.
    weaken();
    ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(args[0], false);
  }

  private static void build() {
    for (int i = 0; i < LINKS; i++) {
      chain = new Link(chain, i, (byte) 1);
    }
  }

  private static void weaken() {
    references = List.of(new SoftReference<>(new Soft(1)), new WeakReference<>(new Weak(1)));
  }
}
