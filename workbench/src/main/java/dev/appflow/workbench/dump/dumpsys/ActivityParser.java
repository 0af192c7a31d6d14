package dev.appflow.workbench.dump.dumpsys;

import com.google.common.base.CharMatcher;
import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code dumpsys activity}: its process lists, exit-info and lmk, alone or in one dump. */
public final class ActivityParser implements Parser<ActivityDump> {
  private static final String HEADING = "ACTIVITY MANAGER ";
  private static final Pattern LMKD_KILLS = Pattern.compile("Total number of kills: (\\d{1,15})");
  private static final CharMatcher NOT_BLANK = CharMatcher.whitespace().negate();

  private enum Part {
    /** Outside any heading, where a list or record still counts: people cut them out. */
    NONE,
    PROCESSES,
    EXITS,
    LMK,

    /** The state at the last ANR, which may be days old. */
    STALE;

    static Part of(String heading) {
      if (heading.contains("LAST ANR")) {
        return STALE;
      } else if (heading.contains("EXIT INFO")) {
        return EXITS;
      } else if (heading.contains("LMK KILLS")) {
        return LMK;
      }
      return heading.contains("PROCESSES") ? PROCESSES : NONE;
    }
  }

  private final Reading reading;
  private final ProcessLists processes;
  private final ExitRecords exits;
  private Part part = Part.NONE;
  private int headingIndent;
  private boolean hasExitInfo;
  private OptionalLong lmkdKills = OptionalLong.empty();

  public ActivityParser(Reading reading) {
    this.reading = reading;
    processes = new ProcessLists(reading);
    exits = new ExitRecords(reading);
  }

  @Override
  public boolean take(String line) {
    String text = line.strip();
    if (text.isEmpty()) {
      return false;
    }
    int indent = NOT_BLANK.indexIn(line);
    boolean isHeading = text.startsWith(HEADING) && (part != Part.STALE || indent <= headingIndent);
    if (isHeading) {
      startPart(Part.of(text));
      headingIndent = indent;
    }
    if (part == Part.STALE) {
      return false;
    }
    if (exits.take(text) || processes.take(text, indent) || takeKills(text)) {
      return true;
    }
    return part != Part.NONE
        && (isHeading || indent > headingIndent || text.startsWith("Last Timestamp of"));
  }

  @Override
  public void startSection(String title) {
    startPart(Part.NONE);
  }

  @Override
  public ActivityDump finish() {
    return new ActivityDump(processes.finish(), exits.finish(), hasExitInfo, lmkdKills);
  }

  private void startPart(Part next) {
    processes.endList();
    exits.endDump();
    part = next;
    hasExitInfo |= next == Part.EXITS;
  }

  private boolean takeKills(String text) {
    if (part != Part.LMK) {
      return false;
    }
    Matcher kills = LMKD_KILLS.matcher(text);
    if (!kills.matches()) {
      return false;
    }
    if (!reading.isCutOff()) {
      lmkdKills = OptionalLong.of(Long.parseLong(kills.group(1)));
    }
    return true;
  }
}
