package dev.appflow.kernel.reclaim;

import com.google.protobuf.ByteString;
import dev.appflow.kernel.internal.Tally;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.OptionalLong;

/** The swappiness to go back to, kept in a file for the run that follows a crash. */
final class SwappinessJournal {
  private static final String END = "end";

  private final Path file;
  private final String bootId;
  private final Tally<ReclaimCounter> tally;

  SwappinessJournal(Path stateDir, KernelPaths paths, Tally<ReclaimCounter> tally) {
    file = stateDir.resolve("swappiness.journal");
    bootId = readBootId(paths);
    this.tally = tally;
  }

  /** Returns what an earlier run of this boot recorded. A damaged file is noted and set aside. */
  OptionalLong read() throws IOException {
    if (!Files.exists(file)) {
      return OptionalLong.empty();
    }
    Map<String, String> entries = TextFiles.readKeys(file);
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
      Path aside = file.resolveSibling(file.getFileName() + ".damaged");
      Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
      tally.note(
          "the journal is damaged ("
              + e.getMessage()
              + "), so swappiness was left as found; the file is now "
              + aside);
      return OptionalLong.empty();
    }
  }

  void write(long original) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
      ByteString.copyFromUtf8("boot_id " + bootId + "\nswappiness " + original + "\n" + END + "\n")
          .writeTo(out);
      out.getFD().sync();
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  void delete() throws IOException {
    Files.deleteIfExists(file);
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
