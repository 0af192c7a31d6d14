package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.workbench.dump.Reading;
import dev.appflow.workbench.input.SkipReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lists of one {@code dumpsys meminfo}: RSS and PSS, each by process and by tier. */
final class MemoryLists {
  private static final SkipReason UNREADABLE =
      new SkipReason("unreadable_meminfo_row", "cut-off or unknown row of dumpsys meminfo");

  private static final Pattern HEADING =
      Pattern.compile("Total (\\w{1,20})[\\w ]{0,20} by ([\\w ]{1,40}):");
  private static final String SIZE = Sizes.KIB + Sizes.KIB_UNIT;

  // Some vendors put a second figure after the first, and more words after the pid.
  private static final Pattern ROW =
      Pattern.compile(SIZE + ": +(?:[\\d,]+" + Sizes.KIB_UNIT + ": +)?(.*)");
  private static final Pattern PROCESS =
      Pattern.compile(ProcessNames.NAME + " \\(pid ([1-9]\\d{0,8})(\\D.*\\)|\\))");
  private static final Pattern TIER = Pattern.compile("([^(]{1,60}?)\\s*(?:\\([ \\d-].*)?");
  private static final Pattern USER = Pattern.compile("\\(user (\\d{1,5})\\)");
  private static final Pattern SWAP = Pattern.compile("\\( *" + SIZE + " in swap");

  /** The form of {@code -c}: tier, name, pid, size, swap from Android 7, and activities or not. */
  private static final Pattern COMPACT =
      Pattern.compile(
          "proc,(\\w{1,60}),"
              + ProcessNames.NAME
              + ",([1-9]\\d{0,8}),(\\d+)(?:,(\\d+|N/A))?,([ae])");

  private static final class Row {
    final String name;
    int user;
    String tierName = "";
    boolean hasActivities;
    OptionalLong pssBytes = OptionalLong.empty();
    OptionalLong rssBytes = OptionalLong.empty();
    OptionalLong swapBytes = OptionalLong.empty();

    Row(String name) {
      this.name = name;
    }
  }

  private final Reading reading;
  private final Map<Integer, Row> byPid = new LinkedHashMap<>();
  private final Set<String> headings = new HashSet<>();
  private String measure = "";
  private String grouping = "";
  private String tierName = "";
  private boolean compact;

  MemoryLists(Reading reading) {
    this.reading = reading;
  }

  static boolean isHeading(String text) {
    return text.startsWith("Total ") && HEADING.matcher(text).matches();
  }

  boolean hasHad(String heading) {
    return headings.contains(heading);
  }

  void startList(String heading) {
    Matcher matcher = HEADING.matcher(heading);
    if (matcher.matches()) {
      measure = matcher.group(1);
      grouping = matcher.group(2);
      tierName = "";
      if (listsProcesses()) {
        headings.add(heading);
      }
    }
  }

  /** Returns whether the line is a row of the list under way. */
  boolean takeRow(String text) {
    Matcher row = ROW.matcher(text);
    if (grouping.isEmpty() || !row.matches()) {
      return false;
    }
    if (!listsProcesses()) {
      return true;
    }
    OptionalLong bytes = Sizes.ofKib(row.group(1));
    Matcher process = PROCESS.matcher(row.group(2));
    Matcher tier = TIER.matcher(row.group(2));
    if (process.matches() && bytes.isPresent()) {
      addProcess(process, bytes);
    } else if (grouping.startsWith("OOM") && tier.matches()) {
      tierName = tier.group(1);
    } else {
      reading.skip(UNREADABLE, text);
    }
    return true;
  }

  boolean takeCompactRow(String text) {
    Matcher matcher = COMPACT.matcher(text);
    if (!matcher.matches()) {
      return false;
    }
    compact = true;
    Row row = row(matcher.group(3), matcher.group(2));
    row.tierName = matcher.group(1);
    row.hasActivities = matcher.group(6).equals("a");
    // From Android 11 the list comes twice, unlabelled: RSS first.
    row.rssBytes = row.pssBytes;
    row.pssBytes = Sizes.ofKib(matcher.group(4));
    row.swapBytes = matcher.group(5) == null ? OptionalLong.empty() : Sizes.ofKib(matcher.group(5));
    return true;
  }

  /** Whether the figures may be RSS, unless the dump is seen to its end. */
  boolean isCompact() {
    return compact;
  }

  boolean isEmpty() {
    return byPid.values().stream().allMatch(row -> row.pssBytes.isEmpty());
  }

  /** Returns the processes that have a PSS, largest first. */
  List<ProcessMemory> processes(Map<Integer, ProcessDetail> details) {
    List<ProcessMemory> processes = new ArrayList<>();
    byPid.forEach(
        (pid, row) -> {
          if (row.pssBytes.isPresent()) {
            processes.add(process(pid, row, details.get(pid)));
          }
        });
    processes.sort(Comparator.comparingLong(ProcessMemory::pssBytes).reversed());
    return processes;
  }

  private static ProcessMemory process(int pid, Row row, @Nullable ProcessDetail table) {
    Optional<ProcessDetail> detail =
        Optional.ofNullable(table).filter(d -> d.name.equals(row.name));
    Tier tier = Tier.named(row.tierName);
    return new ProcessMemory(
        row.name,
        tier == Tier.NATIVE ? row.name : ProcessNames.packageOf(row.name),
        row.user,
        pid,
        Math.max(0, row.pssBytes.getAsLong()),
        detail.map(d -> Sizes.either(row.rssBytes, d.rssBytes())).orElse(row.rssBytes),
        detail.map(d -> Sizes.either(row.swapBytes, d.swapBytes())).orElse(row.swapBytes),
        tier,
        row.tierName,
        row.hasActivities,
        detail.map(d -> OptionalLong.of(d.codeBytes())).orElse(OptionalLong.empty()));
  }

  private boolean listsProcesses() {
    return (measure.equals("PSS") || measure.equals("RSS"))
        && (grouping.equals("process") || grouping.startsWith("OOM"));
  }

  private void addProcess(Matcher process, OptionalLong bytes) {
    Row row = row(process.group(2), process.group(1));
    String rest = process.group(3);
    row.hasActivities |= rest.contains("activities");
    Matcher user = USER.matcher(rest);
    if (user.find()) {
      row.user = Integer.parseInt(user.group(1));
    }
    if (!tierName.isEmpty()) {
      row.tierName = tierName;
    }
    if (measure.equals("RSS")) {
      row.rssBytes = bytes;
      return;
    }
    row.pssBytes = bytes;
    Matcher swap = SWAP.matcher(rest);
    if (swap.find()) {
      row.swapBytes = Sizes.ofKib(swap.group(1));
    }
  }

  private Row row(String pid, String name) {
    Row row = byPid.computeIfAbsent(Integer.parseInt(pid), unused -> new Row(name));
    ProcessNames.checkCount(byPid.size(), reading);
    return row;
  }
}
