package dev.appflow.workbench.fuzz;

import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** What the fuzz targets share. {@code docs/fuzzing.md} says how to write one. */
public final class Fuzzing {
  private static final Path FILE = newFile();

  private Fuzzing() {}

  /** Gives a reader the name of a file with these bytes. It may refuse them, but only clearly. */
  public static void read(byte[] data, Consumer<String> reader) {
    String file = file(data).toString();
    try {
      reader.accept(file);
    } catch (InputException e) {
      if (!e.getMessage().contains(file)) {
        throw new AssertionError("the refusal does not name the file", e);
      }
    }
  }

  /** Returns a file that holds these bytes until the next call. */
  public static Path file(byte[] data) {
    try {
      // Truncating a file makes ext4 write it out, which would take longer than most readers.
      Files.deleteIfExists(FILE);
      return Files.write(FILE, data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path newFile() {
    try {
      Path directory = Files.createTempDirectory("fuzz");
      Path file = directory.resolve("input");
      directory.toFile().deleteOnExit();
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
