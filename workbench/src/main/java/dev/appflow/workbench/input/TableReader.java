package dev.appflow.workbench.input;

import static dev.appflow.workbench.input.InputException.quote;

import com.google.common.base.CharMatcher;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams the rows of a CSV or TSV file, however it was packed, encoded or decorated.
 *
 * <p>Every row but the header is returned by {@link #next}, counted in {@link #log}, or refused
 * with an {@link InputException}.
 */
public final class TableReader implements AutoCloseable {
  private static final int MAX_FOOTER_ROWS = 20;
  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');
  private static final Pattern SIGN_OFF =
      Pattern.compile(
          "(?i)((created|exported|generated|printed) (by|on|at|from|with) |end of |(source|notes?):"
              + "|sep=|```).*|.+ App Usage .+");

  /**
   * What to look for in a table.
   *
   * @param maxRows the most rows to accept, counting those left out
   * @param remedy ends the message about a missing column; empty, or such as ", or give --flag"
   */
  public record Layout(List<Column> columns, long maxRows, String remedy) {}

  /** A row with a single cell, which is a footer or a fault, depending on what follows. */
  private record LoneText(long line, String text, boolean setApart) {}

  private final Source source;
  private final Layout layout;
  private final ReadLog log = new ReadLog();
  private final Lines lines;
  private final Cells splitter;
  private final char delimiter;
  private final List<LoneText> loneTexts = new ArrayList<>();
  private Header header;
  private long rows;
  private int previousWidth = Integer.MAX_VALUE;
  private boolean afterBlank;

  private TableReader(Source source, @Nullable Charset encoding, Layout layout) {
    this.source = source;
    this.layout = layout;
    lines = new Lines(source, encoding, log);
    HeaderSearch.Found found =
        new HeaderSearch(source.name(), layout.columns).find(lines, log, layout.remedy);
    header = found.header();
    delimiter = found.delimiter();
    rows = found.line() - 1;
    splitter = new Cells(source.name(), lines, delimiter);
  }

  /**
   * Opens a file, or standard input for "-", and reads as far as its header.
   *
   * @param encoding null to detect it
   */
  public static TableReader open(String fileOrDash, @Nullable Charset encoding, Layout layout) {
    return open(Source.open(fileOrDash), encoding, layout);
  }

  /** As above, for a source that nothing has been read from. It is closed with the table. */
  public static TableReader open(Source source, @Nullable Charset encoding, Layout layout) {
    try {
      return new TableReader(source, encoding, layout);
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  /** The name of the file in messages. */
  public String name() {
    return source.name();
  }

  public Header header() {
    return header;
  }

  public char delimiter() {
    return delimiter;
  }

  public ReadLog log() {
    return log;
  }

  /** The rows read so far, with those left out and without the header. */
  public long rows() {
    return rows;
  }

  /** Returns the next row of data, or null at the end. */
  public @Nullable Row next() {
    for (String text; (text = lines.next()) != null; ) {
      long line = lines.number();
      if (++rows > layout.maxRows) {
        throw error(
            line, String.format(Locale.ROOT, "over %,d rows; split the file", layout.maxRows));
      }
      if (isComment(text)) {
        log.skip(SkipReason.COMMENT, line, text);
        continue;
      }
      List<String> cells = splitter.ofRow(text);
      int filled = countFilled(cells);
      if (filled == 0) {
        log.skip(SkipReason.BLANK, line, "");
      } else if (filled == 1) {
        holdLoneText(line, String.join("", cells));
      } else if (adoptsAsHeader(cells, line)) {
        log.skip(SkipReason.REPEATED_HEADER, line, text);
      } else {
        return dataRow(cells, line, text);
      }
      afterBlank = filled == 0;
    }
    if (loneTexts.stream().noneMatch(LoneText::setApart)) {
      refuseLoneText();
    }
    skipLoneTexts();
    return null;
  }

  /** A name may start with '#' too, as in "#1 Radio"; a full row is a comment only after "# ". */
  private boolean isComment(String text) {
    if (!text.startsWith("#")) {
      return false;
    }
    if (text.startsWith("# ") || !isFullRow(Cells.ofLine(text, delimiter))) {
      return true;
    }
    log.note("full rows that start with '#' are read as data; start a comment with '# '");
    return false;
  }

  private boolean isFullRow(List<String> cells) {
    return cells.size() >= header.width() && countFilled(cells) > 1;
  }

  private void holdLoneText(long line, String text) {
    loneTexts.add(new LoneText(line, text, afterBlank || SIGN_OFF.matcher(text).matches()));
    if (loneTexts.size() > MAX_FOOTER_ROWS) {
      refuseLoneText();
    }
  }

  private void refuseLoneText() {
    if (!loneTexts.isEmpty()) {
      LoneText first = loneTexts.get(0);
      throw error(
          first.line,
          "%s is one cell where the header has %s, split by %s; complete the row or remove it%s"
              .formatted(quote(first.text), header.width(), delimiterName(), cutShortHint()));
    }
  }

  private void skipLoneTexts() {
    loneTexts.forEach(lone -> log.skip(SkipReason.FOOTER, lone.line, lone.text));
    loneTexts.clear();
  }

  /** Recognises the header of a further file joined on, whose columns may be in another order. */
  private boolean adoptsAsHeader(List<String> cells, long line) {
    if (!header.isSpelled(cells)) {
      // Every row of data has a time or a number, so this spares nearly all of them the matching.
      for (String cell : cells) {
        if (DIGIT.matchesAnyOf(cell)) {
          return false;
        }
      }
      Header next = new Header(cells, layout.columns);
      if (!next.isComplete()) {
        return false;
      }
      if (!next.found().equals(header.found())) {
        throw error(
            line,
            "the header %s has other columns than %s above; keep the tables in separate files"
                .formatted(next, header));
      }
      next.checkDistinct(name(), line);
      header = next;
    }
    skipLoneTexts();
    return true;
  }

  private Row dataRow(List<String> cells, long line, String text) {
    refuseLoneText();
    int width = cells.size();
    if (width > header.width() && countFilled(cells.subList(header.width(), width)) > 0) {
      throw error(
          line,
          "%s has %s cells where the header has %s; put quotes round a cell that holds %s"
              .formatted(quote(text), width, header.width(), delimiterName()));
    }
    if (lines.endedMidLine() && width < Math.min(header.width(), previousWidth)) {
      throw error(
          line,
          "the file ends in the middle of " + quote(text) + "; it is cut short, so copy it again");
    }
    if (lines.number() > line) {
      refuseSwallowedRows(cells, line);
    }
    previousWidth = width;
    afterBlank = false;
    return new Row(name(), line, header, cells);
  }

  /** Two stray quotes are valid CSV, and would turn the rows between them into one name. */
  private void refuseSwallowedRows(List<String> cells, long line) {
    for (String cell : cells) {
      int lineEnd = cell.indexOf('\n');
      if (lineEnd >= 0
          && CharMatcher.is(delimiter).countIn(cell.substring(lineEnd)) >= header.width() - 1) {
        throw error(
            line,
            "the quoted cell %s runs on to line %s and takes in other rows; close its quote"
                .formatted(quote(cell), lines.number()));
      }
    }
  }

  private static int countFilled(List<String> cells) {
    int filled = 0;
    for (String cell : cells) {
      filled += cell.isEmpty() ? 0 : 1;
    }
    return filled;
  }

  private String delimiterName() {
    return delimiter == '\t' ? "a tab" : quote(String.valueOf(delimiter));
  }

  private String cutShortHint() {
    return lines.endedMidLine() ? " (is the file cut short?)" : "";
  }

  private InputException error(long line, String problem) {
    return InputException.at(name(), line, problem);
  }

  @Override
  public void close() {
    source.close();
  }
}
