package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.LaterFormatException;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all: it goes to a draft beside it, which {@link #commit}
 * renames. A pipe or device cannot be replaced, so it is written directly.
 *
 * <p>A failure after opening is an {@link UncheckedIOException} whose message is fit to show.
 */
final class OutputFile implements AutoCloseable {
  private final String label;
  private final Path target;
  private final @Nullable Path draft;
  private final OutputStream bytes;

  private OutputFile(String label, Path target, @Nullable Path draft) throws IOException {
    this.label = label;
    this.target = target;
    this.draft = draft;
    bytes =
        draft == null
            ? Files.newOutputStream(target, WRITE)
            : Files.newOutputStream(draft, CREATE_NEW, WRITE);
  }

  /**
   * Opens the file that a flag names.
   *
   * @param inputs the files that the command reads: "-" for standard input, null for one not given
   * @throws InputException if the file cannot be written, or something would be lost if it were
   */
  static OutputFile open(String flag, String file, @Nullable String... inputs) {
    if (file.isEmpty() || file.equals("-")) {
      throw new InputException(flag + " needs a file's name; standard output is for the result");
    }
    String label = flag + " " + file;
    try {
      Path path = Path.of(file).toAbsolutePath();
      if (Files.isDirectory(path) || file.endsWith("/")) {
        throw new InputException(label + ": is a directory; name a file inside it");
      }
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        return new OutputFile(label, path, null);
      }
      Path target = withoutLinks(path);
      if (Files.exists(target)) {
        checkReplaceable(label, target, inputs);
      }
      Path draft = target.resolveSibling(".appflow-" + UUID.randomUUID() + ".tmp");
      draft.toFile().deleteOnExit(); // For Ctrl-C, which does not reach close().
      return new OutputFile(label, target, draft);
    } catch (NoSuchFileException e) {
      throw new InputException(label + ": no such directory; create it, or check the path", e);
    } catch (IOException | InvalidPathException e) {
      throw new InputException(cannotWrite(label, e) + "; name another file", e);
    }
  }

  /** As {@link #open}, but returns null for a flag that was not given. */
  static @Nullable OutputFile openIfGiven(
      String flag, @Nullable String file, @Nullable String... inputs) {
    return file == null ? null : open(flag, file, inputs);
  }

  /**
   * Reads what {@code -o} is about to replace, unless nothing is there.
   *
   * @throws InputException if it is not of the kind that will be written, and so would be lost
   */
  @CanIgnoreReturnValue
  static <T> Optional<T> present(String file, String kind, Function<String, T> read) {
    File present = new File(file);
    if (!present.isFile() || present.length() == 0) {
      return Optional.empty();
    }
    try {
      return Optional.of(read.apply(file));
    } catch (InputException e) {
      if (LaterFormatException.caused(e)) {
        throw new InputException("-o " + e.getMessage() + ". The file is left as it is", e);
      }
      throw new InputException(
          "-o %s: is not %s, so it is left as it is; name another file, or remove it (%s)"
              .formatted(file, kind, e.getMessage()),
          e);
    }
  }

  /** Refuses two outputs that would replace the same file. Null stands for one not asked for. */
  static void checkDistinct(@Nullable OutputFile... outputs) {
    Map<Path, String> labels = new HashMap<>();
    for (OutputFile output : outputs) {
      if (output != null && output.draft != null) {
        String other = labels.put(output.target, output.label);
        if (other != null) {
          throw new InputException(
              other + " and " + output.label + " are one file; name two files");
        }
      }
    }
  }

  /** Is not buffered: give it large pieces. */
  void write(CharSequence text) {
    write(text.toString().getBytes(UTF_8));
  }

  void write(byte[] piece) {
    try {
      bytes.write(piece);
    } catch (IOException e) {
      throw new UncheckedIOException(cannotWrite(label, e), e);
    }
  }

  void commit() {
    try {
      bytes.close();
      if (draft != null) {
        try (FileChannel written = FileChannel.open(draft, WRITE)) {
          written.force(true);
        }
        if (Files.exists(target)
            && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        Files.move(draft, target, ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(cannotWrite(label, e), e);
    }
  }

  /** Discards the draft, unless it was committed. */
  @Override
  public void close() {
    try (bytes) {
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(cannotWrite(label, e), e);
    }
  }

  /** A rename would replace a link, not the file that it leads to. */
  private static Path withoutLinks(Path path) throws IOException {
    try {
      return path.toRealPath();
    } catch (NoSuchFileException e) {
      return Files.isSymbolicLink(path)
          ? withoutLinks(path.resolveSibling(Files.readSymbolicLink(path)))
          : path.resolveSibling(".").toRealPath().resolve(path.getFileName());
    }
  }

  private static void checkReplaceable(String label, Path target, @Nullable String[] inputs)
      throws IOException {
    for (String input : inputs) {
      if (input != null && isSameFile(target, input.equals("-") ? "/dev/stdin" : input)) {
        throw new InputException(label + ": is the input; name another file");
      }
    }
    if (isSameFile(target, "/dev/stdout")) {
      throw new InputException(label + ": is where standard output goes; name another file");
    }
    if (!Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
  }

  private static boolean isSameFile(Path existing, String other) {
    try {
      return Files.isSameFile(existing, Path.of(other));
    } catch (IOException | InvalidPathException e) {
      return false; // The other is not there to lose.
    }
  }

  private static String cannotWrite(String label, Exception e) {
    String reason = e.getMessage();
    if (e instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
      reason = failure.getReason();
    }
    return label + ": cannot be written (" + reason + ")";
  }
}
