package dev.appflow.workbench.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Gives every fuzz target its seeds and past findings, without Jazzer. */
class FuzzCasesTest {
  private static final Path SOURCES = Path.of("src/test/java");
  private static final Path CASES = Path.of("src/test/resources/fuzz");

  @Test
  void everyTargetHasCasesAndEveryCaseATarget() throws IOException {
    assertThat(list(CASES).stream().filter(Files::isDirectory))
        .isNotEmpty()
        .map(directory -> directory.getFileName().toString())
        .containsExactlyInAnyOrderElementsOf(targets().keySet());
  }

  @TestFactory
  List<DynamicTest> everyCasePasses() throws IOException, ReflectiveOperationException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Map.Entry<String, String> target : targets().entrySet()) {
      Method method =
          Class.forName(target.getValue()).getMethod("fuzzerTestOneInput", byte[].class);
      for (Path file : list(CASES.resolve(target.getKey()))) {
        byte[] data = Files.readAllBytes(file);
        tests.add(
            dynamicTest(
                CASES.relativize(file).toString(),
                () ->
                    assertThatCode(() -> method.invoke(null, (Object) data))
                        .as("%s", file)
                        .doesNotThrowAnyException()));
      }
    }
    return tests;
  }

  /** The targets' full class names, by their simple ones. */
  private static Map<String, String> targets() throws IOException {
    Map<String, String> targets = new TreeMap<>();
    try (Stream<Path> files = Files.walk(SOURCES)) {
      files
          .map(file -> SOURCES.relativize(file).toString())
          .filter(file -> file.endsWith("Fuzzer.java"))
          .map(file -> file.replaceFirst("\\.java$", "").replaceAll("[/\\\\]", "."))
          .forEach(name -> targets.put(name.substring(name.lastIndexOf('.') + 1), name));
    }
    return targets;
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }
}
