package dev.appflow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a class in a JVM of its own, with a bounded heap. */
final class ChildJvm {
  private ChildJvm() {}

  /** Returns the time from start to exit. */
  @CanIgnoreReturnValue
  static double seconds(String heap, Class<?> main, String... args)
      throws IOException, InterruptedException {
    return seconds(List.of(), heap, main, args);
  }

  /** As above, through a program such as taskset. */
  static double seconds(List<String> wrapper, String heap, Class<?> main, String... args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(wrapper);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The collector is the one that ./appflow chooses.
    command.addAll(List.of("-Xmx" + heap, "-XX:+UseParallelGC"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    long startNs = System.nanoTime();
    Process child =
        new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    String messages = new String(child.getErrorStream().readAllBytes(), UTF_8);
    int status = child.waitFor();
    if (status != 0) {
      throw new IllegalStateException(
          String.join(" ", args) + " exited with " + status + ":\n" + messages);
    }
    return (System.nanoTime() - startNs) / 1e9;
  }
}
