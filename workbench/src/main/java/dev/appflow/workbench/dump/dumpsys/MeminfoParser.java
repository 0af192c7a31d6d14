package dev.appflow.workbench.dump.dumpsys;

import static java.util.stream.Collectors.toSet;

import dev.appflow.workbench.dump.Parser;
import dev.appflow.workbench.dump.Reading;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code dumpsys meminfo}: plain, with {@code -a}, {@code -S}, {@code --oom} or {@code -c},
 * or for one package. Of several dumps the last has the say, unless it is cut off.
 */
public final class MeminfoParser implements Parser<Meminfo> {
  private static final Pattern COMPACT_START = Pattern.compile("time,\\d+,\\d+");
  private static final Pattern COMPACT_RAM = Pattern.compile("ram,(\\d+),.*");
  private static final Pattern COMPACT_ZRAM = Pattern.compile("zram,(\\d+),(\\d+),.*");
  private static final Pattern UNUSED_LINE =
      Pattern.compile("Uptime: |DMA-BUF|(?:oom|cat|lostram|ksm|tuning),");

  private final Reading reading;
  private final Map<Total, Long> totals = new EnumMap<>(Total.class);
  private final Map<Integer, ProcessDetail> details = new LinkedHashMap<>();
  private MemoryLists kept;
  private boolean keptIsWhole;

  // The dump under way.
  private final Map<Integer, ProcessDetail> newDetails = new LinkedHashMap<>();
  private MemoryLists lists;
  private @Nullable ProcessDetail detail;
  private boolean inDump;
  private boolean reachedSummary;

  public MeminfoParser(Reading reading) {
    this.reading = reading;
    kept = new MemoryLists(reading);
    lists = new MemoryLists(reading);
  }

  @Override
  public boolean take(String line) {
    String text = line.strip();
    if (text.isEmpty()) {
      return false;
    }
    // Whatever else is indented within a dump is its own; any other line is a script's.
    inDump =
        takeHeading(text)
            || takeTotals(text)
            || lists.takeRow(text)
            || takeCompact(text)
            || (inDump && (line.startsWith(" ") || UNUSED_LINE.matcher(text).lookingAt()));
    if (detail != null) {
      detail.take(text);
    }
    return inDump;
  }

  @Override
  public void startSection(String title) {
    endDump();
  }

  @Override
  public Meminfo finish() {
    endDump();
    if (kept.isEmpty()) {
      return new Meminfo(totals, details.values().stream().map(MeminfoParser::alone).toList());
    }
    if (!keptIsWhole) {
      reading.note("dumpsys meminfo ends before its totals, so processes may be missing");
    }
    return new Meminfo(totals, kept.processes(details));
  }

  private boolean takeHeading(String text) {
    if (text.startsWith("Applications Memory Usage")
        || (text.startsWith("time,") && COMPACT_START.matcher(text).matches())) {
      endDump();
      return true;
    }
    if (text.startsWith("** MEMINFO")) {
      endDetail();
      detail = ProcessDetail.startedBy(text);
      return true;
    }
    if (MemoryLists.isHeading(text)) {
      endDetail();
      if (lists.hasHad(text)) {
        endDump();
      }
      lists.startList(text);
      return true;
    }
    return false;
  }

  private boolean takeTotals(String text) {
    if (!text.startsWith(" RAM:", 4)
        && !text.startsWith("Total RAM:")
        && !text.startsWith("ZRAM:")) {
      return false;
    }
    boolean found = false;
    for (Total total : Total.values()) {
      found |= put(total, total.in(text));
    }
    return found;
  }

  private boolean takeCompact(String text) {
    if (text.startsWith("proc,")) {
      return lists.takeCompactRow(text);
    }
    if (!lists.isCompact()) {
      return false;
    }
    Matcher ram = COMPACT_RAM.matcher(text);
    if (ram.matches()) {
      return put(Total.RAM, Sizes.ofKib(ram.group(1)));
    }
    Matcher zram = COMPACT_ZRAM.matcher(text);
    return zram.matches()
        && put(Total.ZRAM, Sizes.ofKib(zram.group(1)))
        && put(Total.SWAP, Sizes.ofKib(zram.group(2)));
  }

  private boolean put(Total total, OptionalLong bytes) {
    bytes.ifPresent(value -> totals.put(total, value));
    reachedSummary |= bytes.isPresent();
    return bytes.isPresent();
  }

  private void endDetail() {
    if (detail != null && detail.pssBytes().isPresent()) {
      newDetails.put(detail.pid, detail);
      ProcessNames.checkCount(details.size() + newDetails.size(), reading);
    }
    detail = null;
  }

  private void endDump() {
    endDetail();
    if (!newDetails.isEmpty()) {
      // An app that was dumped again may have been restarted in between.
      Set<String> names = newDetails.values().stream().map(table -> table.name).collect(toSet());
      details.values().removeIf(table -> names.contains(table.name));
      details.putAll(newDetails);
      newDetails.clear();
    }
    if (lists.isCompact() && !reachedSummary) {
      reading.note("dumpsys meminfo -c is cut off and left out, as its sizes may be RSS or PSS");
    } else if (!lists.isEmpty() && (reachedSummary || !keptIsWhole)) {
      if (!kept.isEmpty()) {
        reading.note("there are several lists of dumpsys meminfo; the last whole one is used");
      }
      kept = lists;
      keptIsWhole = reachedSummary;
    }
    lists = new MemoryLists(reading);
    inDump = false;
    reachedSummary = false;
  }

  /** A table does not say whose copy of the app it is of, so user 0 is assumed. */
  private static ProcessMemory alone(ProcessDetail table) {
    return new ProcessMemory(
        table.name,
        ProcessNames.packageOf(table.name),
        0,
        table.pid,
        table.pssBytes().orElseThrow(),
        table.rssBytes(),
        table.swapBytes(),
        Tier.UNKNOWN,
        "",
        false,
        OptionalLong.of(table.codeBytes()));
  }
}
