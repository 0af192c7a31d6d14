package dev.appflow.workbench.input;

import static dev.appflow.workbench.input.InputException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** The bytes of a file, streamed out of whatever gzip, bzip2, tar or zip it came in. */
public final class Source implements AutoCloseable {
  private static final int MAX_LAYERS = 4;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SIGNATURE_BYTES = 512;

  private static final Pattern BZIP2 = Pattern.compile("BZh[1-9]1AY&SY");
  // What atrace -z prints before its zlib stream.
  private static final Pattern ATRACE_PREAMBLE =
      Pattern.compile("(capturing trace[^\n]*\n)?TRACE:\n(?=x[\\x01\\x5e\\x9c\\xda])");
  private static final Pattern PACKAGING =
      Pattern.compile("(?i)(.*/)?(\\.[^/]*|(readme|licen[cs]e)(\\.\\w+)?|thumbs\\.db)");

  private static final int MAX_SKIPPED_NAMES = 5;

  /** An archive that has been entered, under this many layers of packing. */
  private record Entered(Archive archive, int layers) {}

  private final String name;
  private final InputStream file;
  private final SizeLimit limit;
  private final Predicate<String> wanted;
  private final Deque<Entered> archives = new ArrayDeque<>();
  private final List<String> firstSkippedFiles = new ArrayList<>();
  private InputStream bytes;
  private String fileName;
  private long skippedFiles;
  private boolean soleFile;

  private Source(String name, InputStream file, Predicate<String> wanted, SizeLimit.Bounds bounds) {
    this.name = name;
    this.file = file;
    this.wanted = wanted;
    limit = new SizeLimit(name, file, bounds);
    bytes = limit.file();
    fileName = name;
  }

