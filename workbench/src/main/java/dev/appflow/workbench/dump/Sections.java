package dev.appflow.workbench.dump;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines with which dumpstate and dumpsys frame the parts of a bugreport. */
final class Sections {
  /**
   * The start of a part.
   *
   * @param title empty for the line that ends one
   */
  record Start(String title, boolean isWanted) {}

  private static final Pattern HEADER =
      Pattern.compile("== dumpstate: (\\d{4}-\\d\\d-\\d\\d) (\\d\\d:\\d\\d:\\d\\d).*");
  private static final Pattern END = Pattern.compile("-{6,9} [\\d.,]+s was the duration of .*");
  private static final Pattern SECTION = Pattern.compile("------ (\\S.*) ------\\s*");
  private static final Pattern SERVICE =
      Pattern.compile("DUMP OF SERVICE (?:(?:CRITICAL|HIGH|NORMAL) )?(\\S+):\\s*");
  private static final Set<String> SERVICES = Set.of("activity", "meminfo", "usagestats");

  private static final Pattern TIMEOUT = Pattern.compile("\\*{3} SERVICE '(\\w+)' DUMP TIMEOUT .*");

  // Logs and memory figures from another moment, and what apps say of themselves.
  private static final Pattern MISLEADING =
      Pattern.compile(
          "(LAST LOGCAT|LAST KMSG|VM TRACES|DROPBOX|TOMBSTONE|HISTORICAL ANR"
              + "|APP (ACTIVITIES|SERVICES|PROVIDERS)).*");

  private Sections() {}

  /** Is cheap enough for every line, unlike the methods below. */
  static boolean mayFrame(String line) {
    return line.startsWith("------") || line.startsWith("DUMP OF ") || line.startsWith("== dump");
  }

  static Optional<Start> start(String line) {
    if (END.matcher(line).matches() || HEADER.matcher(line).matches()) {
      return Optional.of(new Start("", true));
    }
    Matcher service = SERVICE.matcher(line);
    if (service.matches()) {
      return Optional.of(new Start(service.group(1), SERVICES.contains(service.group(1))));
    }
    Matcher section = SECTION.matcher(line);
    return section.matches()
        ? Optional.of(new Start(section.group(1), !MISLEADING.matcher(section.group(1)).matches()))
        : Optional.empty();
  }

  /** Returns a warning, for the line with which dumpsys gives up on a service that is read. */
  static Optional<String> timeout(String line) {
    Matcher timeout = TIMEOUT.matcher(line);
    return timeout.matches() && SERVICES.contains(timeout.group(1))
        ? Optional.of(
            "dumpsys %1$s timed out, so it is incomplete; add 'adb shell dumpsys -t 120 %1$s'"
                .formatted(timeout.group(1)))
        : Optional.empty();
  }

  /** Returns the time in a bugreport's header. */
  static Optional<LocalDateTime> capturedAt(String line) {
    Matcher header = HEADER.matcher(line);
    try {
      return header.matches()
          ? Optional.of(LocalDateTime.parse(header.group(1) + "T" + header.group(2)))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
