package dev.appflow.workbench.dump.dumpsys;

import com.google.common.base.Ascii;
import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.input.SkipReason;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code dumpsys activity exit-info}, whose records have one field a line or several. */
final class ExitRecords {
  private static final SkipReason UNREADABLE =
      new SkipReason("unreadable_exit", "cut-off or unknown record of exit-info");

  /** Android keeps 16 for each package and user. */
  private static final int MAX_RECORDS = 100_000;

  private static final int MAX_RECORD_CHARS = 4096;
  private static final int MAX_DESCRIPTION_CHARS = 200;
  private static final String PACKAGE = "package: ";

  // A name in brackets may hold brackets itself, so it ends only at the next field.
  private static final Pattern HEAD =
      Pattern.compile(
          "timestamp=(?<date>\\S+) (?<time>\\S+) pid=(?<pid>\\d{1,9}) .*?\\buser=(?<user>\\d{1,5})"
              + " process=(?<process>\\S{1,1000}) reason=(?<code>\\d{1,4}) \\((?<reason>.{1,60}?)\\)"
              + "(?: subreason=\\d+ \\((?<subreason>.{1,60}?)\\))? status=");
  private static final Pattern IMPORTANCE = Pattern.compile(" importance=(\\d{1,4}) \\w");
  private static final Pattern PSS = Pattern.compile(" pss=" + Sizes.ROUNDED + " \\w");
  private static final Pattern RSS = Pattern.compile(" rss=" + Sizes.ROUNDED + " \\w");
  private static final Pattern DESCRIPTION = Pattern.compile(" description=(.*) state=");

  private record Key(String packageName, int pid, long timeMs) {}

  private final Reading reading;
  private final Map<Key, Exit> records = new LinkedHashMap<>();
  private final StringBuilder fields = new StringBuilder();
  private String packageName = "";
  private boolean inRecord;

  ExitRecords(Reading reading) {
    this.reading = reading;
  }

  /** Returns whether the line is of a record. */
  boolean take(String text) {
    if (text.startsWith(PACKAGE)) {
      endRecord();
      packageName = Ascii.truncate(text.substring(PACKAGE.length()), 255, "");
      return false;
    }
    if (text.startsWith("ApplicationExitInfo #")) {
      endRecord();
      inRecord = true;
    } else if (!inRecord) {
      return false;
    }
    fields.append(Ascii.truncate(text + " ", MAX_RECORD_CHARS - fields.length(), ""));
    if (text.startsWith("trace=") || text.contains(" trace=")) {
      endRecord();
    }
    return true;
  }

  void endDump() {
    endRecord();
    packageName = "";
  }

  /** A process that held several packages has a record under each. */
  List<Exit> finish() {
    endRecord();
    return List.copyOf(records.values());
  }

  private void endRecord() {
    if (!inRecord) {
      return;
    }
    String text = fields.toString();
    fields.setLength(0);
    inRecord = false;
    Exit exit = parse(text);
    if (exit == null) {
      reading.skip(UNREADABLE, text);
      return;
    }
    records.putIfAbsent(new Key(exit.packageName(), exit.pid(), exit.timeMs()), exit);
    if (records.size() > MAX_RECORDS) {
      throw reading.error("has over 100,000 records of exit-info; give fewer dumps");
    }
  }

  private @Nullable Exit parse(String text) {
    Matcher head = HEAD.matcher(text);
    if (!head.find()) {
      return null;
    }
    LocalDateTime time;
    try {
      time = LocalDateTime.parse(head.group("date") + "T" + head.group("time"));
    } catch (DateTimeException e) {
      return null;
    }
    String subreason = head.group("subreason");
    return new Exit(
        time.toInstant(ZoneOffset.UTC).toEpochMilli(),
        packageName.isEmpty() ? ProcessNames.packageOf(head.group("process")) : packageName,
        head.group("process"),
        Integer.parseInt(head.group("user")),
        Integer.parseInt(head.group("pid")),
        Integer.parseInt(head.group("code")),
        head.group("reason"),
        subreason == null || subreason.equals("UNKNOWN") ? "" : subreason,
        field(DESCRIPTION, text)
            .filter(description -> !description.equals("null"))
            .map(description -> Ascii.truncate(description, MAX_DESCRIPTION_CHARS, "..."))
            .orElse(""),
        field(IMPORTANCE, text).stream().mapToInt(Integer::parseInt).findFirst(),
        field(PSS, text).map(Sizes::ofRounded).orElse(OptionalLong.empty()),
        field(RSS, text).map(Sizes::ofRounded).orElse(OptionalLong.empty()));
  }

  private static Optional<String> field(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    return matcher.find() ? Optional.of(matcher.group(1)) : Optional.empty();
  }
}
