package dev.appflow.benchmarks;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.appflow.workbench.cli.Main;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** Times {@code heap}, in a heap of 1 GB, on a JVM's dumps of up to five million objects. */
public final class HeapSpeed {
  private static final int ROUNDS = 3;

  /** Fills a map whose values refer to one another at random, and dumps itself. */
  public static final class Program {
    /** A map's node, a string, its bytes and an array. */
    private static final int OBJECTS_PER_ENTRY = 4;

    private Program() {}

    public static void main(String[] args) throws IOException {
      Object[][] values = new Object[Integer.parseInt(args[1]) / OBJECTS_PER_ENTRY][3];
      Map<String, Object[]> map = new HashMap<>();
      SplittableRandom random = new SplittableRandom(1);
      for (Object[] value : values) {
        for (int i = 0; i < value.length; i++) {
          value[i] = values[random.nextInt(values.length)];
        }
        map.put("key " + map.size(), value);
      }
      try {
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).dumpHeap(args[0], true);
      } finally {
        Reference.reachabilityFence(map);
      }
    }
  }

  private HeapSpeed() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    System.out.println("measured: the best of " + ROUNDS + " runs, each in a heap of 1 GB");
    Path dump = Files.createTempDirectory("heap").resolve("program.hprof");
    try {
      double firstPerObject = 0;
      for (int objects : new int[] {1_250_000, 2_500_000, 5_000_000}) {
        Files.deleteIfExists(dump);
        ChildJvm.seconds("1g", Program.class, dump.toString(), String.valueOf(objects));
        double seconds = Double.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
          seconds = Math.min(seconds, ChildJvm.seconds("1g", Main.class, "heap", dump.toString()));
        }
        firstPerObject = firstPerObject == 0 ? seconds / objects : firstPerObject;
        System.out.printf(
            Locale.ROOT,
            "%,d objects, %,d MB: %.1f s; for each object, %.2f times the first%n",
            objects,
            Files.size(dump) / 1_000_000,
            seconds,
            seconds / objects / firstPerObject);
      }
    } finally {
      Files.deleteIfExists(dump);
      Files.delete(dump.resolveSibling(""));
    }
  }
}
