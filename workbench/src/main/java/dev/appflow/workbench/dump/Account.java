package dev.appflow.workbench.dump;

import dev.appflow.workbench.input.Skipped;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of the files' lines.
 *
 * @param files their names in messages
 * @param lines all of them
 * @param otherLines those that are neither blank nor of any kind that is read
 * @param skippedLines those of a known kind that could not be used
 * @param skippedSections the bugreport sections and services passed over whole
 * @param skippedFiles the files in an archive that were passed over
 * @param notes what was assumed, one line each
 * @param capturedAt the device's wall clock, if a bugreport's header gave it
 */
public record Account(
    List<String> files,
    boolean isBugreport,
    long lines,
    long otherLines,
    List<Skipped> skippedLines,
    Names skippedSections,
    Names skippedFiles,
    List<String> notes,
    @Nullable LocalDateTime capturedAt) {
  /** How many there were, and the first few. */
  public record Names(long count, List<String> examples) {}

  /** The files' name in messages. */
  public String name() {
    return files.size() <= 2
        ? String.join(", ", files)
        : files.get(0) + " and " + (files.size() - 1) + " more";
  }
}
