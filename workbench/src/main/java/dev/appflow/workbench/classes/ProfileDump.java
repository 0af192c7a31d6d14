package dev.appflow.workbench.classes;

import dev.appflow.workbench.input.SkipReason;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the "classes:" sections of {@code profman --dump-only} and a bare {@code dump-profiles}.
 */
final class ProfileDump implements ListParser {
  private static final SkipReason NUMBERED =
      new SkipReason("numbered", "classes by number, as the dump lacked their dex file");

  private static final Pattern BANNER =
      Pattern.compile("=== (Dex files|profile|reference profile) +===|ProfileInfo( \\[\\d+]|:)");
  // In a boot image profile, the app follows the dex file's name after a colon.
  private static final Pattern DEX_FILE =
      Pattern.compile("[^\\s:]*(?::(?<app>[\\w.]+))? \\[index=\\d+].*");
  private static final String CLASSES = "classes:";

  private List<String> apps = List.of();
  private boolean inClasses;

  static boolean recognises(String line) {
    return BANNER.matcher(line).matches();
  }

  @Override
  public void parse(String line, Sink sink) {
    Matcher dexFile = DEX_FILE.matcher(line);
    if (dexFile.matches()) {
      apps = dexFile.group("app") == null ? List.of() : List.of(dexFile.group("app"));
      inClasses = false;
    } else if (recognises(line)) {
      inClasses = false;
    } else if (line.equals(CLASSES)) {
      inClasses = true;
    } else if (line.startsWith(CLASSES)) {
      sink.skipped(NUMBERED);
    } else if (inClasses) {
      sink.listed(line, apps);
    }
  }
}
