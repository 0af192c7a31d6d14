package dev.appflow.workbench.cli;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * Lists what the tests saw the product offer, for compatibility/check to compare with its promises.
 */
final class Surface {
  private static final Path DIRECTORY = Path.of("target", "surface");
  private static final Set<String> STARTED = new HashSet<>();

  private Surface() {}

  static synchronized void add(String list, Collection<String> lines) {
    Path file = DIRECTORY.resolve(list + ".txt");
    try {
      if (STARTED.add(list)) {
        Files.createDirectories(DIRECTORY);
        Files.deleteIfExists(file);
      }
      Files.write(file, lines, CREATE, APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
