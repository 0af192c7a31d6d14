package dev.appflow.workbench.dump;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Captures for tests. */
public final class Samples {
  private static final Path SHARED = Path.of("..", "..", "shared", "captures");

  private Samples() {}

  /** Returns a real capture or a folder of them, and skips the test where they are absent. */
  public static Path real(String name) {
    assumeTrue(Files.isDirectory(SHARED), "the real captures are not here");
    return SHARED.resolve(name);
  }

  public static Captures readReal(String name) {
    return Captures.read(List.of(real(name).toString()));
  }

  /** Writes a new file, and returns its name. */
  public static String write(Path directory, String text) {
    try {
      return Files.writeString(Files.createTempFile(directory, "capture", ".txt"), text).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Captures read(Path directory, String text) {
    return Captures.read(List.of(write(directory, text)));
  }
}
