package dev.appflow.workbench.input;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a source into lines that end in LF, CRLF, CR CR LF or CR.
 *
 * <p>The encoding is the byte-order mark's, else the user's, else UTF-16 if every other byte is
 * zero. Failing those, the text is ASCII until its first other byte, however late that comes, and
 * from there UTF-8 if that decodes and Windows-1252 if not. No byte is ever replaced, except in
 * {@linkplain #ofLog a log}.
 */
public final class Lines {
  static final int MAX_LENGTH = 65_536;

  /** Where long lines are cut, this much is still no line of any log. */
  static final int MAX_CUT_LENGTH = 64 << 20;

  private static final String BINARY = "holds binary data, not text; save it as plain text";
  private static final String REENCODE = "; save the whole file as UTF-8, or give --encoding";
  private static final int BUFFER_SIZE = 1 << 16;
  private static final int UTF_16_SAMPLE_BYTES = 256;

  // UTF-32LE goes before UTF-16LE, whose mark it starts with.
  private static final ImmutableList<Charset> MARKED =
      ImmutableList.of(
          UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private final Source source;
  private final ReadLog log;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private final StringBuilder line = new StringBuilder();
  private CharsetDecoder decoder;
  private boolean cutsLongLines;
  private boolean dropsZeros;
  private boolean encodingKnown;
  private boolean encodingGuessed;
  private boolean sourceEnded;
  private int carriageReturns;
  private boolean terminated = true;
  private @Nullable String unread;
  private long number;

  /** Takes the encoding that the user asked for, or null. */
  public Lines(Source source, @Nullable Charset requested, ReadLog log) {
    this.source = source;
    this.log = log;
    refill();
    Charset charset = markedCharset();
    if (charset == null) {
      // Without a mark, "UTF-16" does not say which byte comes first.
      charset = requested == null || requested.name().equals("UTF-16") ? utf16() : requested;
    }
    encodingKnown = charset != null;
    decoder = (charset == null ? US_ASCII : charset).newDecoder();
  }

  /**
   * Returns the lines of a log of which only ASCII parts matter. The kernel cuts a thread's name in
   * mid-character and a viewer's page holds a script on one line, so bytes that do not decode are
   * replaced and long lines are cut.
   */
  public static Lines ofLog(Source source) {
    Lines lines = new Lines(source, null, new ReadLog());
    Charset charset = lines.encodingKnown ? lines.decoder.charset() : UTF_8;
    lines.decoder = charset.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
    lines.encodingKnown = true;
    lines.cutsLongLines = true;
    return lines;
  }

  /** As {@link #ofLog}, but drops zero bytes, which real bugreports hold here and there. */
  public static Lines ofDump(Source source) {
    Lines lines = ofLog(source);
    lines.dropsZeros = true;
    return lines;
  }

  /** Returns the next line, {@linkplain Text#clean cleaned}, or null at the end. */
  public @Nullable String next() {
    String next = unread == null ? readLine() : unread;
    unread = null;
    if (next != null) {
      number++;
    }
    return next;
  }

  @Nullable String peek() {
    if (unread == null) {
      unread = readLine();
    }
    return unread;
  }

  /** The number of the line that {@link #next} last returned, from 1. */
  public long number() {
    return number;
  }

  /** Whether the file ended in the middle of its last line. */
  public boolean endedMidLine() {
    return !terminated;
  }

  private @Nullable String readLine() {
    String plain = readPlainLine();
    return plain == null ? readAnyLine() : plain;
  }

  /** The usual case, and the fast one: an ASCII line that lies whole in the buffer. */
  private @Nullable String readPlainLine() {
    char[] text = chars.array();
    int limit = chars.limit();
    if (carriageReturns == 1 && chars.hasRemaining() && text[chars.position()] == '\n') {
      chars.get(); // The rest of the last line's CRLF.
      carriageReturns = 0;
    }
    int start = chars.position();
    int end = start;
    while (end < limit && ((text[end] >= ' ' && text[end] < 0x80) || text[end] == '\t')) {
      end++;
    }
    int last = end + 1 < limit && text[end] == '\r' ? end + 1 : end;
    if (last == limit || text[last] != '\n' || carriageReturns > 0) {
      return null;
    }
    chars.position(last + 1);
    return new String(text, start, end - start);
  }

  private @Nullable String readAnyLine() {
    line.setLength(0);
    for (int length = 0; chars.hasRemaining() || decodeMore(); length++) {
      if (length > MAX_CUT_LENGTH) {
        throw error("the line is over " + MAX_CUT_LENGTH + " characters; is it a text file?");
      }
      char c = chars.get(chars.position());
      if (c != 0 && c != '\n' && carriageReturns == 2) {
        carriageReturns = 1;
        return "";
      }
      chars.get();
      if (c == 0) {
        if (!dropsZeros) {
          throw error(BINARY);
        }
      } else if (c == '\r') {
        // A second one may be an empty line, or part of the CR CR LF that adb writes on Windows.
        if (++carriageReturns == 1) {
          return finishLine();
        }
      } else if (c == '\n') {
        if (carriageReturns == 0) {
          return finishLine();
        }
        carriageReturns = 0;
      } else {
        carriageReturns = 0;
        append(c);
      }
    }
    if (line.isEmpty()) {
      boolean emptyLine = carriageReturns == 2;
      carriageReturns = 0;
      return emptyLine ? "" : null;
    }
    terminated = false;
    return finishLine();
  }

  private void append(char c) {
    if (line.length() < MAX_LENGTH) {
      line.append(c);
    } else if (!cutsLongLines) {
      throw error("the line is over " + MAX_LENGTH + " characters; give one row a line");
    }
  }

  private String finishLine() {
    String text = line.toString();
    String objection = encodingGuessed ? Windows1252.objection(text) : null;
    if (objection != null) {
      throw error(holdsZeroByte() ? BINARY : "the file " + objection + REENCODE);
    }
    return Text.clean(text);
  }

  private boolean decodeMore() {
    while (true) {
      refill();
      CoderResult result = decoder.decode(bytes, chars.clear(), sourceEnded);
      // Text before a bad byte is handed over first, so that the error names the right line.
      if (chars.flip().hasRemaining()) {
        return true;
      }
      if (!result.isError()) {
        if (sourceEnded) {
          return false;
        }
      } else if (encodingKnown) {
        throw undecodable();
      } else {
        chooseEncoding();
      }
    }
  }

  private void chooseEncoding() {
    encodingKnown = true;
    // One character decides: legacy text is seldom valid UTF-8 even that far.
    CharBuffer first = CharBuffer.allocate(2);
    UTF_8.newDecoder().decode(bytes.duplicate(), first, sourceEnded);
    boolean utf8 = first.position() > 0;
    decoder = (utf8 ? UTF_8 : Windows1252.CHARSET).newDecoder();
    encodingGuessed = !utf8;
    if (encodingGuessed) {
      log.note(
          "line "
              + (number + 1)
              + " is not UTF-8, so the file is read as Windows-1252;"
              + " if names look wrong, give --encoding");
    }
  }

  private InputException undecodable() {
    if (!decoder.charset().name().matches("UTF-(16|32).*") && holdsZeroByte()) {
      return error(BINARY);
    }
    if (sourceEnded && bytes.remaining() < 4 && bytes.get(bytes.limit() - 1) != '\n') {
      return error("ends in the middle of a character; it is cut short, so copy it again");
    }
    return error(
        "byte 0x%02X is not %s text%s"
            .formatted(bytes.get(bytes.position()), decoder.charset(), REENCODE));
  }

  private boolean holdsZeroByte() {
    for (int i = 0; i < bytes.limit(); i++) {
      if (bytes.get(i) == 0) {
        return true;
      }
    }
    return false;
  }

  private void refill() {
    if (!sourceEnded) {
      int room = bytes.compact().remaining();
      int count = source.read(bytes.array(), bytes.position(), room);
      sourceEnded = count < room;
      bytes.position(bytes.position() + count).flip();
    }
  }

  private @Nullable Charset markedCharset() {
    for (Charset charset : MARKED) {
      ByteBuffer mark = charset.encode("\ufeff");
      if (bytes.limit() >= mark.limit() && bytes.slice(0, mark.limit()).equals(mark)) {
        return charset;
      }
    }
    return null;
  }

  private @Nullable Charset utf16() {
    int pairs = Math.min(bytes.limit(), UTF_16_SAMPLE_BYTES) / 2;
    int littleEndian = 0;
    int bigEndian = 0;
    for (int i = 0; i < pairs; i++) {
      byte first = bytes.get(2 * i);
      byte second = bytes.get(2 * i + 1);
      littleEndian += first != 0 && second == 0 ? 1 : 0;
      bigEndian += first == 0 && second != 0 ? 1 : 0;
    }
    if (Math.max(littleEndian, bigEndian) <= pairs / 2) {
      return null;
    }
    return littleEndian > bigEndian ? UTF_16LE : UTF_16BE;
  }

  private InputException error(String problem) {
    return InputException.at(source.name(), number + 1, problem);
  }
}
