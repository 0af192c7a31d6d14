package dev.appflow.workbench.capture;

import dev.appflow.workbench.input.Column;
import dev.appflow.workbench.input.HeapLimit;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.Row;
import dev.appflow.workbench.input.Source;
import dev.appflow.workbench.input.TableReader;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sizes of files by path, from the tables that come with page faults. */
final class FileSizes {
  static final Column FILE = Column.required("file_name", "file_name", "path", "file");

  private static final HeapLimit FILES = HeapLimit.inSmallHeap(500_000, "files");
  private static final Column ZIP_ENTRY = Column.optional("zip_entry_name", "zip_entry_name");
  private static final Column SIZE = Column.required("size", "size", "size_bytes");
  private static final TableReader.Layout LAYOUT =
      new TableReader.Layout(List.of(FILE, ZIP_ENTRY, SIZE), 10_000_000, "");

  private final Map<String, Long> sizes = new HashMap<>();

  /** Adds a table's files, and returns what there is to say about it. */
  ReadLog read(Source source, @Nullable Charset encoding) {
    try (TableReader table = TableReader.open(source, encoding, LAYOUT)) {
      boolean anyFile = false;
      for (Row row; (row = table.next()) != null; ) {
        // A row with an entry's name gives the size of that entry, not of its APK.
        if (row.get(ZIP_ENTRY).isEmpty() && !row.get(SIZE).equals("-1")) {
          add(row);
          FILES.check(sizes.size(), table.name());
          anyFile = true;
        }
      }
      if (!anyFile) {
        table.log().note("gives the size of no whole file");
      }
      return table.log();
    }
  }

  private void add(Row row) {
    String path = row.require(FILE);
    long sizeBytes = WholeNumbers.bytes(row, SIZE);
    Long other = sizes.put(path, sizeBytes);
    if (other != null && other != sizeBytes) {
      throw row.error(
          "%s has %s bytes here and %s earlier; import each build with its own sizes"
              .formatted(path, sizeBytes, other));
    }
  }

  /** Returns the size, or {@link LaunchBuilder#UNKNOWN_SIZE}. */
  long of(String path) {
    return sizes.getOrDefault(path, LaunchBuilder.UNKNOWN_SIZE);
  }

  boolean isEmpty() {
    return sizes.isEmpty();
  }
}
