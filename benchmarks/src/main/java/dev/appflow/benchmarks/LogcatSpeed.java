package dev.appflow.benchmarks;

import dev.appflow.workbench.cli.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * Times {@code inspect} and {@code timeline} on generated logs of 500 MB, beside a program that
 * only reads the lines. Each runs in a JVM of its own with a heap of 256 MB, from start to exit.
 */
public final class LogcatSpeed {
  private static final long BYTES = 500_000_000;
  private static final int ROUNDS = 3;

  /** The yardstick. */
  public static final class ReadLines {
    private ReadLines() {}

    public static void main(String[] args) throws IOException {
      long characters = 0;
      try (BufferedReader in = Files.newBufferedReader(Path.of(args[0]))) {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          characters += line.length();
        }
      }
      System.out.println(characters);
    }
  }

  private LogcatSpeed() {}

  /** Takes logs to time instead of the generated ones. */
  public static void main(String[] args) throws IOException, InterruptedException {
    System.out.println("measured: the best of " + ROUNDS + " runs, each in a heap of 256 MB");
    for (String file : args) {
      compare(file, file);
    }
    if (args.length > 0) {
      return;
    }
    Path file = Files.createTempFile("logcat", ".txt");
    try {
      for (int chatter : new int[] {19, 1}) {
        GeneratedLogcat.write(file, BYTES, chatter);
        compare("1 line in " + (chatter + 1) + " is an event", file.toString());
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void compare(String label, String file) throws IOException, InterruptedException {
    double lines = Double.MAX_VALUE;
    double inspect = Double.MAX_VALUE;
    double timeline = Double.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      lines = Math.min(lines, ChildJvm.seconds("256m", ReadLines.class, file));
      inspect = Math.min(inspect, ChildJvm.seconds("256m", Main.class, "inspect", file));
      timeline = Math.min(timeline, ChildJvm.seconds("256m", Main.class, "timeline", file));
    }
    System.out.printf(
        Locale.ROOT,
        "%s: lines %.2f s, inspect %.2f s (%.1f times), timeline %.2f s (%.1f times)%n",
        label,
        lines,
        inspect,
        inspect / lines,
        timeline,
        timeline / lines);
  }
}
