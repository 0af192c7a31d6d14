package dev.appflow.workbench.dump;

import dev.appflow.workbench.input.Source;
import java.util.regex.Pattern;

/** Tells the files that may be captures from the rest of what a bugreport's zip holds. */
public final class CaptureFiles {
  private static final Pattern ATTACHMENT =
      Pattern.compile(
          "(?i)(.*/)?((FS/(?!proc/(meminfo|vmstat|zoneinfo|pressure/memory)$)"
              + "|proto/|lshal-debug/|__MACOSX/).*"
              + "|(version|main_entry|title|description|systrace|dumpstate_(log|board))\\.txt"
              + "|visible_windows\\.zip|.*\\.(png|jpe?g|bin|pb|proto|pftrace|apk|jar|xlsx|docx|db))");

  private CaptureFiles() {}

  /** Opens a file, or standard input for "-", at the first file in it that may be a capture. */
  public static Source open(String fileOrDash) {
    return Source.openAll(fileOrDash, name -> !ATTACHMENT.matcher(name).matches());
  }
}
