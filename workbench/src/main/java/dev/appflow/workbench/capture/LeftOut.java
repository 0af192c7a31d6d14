package dev.appflow.workbench.capture;

import static java.util.Comparator.comparingLong;

import dev.appflow.workbench.input.SkipReason;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a launch's profile lacks for one reason.
 *
 * @param bytesBySubject by file, inode or process, whichever the reason speaks of
 */
public record LeftOut(SkipReason reason, Map<String, Long> bytesBySubject) {
  static final SkipReason OTHER_PROCESS = new SkipReason("other_process", "other processes");
  static final SkipReason UNPLACED_THREAD =
      new SkipReason("unplaced_thread", "threads of no known process");
  static final SkipReason WRITTEN = new SkipReason("written", "added by writes");
  static final SkipReason METADATA =
      new SkipReason("metadata", "directories and file system metadata");
  static final SkipReason UNMAPPED = new SkipReason("unmapped_inode", "inodes not in the map");
  static final SkipReason PAST_END = new SkipReason("past_end", "past the end of the file");

  public LeftOut {
    bytesBySubject = Map.copyOf(bytesBySubject);
  }

  /** Returns the keys with the most bytes, largest first. */
  public static List<String> largest(Map<String, Long> bytes, int count) {
    return bytes.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Adds up what several launches left out, by reason. */
  public static List<LeftOut> sum(List<RecordedLaunch> launches) {
    Map<SkipReason, Map<String, Long>> sums = new LinkedHashMap<>();
    for (RecordedLaunch launch : launches) {
      for (LeftOut part : launch.leftOut()) {
        Map<String, Long> sum = sums.computeIfAbsent(part.reason, unused -> new HashMap<>());
        part.bytesBySubject.forEach((subject, bytes) -> sum.merge(subject, bytes, Long::sum));
      }
    }
    return listOf(sums);
  }

  static List<LeftOut> listOf(Map<SkipReason, Map<String, Long>> byReason) {
    return byReason.entrySet().stream()
        .map(reason -> new LeftOut(reason.getKey(), reason.getValue()))
        .sorted(comparingLong(LeftOut::bytes).reversed())
        .toList();
  }

  public long bytes() {
    return bytesBySubject.values().stream().mapToLong(Long::longValue).sum();
  }
}
