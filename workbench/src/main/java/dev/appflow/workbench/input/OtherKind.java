package dev.appflow.workbench.input;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A kind of file that people give by mistake, and that nothing here reads.
 *
 * @param remedy what to do about it; for a document, on the view that it holds a table
 */
public record OtherKind(String name, String remedy) {
  private static final String UNPACK = "unpack it first";
  private static final String EXPORT = "export the table as CSV";
  private static final ImmutableMap<String, OtherKind> BY_SIGNATURE =
      ImmutableMap.<String, OtherKind>builder()
          .put("\u00fd7zXZ", new OtherKind("an xz archive", UNPACK))
          .put("(\u00b5/\u00fd", new OtherKind("a Zstandard archive", UNPACK))
          .put("7z\u00bc\u00af", new OtherKind("a 7-Zip archive", UNPACK))
          .put("Rar!\u001a", new OtherKind("a RAR archive", UNPACK))
          .put("\u00d0\u00cf\u0011\u00e0", new OtherKind("an Office document", EXPORT))
          .put("SQLite format 3", new OtherKind("an SQLite database", EXPORT))
          .put("%PDF-", new OtherKind("a PDF document", EXPORT))
          .put("{\\rtf", new OtherKind("a rich-text document", "save it as plain text"))
          .put(
              "version https://git-lfs",
              new OtherKind("a Git LFS pointer", "fetch the file with 'git lfs pull'"))
          .buildOrThrow();
  private static final Pattern WORKBOOK_PART =
      Pattern.compile("\\[Content_Types]\\.xml|mimetype|(_rels|docProps|xl)/.*");

  /** Takes a file's first bytes, a character for each, and its name in an archive, if any. */
  static Optional<OtherKind> of(String head, String nameInArchive) {
    if (WORKBOOK_PART.matcher(nameInArchive).matches()) {
      return Optional.of(new OtherKind("a spreadsheet or Office document", EXPORT));
    }
    return BY_SIGNATURE.entrySet().stream()
        .filter(kind -> head.startsWith(kind.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** Whether the remedy applies only to a table. */
  public boolean isDocument() {
    return remedy.equals(EXPORT);
  }
}
