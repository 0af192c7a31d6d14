package dev.appflow.workbench.history;

import dev.appflow.workbench.dump.CaptureFiles;
import dev.appflow.workbench.dump.CaptureReader;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Kind;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files given for a history: captures of one device, a table, or both. */
public final class HistoryFiles {
  private final ReadOptions options;
  private final Captures captures;
  private @Nullable History table;
  private String tableName = "";

  /** Reads each file once, as what its content shows it to be. */
  public HistoryFiles(List<String> files, ReadOptions options) {
    this.options = options;
    CaptureReader reader = new CaptureReader(Kind.USAGESTATS, Kind.LOGCAT);
    for (String file : files) {
      try (Source source = CaptureFiles.open(file)) {
        if (CaptureReader.recognises(source)) {
          reader.read(source);
        } else {
          // A capture may still follow script output, or another file in an archive.
          HistoryReader.headerProblem(source, options)
              .ifPresentOrElse(
                  problem -> reader.read(source, unused -> problem), () -> readTable(source));
        }
      }
    }
    captures = reader.finish();
  }

  private void readTable(Source source) {
    if (table != null) {
      throw new InputException(
          tableName + " and " + source.name() + " are both tables; join them, or give one");
    }
    table = HistoryReader.read(source, options);
    tableName = source.name();
  }

  /** Holds nothing if the only file was a table. */
  public Captures captures() {
    return captures;
  }

  /**
   * Returns the table's launches, or else the captures'.
   *
   * @throws InputException if there are none
   */
  public History history() {
    return table == null ? CapturedHistory.read(captures, options) : table;
  }

  /** The name, in messages, of what the history comes from. */
  public String name() {
    return table == null ? captures.account().name() : tableName;
  }
}
