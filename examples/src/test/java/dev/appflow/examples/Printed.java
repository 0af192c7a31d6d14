package dev.appflow.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;

/** Runs an example, and keeps what it prints. */
final class Printed {
  interface Example {
    void run(String[] args) throws IOException;
  }

  private Printed() {}

  static List<String> by(Example example) throws IOException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream original = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      example.run(new String[0]);
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8).lines().toList();
  }
}
