package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.input.SkipReason;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records and lists of {@code dumpsys activity processes}, {@code oom} and {@code lru}.
 * They repeat each other, so they are joined by pid, and the last whole list says who is running.
 */
final class ProcessLists {
  private static final SkipReason UNREADABLE =
      new SkipReason("unreadable_process_row", "cut-off or unknown row of a process list");

  private static final Pattern SORTED_HEADING =
      Pattern.compile("Process (?:LRU list|OOM control) \\((?:[^,]*, )?(\\d{1,9}) total");
  private static final Pattern RECORD =
      Pattern.compile("\\*(?:APP|PERS)\\* UID \\d+ ProcessRecord\\{\\w+ " + ProcessEntry.ID + "}");
  private static final Pattern SORTED_ROW_START = Pattern.compile("(?:Proc|PERS) *# *\\d+:");

  // The columns between the tier and the pid differ in every release.
  private static final String ROW =
      "# *(?<index>\\d{1,9}): (?<tier>[a-z]{1,20})(?: *\\+ *(?<above>\\d{1,4}))?\\D.{0,80}? "
          + ProcessEntry.ID;
  private static final Pattern SORTED_ROW = Pattern.compile("\\w+ *" + ROW + "(?<rest> \\(.*)");
  private static final Pattern RAW_ROW = Pattern.compile(ROW + "(?<rest>(?: .*)?)");
  private static final Pattern ACTIVITIES =
      Pattern.compile("act:activities|activity=true|\\((?:cch-act|top-activity|top-sleeping)\\)");

  private final Reading reading;
  private final Map<Integer, ProcessEntry> byPid = new LinkedHashMap<>();
  private @Nullable ProcessEntry current;
  private int currentIndent;
  private boolean sawWholeList;

  // The list under way.
  private final Set<Integer> listedPids = new HashSet<>();
  private boolean inRawList;
  private int rows;
  private int announcedRows;

  ProcessLists(Reading reading) {
    this.reading = reading;
  }

  /** Returns whether the line is a list's heading, a process, or a detail of one. */
  boolean take(String text, int indent) {
    if (takeHeading(text) || takeProcess(text)) {
      currentIndent = indent;
      return true;
    }
    if (current != null && indent > currentIndent) {
      current.takeDetail(text);
      return true;
    }
    current = null;
    return false;
  }

  void endList() {
    if (announcedRows > 0 && rows >= announcedRows) {
      byPid.keySet().retainAll(listedPids);
      sawWholeList = true;
    }
    listedPids.clear();
    current = null;
    inRawList = false;
    rows = 0;
    announcedRows = 0;
  }

  List<ListedProcess> finish() {
    endList();
    if (!byPid.isEmpty() && !sawWholeList) {
      reading.note(
          "the process list of dumpsys activity is not whole, so processes may be missing");
    }
    return byPid.values().stream().map(ProcessEntry::toProcess).toList();
  }

  private boolean takeHeading(String text) {
    if (text.startsWith("Raw LRU list") || text.startsWith("ACTIVITY MANAGER LRU PROCESSES")) {
      endList();
      inRawList = true;
      return true;
    }
    if (text.startsWith("Process ")) {
      Matcher heading = SORTED_HEADING.matcher(text);
      if (heading.lookingAt()) {
        endList();
        announcedRows = Integer.parseInt(heading.group(1));
        return true;
      }
    }
    return false;
  }

  private boolean takeProcess(String text) {
    if (text.startsWith("*APP*") || text.startsWith("*PERS*")) {
      endList();
      Matcher record = RECORD.matcher(text);
      current = record.lookingAt() ? entryFor(record) : null;
      return true;
    }
    if (inRawList && text.startsWith("#")) {
      takeRow(RAW_ROW.matcher(text), text);
      return true;
    }
    if (text.startsWith("P") && SORTED_ROW_START.matcher(text).lookingAt()) {
      takeRow(SORTED_ROW.matcher(text), text);
      return true;
    }
    return false;
  }

  private void takeRow(Matcher row, String text) {
    current = null;
    if (!row.matches()) {
      reading.skip(UNREADABLE, text);
      return;
    }
    // The raw list counts down to its oldest process; the sorted ones number from the newest.
    int index = Integer.parseInt(row.group("index"));
    if (inRawList && rows == 0) {
      announcedRows = index + 1;
    }
    rows++;
    current = entryFor(row);
    if (current != null) {
      listedPids.add(current.pid);
      current.listed(
          row.group("tier"),
          row.group("above") == null ? 0 : Integer.parseInt(row.group("above")),
          inRawList ? announcedRows - 1 - index : index,
          ACTIVITIES.matcher(row.group("rest")).find());
    }
  }

  /** Returns null for a process that has not been started yet, whose pid is 0. */
  private @Nullable ProcessEntry entryFor(Matcher id) {
    ProcessEntry found = new ProcessEntry(id);
    if (found.pid == 0) {
      return null;
    }
    ProcessEntry entry =
        byPid.merge(found.pid, found, (old, fresh) -> old.name.equals(fresh.name) ? old : fresh);
    ProcessNames.checkCount(byPid.size(), reading);
    return entry;
  }
}
