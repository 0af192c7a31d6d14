package dev.appflow.kernel.reclaim;

import com.google.common.primitives.Longs;
import com.google.protobuf.ByteString;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.kernel.internal.SavedFile;
import dev.appflow.kernel.internal.Tally;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalLong;

/** The swappiness to go back to, kept in a file for the run that follows a crash. */
final class SwappinessJournal {
  private static final String END = "end";
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 4096;

  private final Path path;
  private final SavedFile file;
  private final String bootId;
  private final Tally<ReclaimCounter> tally;

  SwappinessJournal(Path stateDir, KernelPaths paths, Tally<ReclaimCounter> tally) {
    path = stateDir.resolve("swappiness.journal");
    file = new SavedFile(path);
    bootId = readBootId(paths);
    this.tally = tally;
  }

  /**
   * Returns what an earlier run of this boot recorded. A damaged file is noted and set aside.
   *
   * @throws IOException if a later release wrote it in this boot, and so has something to put back
   */
  OptionalLong read() throws IOException {
    if (!Files.exists(path)) {
      return OptionalLong.empty();
    }
    Map<String, String> entries = TextFiles.keys(SavedFile.read(path, MAX_BYTES).toStringUtf8());
    Long version = Longs.tryParse(entries.getOrDefault("format_version", ""));
    if (version != null && version > VERSION) {
      if (bootId.equals(entries.getOrDefault("boot_id", bootId))) {
        throw new IOException(path + " " + StoredFormat.tooLate(version, VERSION));
      }
      return OptionalLong.empty();
    }
    try {
      long original = TextFiles.number(entries.get("swappiness"), "its swappiness");
      if (original < 0 || original > Swappiness.ANON_FIRST) {
        throw new IOException("its swappiness is out of range");
      }
      if (!entries.containsKey("boot_id") || !entries.containsKey(END)) {
        throw new IOException("it is incomplete");
      }
      return bootId.equals(entries.get("boot_id"))
          ? OptionalLong.of(original)
          : OptionalLong.empty();
    } catch (IOException e) {
      Path aside = file.setAside();
      tally.note(
          "the journal is damaged ("
              + e.getMessage()
              + "), so swappiness was left as found; the file is now "
              + aside);
      return OptionalLong.empty();
    }
  }

  void write(long original) throws IOException {
    String text =
        String.join(
            "\n", "format_version " + VERSION, "boot_id " + bootId, "swappiness " + original, END);
    file.replace(ByteString.copyFromUtf8(text + "\n"));
  }

  void delete() throws IOException {
    file.delete();
  }

  private static String readBootId(KernelPaths paths) {
    try {
      return TextFiles.read(paths.bootId());
    } catch (IOException e) {
      // Still safe enough: only a value that an executor would have set is ever put back.
      return "unknown";
    }
  }
}
