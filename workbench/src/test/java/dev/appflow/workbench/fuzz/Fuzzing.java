package dev.appflow.workbench.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import dev.appflow.workbench.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** What the fuzz targets share. {@code docs/fuzzing.md} says how to write one. */
public final class Fuzzing {
  /** Separates the files in an input for a reader of several. */
  private static final String DIVIDER = "\n%%%%\n";

  private static final Path DIRECTORY = newDirectory();

  private Fuzzing() {}

  /** Gives a reader the name of a file with these bytes. It may refuse them, but only clearly. */
  public static void read(byte[] data, Consumer<String> reader) {
    String file = file(data).toString();
    allowRefusal(() -> reader.accept(file));
  }

  /** As above, with up to {@code most} files: the parts between lines of {@code %%%%}. */
  public static void readParts(byte[] data, int most, Consumer<List<String>> reader) {
    List<String> files = new ArrayList<>();
    for (byte[] part : parts(data, most)) {
      files.add(write("part" + files.size(), part).toString());
    }
    allowRefusal(() -> reader.accept(files));
  }

  /** Runs what reads the files above, or works on their content. A refusal must name one. */
  public static void allowRefusal(Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      if (!e.getMessage().contains(DIRECTORY.toString())) {
        throw new AssertionError("the refusal does not name the file", e);
      }
    }
  }

  /** Reads what the product has written, which it may not refuse. */
  public static <T> T readBack(byte[] data, Function<String, T> reader) {
    try {
      return reader.apply(write("output", data).toString());
    } catch (InputException e) {
      throw new AssertionError("the product refuses its own output", e);
    }
  }

  /**
   * Returns a directory with a file of each name, from the parts of the data. The rest are empty.
   */
  public static Path directory(byte[] data, List<String> names) {
    List<byte[]> parts = parts(data, names.size());
    for (int i = 0; i < names.size(); i++) {
      write(names.get(i), i < parts.size() ? parts.get(i) : new byte[0]);
    }
    return DIRECTORY;
  }

  private static List<byte[]> parts(byte[] data, int most) {
    return Splitter.on(DIVIDER)
        .limit(most)
        .splitToStream(new String(data, ISO_8859_1))
        .map(part -> part.getBytes(ISO_8859_1))
        .toList();
  }

  /** Returns a file that holds these bytes until the next call. */
  public static Path file(byte[] data) {
    return write("input", data);
  }

  private static Path write(String name, byte[] data) {
    Path file = DIRECTORY.resolve(name);
    file.toFile().deleteOnExit();
    try {
      // Truncating a file makes ext4 write it out, which would take longer than most readers.
      Files.deleteIfExists(file);
      Files.createDirectories(file.getParent());
      return Files.write(file, data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path newDirectory() {
    try {
      Path directory = Files.createTempDirectory("fuzz");
      directory.toFile().deleteOnExit();
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
