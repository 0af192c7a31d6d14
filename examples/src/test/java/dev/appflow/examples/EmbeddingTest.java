package dev.appflow.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class EmbeddingTest {
  private static List<String> readme() throws IOException {
    return Files.readAllLines(Path.of("../README.md"));
  }

  @Test
  void theReadmeShowsThisCode() throws IOException {
    List<String> body =
        Files.readAllLines(Path.of("src/main/java/dev/appflow/examples/Embedding.java")).stream()
            .filter(line -> line.startsWith("    "))
            .map(line -> line.substring(4))
            .toList();

    assertThat(body).hasSize(10);
    assertThat(readme()).containsSequence(body);
  }

  @Test
  void itPrintsWhatTheReadmeSays() throws IOException {
    List<String> printed = Printed.by(Embedding::main);

    assertThat(String.join("\n", printed)).contains("efficiency first", "launch will not fit");
    assertThat(readme()).containsSequence(printed);
  }
}
