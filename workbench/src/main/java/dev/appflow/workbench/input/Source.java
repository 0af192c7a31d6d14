package dev.appflow.workbench.input;

import static dev.appflow.workbench.input.InputException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.ByteStreams;
import java.io.BufferedInputStream;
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
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of one file, streamed out of whatever gzip, bzip2, tar or zip it came in. */
public final class Source implements AutoCloseable {
  private static final int MAX_LAYERS = 4;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SIGNATURE_BYTES = 512;

  private static final String UNPACK = "; unpack it first";
  private static final String EXPORT = "; export the table as CSV";
  private static final ImmutableMap<String, String> OTHER_KINDS =
      ImmutableMap.<String, String>builder()
          .put("\u00fd7zXZ", "an xz archive" + UNPACK)
          .put("(\u00b5/\u00fd", "a Zstandard archive" + UNPACK)
          .put("7z\u00bc\u00af", "a 7-Zip archive" + UNPACK)
          .put("Rar!\u001a", "a RAR archive" + UNPACK)
          .put("\u00d0\u00cf\u0011\u00e0", "an Office document" + EXPORT)
          .put("SQLite format 3", "an SQLite database" + EXPORT)
          .put("%PDF-", "a PDF document" + EXPORT)
          .put("{\\rtf", "a rich-text document; save it as plain text")
          .put("version https://git-lfs", "a Git LFS pointer; fetch the file with 'git lfs pull'")
          .buildOrThrow();

  private static final Pattern BZIP2 = Pattern.compile("BZh[1-9]1AY&SY");
  // What atrace -z prints before its zlib stream.
  private static final Pattern ATRACE_PREAMBLE =
      Pattern.compile("(capturing trace[^\n]*\n)?TRACE:\n(?=x[\\x01\\x5e\\x9c\\xda])");
  private static final Pattern WORKBOOK_PART =
      Pattern.compile("\\[Content_Types]\\.xml|mimetype|(_rels|docProps|xl)/.*");
  private static final Pattern PACKAGING =
      Pattern.compile("(?i)(.*/)?(\\.[^/]*|(readme|licen[cs]e)(\\.\\w+)?|thumbs\\.db)");

  /** Moves to an archive's next file and returns its name, or null at the end. */
  private interface Archive {
    @Nullable String nextFile() throws IOException;
  }

  /** What remains to be checked in a layer once the table has been read. */
  private interface EndCheck {
    void run() throws IOException;
  }

  private final String name;
  private final Deque<EndCheck> endChecks = new ArrayDeque<>();
  private InputStream bytes;

  private Source(String name, InputStream bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  /** Opens a file, or standard input for "-". */
  public static Source open(String fileOrDash) {
    Source source =
        fileOrDash.equals("-")
            ? new Source("standard input", System.in)
            : new Source(fileOrDash, openFile(fileOrDash));
    try {
      source.unwrap();
      return source;
    } catch (IOException e) {
      source.close();
      throw source.unreadable(e);
    } catch (InputException e) {
      source.close();
      throw e;
    }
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
      while (count < length && !endChecks.isEmpty()) {
        endChecks.pop().run();
      }
      return count;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private void unwrap() throws IOException {
    for (int layer = 0; layer <= MAX_LAYERS; layer++) {
      InputStream outer = new BufferedInputStream(bytes, BUFFER_BYTES);
      bytes = outer;
      byte[] head = peek(outer, SIGNATURE_BYTES);
      String signature = new String(head, ISO_8859_1);
      Matcher atrace = ATRACE_PREAMBLE.matcher(signature);
      if (TarArchiveInputStream.matches(head, head.length)) {
        // A tar ends before its gzip does, and the checksum comes last.
        endChecks.push(() -> ByteStreams.exhaust(outer));
        enterTar(new TarArchiveInputStream(outer, "UTF-8"));
      } else if (GzipCompressorInputStream.matches(head, head.length)) {
        bytes =
            GzipCompressorInputStream.builder()
                .setInputStream(outer)
                .setDecompressConcatenated(true)
                .get();
      } else if (BZIP2.matcher(signature).lookingAt()) {
        bytes = new BZip2CompressorInputStream(outer, /* decompressConcatenated= */ true);
      } else if (signature.startsWith("PK\3\4") || signature.startsWith("PK\5\6")) {
        // The JDK's reader, because that of Commons Compress does not verify checksums.
        enterZip(new ZipInputStream(outer, ISO_8859_1));
      } else if (atrace.lookingAt()) {
        outer.skipNBytes(atrace.end());
        bytes = new InflaterInputStream(outer);
      } else {
        refuseOtherKinds(signature);
        return;
      }
    }
    throw new InputException(name + ": is packed more than " + MAX_LAYERS + " deep" + UNPACK);
  }

  private void refuseOtherKinds(String signature) {
    OTHER_KINDS.forEach(
        (magic, kind) -> {
          if (signature.startsWith(magic)) {
            throw new InputException(name + ": is " + kind);
          }
        });
  }

  private void enterTar(TarArchiveInputStream tar) throws IOException {
    bytes = tar;
    enter(
        () -> {
          TarArchiveEntry entry;
          do {
            entry = tar.getNextEntry();
          } while (entry != null && entry.isDirectory());
          return entry == null ? null : entry.getName();
        });
  }

  private void enterZip(ZipInputStream zip) throws IOException {
    bytes = zip;
    enter(
        () -> {
          ZipEntry entry;
          do {
            entry = zip.getNextEntry();
          } while (entry != null && entry.isDirectory());
          return entry == null ? null : entry.getName();
        });
  }

  private void enter(Archive archive) throws IOException {
    String table = nextTable(archive);
    if (table == null) {
      throw new InputException(name + ": the archive holds no table, or is cut short");
    }
    endChecks.push(
        () -> {
          String other = nextTable(archive);
          if (other != null) {
            throw new InputException(
                "%s: the archive holds both %s and %s; unpack it and name one"
                    .formatted(name, quote(table), quote(other)));
          }
        });
  }

  private @Nullable String nextTable(Archive archive) throws IOException {
    String file;
    do {
      file = archive.nextFile();
    } while (file != null && PACKAGING.matcher(file).matches());
    if (file != null && WORKBOOK_PART.matcher(file).matches()) {
      throw new InputException(name + ": is a spreadsheet or Office document" + EXPORT);
    }
    return file;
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
    } catch (IOException e) {
      throw unreadable(e);
    }
  }
}