  /** Opens a file, or standard input for "-". If it is an archive, it must hold one table. */
  public static Source open(String fileOrDash) {
    Source source = openAll(fileOrDash, unused -> true);
    try {
      return source.asSoleFile();
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  /**
   * As {@link #open}, but an archive may hold many files, which {@link #nextFile} steps through.
   *
   * @param wanted whether to stop at a file, by its name in the archive
   */
  public static Source openAll(String fileOrDash, Predicate<String> wanted) {
    return openAll(fileOrDash, wanted, SizeLimit.Bounds.USUAL);
  }

  static Source openAll(String fileOrDash, Predicate<String> wanted, SizeLimit.Bounds bounds) {
    boolean piped = fileOrDash.equals("-");
    Source source =
        piped
            ? new Source("standard input", System.in, wanted, bounds)
            : new Source(fileOrDash, openFile(fileOrDash), wanted, bounds);
    try {
      if (!piped) {
        source.limit.checkAhead(new File(fileOrDash));
      }
      if (!source.unwrap(0) && !source.advance()) {
        throw new InputException(
            source.name + ": the archive holds no table or capture, or is cut short");
      }
      return source;
    } catch (IOException e) {
      source.close();
      throw source.unreadable(e);
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  /** From now on, a further file in the archive is an error, raised when this one ends. */
  @CanIgnoreReturnValue
  public Source asSoleFile() {
    soleFile = true;
    otherKind()
        .ifPresent(
            kind -> {
              throw new InputException(name + ": is " + kind.name() + "; " + kind.remedy());
            });
    return this;
  }

  /** Moves to the archive's next file; returns false if there is none, or no archive. */
  public boolean nextFile() {
    try {
      return advance();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Returns what the current file is, if that is known to be nothing that can be read here. */
  public Optional<OtherKind> otherKind() {
    return OtherKind.of(peek(), fileName.equals(name) ? "" : fileName);
  }

  /** The current file's name in its archive, or else {@link #name}. */
  public String fileName() {
    return fileName;
  }

  /** How many of the archive's files have been passed over. */
  public long skippedFiles() {
    return skippedFiles;
  }

  public List<String> firstSkippedFiles() {
    return List.copyOf(firstSkippedFiles);
  }

  /** Returns a copy of what {@link #peek} sees, to try a reader on. */
  public Source head() {
    InputStream copy = new ByteArrayInputStream(peek().getBytes(ISO_8859_1));
    Source head = new Source(name, copy, wanted, SizeLimit.Bounds.USUAL);
    head.bytes = copy;
    head.fileName = fileName;
    return head;
  }

  private static InputStream openFile(String file) {
    try {
      Path path = Path.of(file);
      if (Files.isDirectory(path)) {
        throw new InputException(file + ": is a directory; name a file inside it");
      }
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      // Not Files.newInputStream, whose available() fails on a pipe such as <(adb shell ...).
      return new FileInputStream(file);
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file; check the path", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": permission denied; make it readable", e);
    } catch (IOException | InvalidPathException e) {
      throw new InputException(file + ": cannot be opened (" + e.getMessage() + ")", e);
    }
  }

  /** The name of the file in messages. */
  public String name() {
    return name;
  }

  /** Returns up to the next 64 KiB, a character for each byte, and leaves them to be read. */
  public String peek() {
    try {
      return new String(peek(bytes, BUFFER_BYTES), ISO_8859_1);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static byte[] peek(InputStream buffered, int length) throws IOException {
    buffered.mark(length);
    byte[] head = buffered.readNBytes(length);
    buffered.reset();
    return head;
  }

  /** Returns the bytes as a stream, which fails only with {@link InputException}. */
  public InputStream stream() {
    return new InputStream() {
      @Override
      public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] buffer, int offset, int length) {
        int count = Source.this.read(buffer, offset, length);
        return count == 0 && length > 0 ? -1 : count;
      }
    };
  }

  /** Fills as much of the range as the table can. Returns less than asked only at its end. */
  int read(byte[] buffer, int offset, int length) {
    try {
      int count = bytes.readNBytes(buffer, offset, length);
      String table = fileName;
      if (count < length && soleFile && advance()) {
        throw new InputException(
            "%s: the archive holds both %s and %s; unpack it and name one"
                .formatted(name, quote(table), quote(fileName)));
      }
      return count;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /**
   * Takes off layers of compression. Returns false on entering an archive, before its first file.
   */
  private boolean unwrap(int layersSoFar) throws IOException {
    for (int layers = layersSoFar; layers <= MAX_LAYERS; layers++) {
      InputStream outer = new BufferedInputStream(bytes, BUFFER_BYTES);
      bytes = outer;
      byte[] head = peek(outer, SIGNATURE_BYTES);
      String signature = new String(head, ISO_8859_1);
      Matcher atrace = ATRACE_PREAMBLE.matcher(signature);
      if (TarArchiveInputStream.matches(head, head.length)) {
        archives.push(new Entered(Archive.ofTar(outer), layers + 1));
        return false;
      } else if (signature.startsWith("PK\3\4") || signature.startsWith("PK\5\6")) {
        archives.push(new Entered(Archive.ofZip(outer, limit), layers + 1));
        return false;
      } else if (GzipCompressorInputStream.matches(head, head.length)) {
        bytes =
            limit.unpacked(
                GzipCompressorInputStream.builder()
                    .setInputStream(outer)
                    .setDecompressConcatenated(true)
                    .get());
      } else if (BZIP2.matcher(signature).lookingAt()) {
        bytes =
            limit.unpacked(
                new BZip2CompressorInputStream(outer, /* decompressConcatenated= */ true));
      } else if (atrace.lookingAt()) {
        outer.skipNBytes(atrace.end());
        bytes = limit.unpacked(new InflaterInputStream(outer));
      } else {
        return true;
      }
    }
    throw new InputException(
        name + ": is packed more than " + MAX_LAYERS + " deep; unpack it first");
  }

  private boolean advance() throws IOException {
    while (!archives.isEmpty()) {
      Entered entered = archives.element();
      String next = entered.archive().nextFile();
      if (next == null) {
        archives.pop();
      } else if (PACKAGING.matcher(next).matches() || !wanted.test(next)) {
        if (skippedFiles++ < MAX_SKIPPED_NAMES) {
          firstSkippedFiles.add(next);
        }
      } else {
        fileName = next;
        bytes = entered.archive().bytes();
        if (unwrap(entered.layers())) {
          return true;
        }
      }
    }
    bytes = new BufferedInputStream(InputStream.nullInputStream());
    return false;
  }

  private InputException unreadable(IOException e) {
    String detail = e.getMessage() == null ? "" : " (" + e.getMessage() + ")";
    return new InputException(
        name + ": is cut short or damaged" + detail + "; copy or download it again", e);
  }

  @Override
  public void close() {
    try {
      bytes.close();
      file.close();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }
}
