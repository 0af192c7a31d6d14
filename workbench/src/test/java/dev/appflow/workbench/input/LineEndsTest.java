package dev.appflow.workbench.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineEndsTest {
  @TempDir Path directory;

  /** Long enough for every kind of line end to fall across the edge of a buffer. */
  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r", "\r\r\n"})
  void everyLineComesBackWhateverEndsIt(String end) throws IOException {
    Random random = new Random(7);
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 300_000; i++) {
      lines.add(List.of("", "", "a", "b\tc", "é", "def").get(random.nextInt(6)));
    }

    assertThat(read(String.join(end, lines) + end).equals(lines)).isTrue();
  }

  @Test
  void aDumpsZeroBytesAreDropped() throws IOException {
    assertThat(read("first line of the dump\n\0\0\0se\0cond\r\0\nthird"))
        .containsExactly("first line of the dump", "second", "third");
  }

  @Test
  void aLineWithoutEndIsRefused() throws IOException {
    Path file = directory.resolve("zeros");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(2L * Lines.MAX_CUT_LENGTH);
    }

    assertThatThrownBy(() -> read(file)).hasMessageContaining(":1: the line is over");
  }

  private List<String> read(String text) throws IOException {
    return read(Files.writeString(directory.resolve("file"), text));
  }

  private static List<String> read(Path file) {
    try (Source source = Source.open(file.toString())) {
      Lines lines = Lines.ofDump(source);
      List<String> read = new ArrayList<>();
      for (String line = lines.next(); line != null; line = lines.next()) {
        read.add(line);
      }
      return read;
    }
  }
}
