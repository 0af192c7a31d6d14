package dev.appflow.workbench.dump.proc;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads copies of /proc/vmstat, and keeps the earliest and the latest. */
final class VmstatSamples {
  private static final Pattern LINE = Pattern.compile("([a-z]\\w*)\\s+(-?\\d{1,20})");

  private Map<Counter, Long> earliest = Map.of();
  private Map<Counter, Long> latest = Map.of();
  private OptionalLong mappedPages = OptionalLong.empty();

  private @Nullable Map<Counter, Long> sample;

  // A sum counts once another counter follows: until then digits or zones may be cut off.
  private @Nullable Counter open;
  private long openSum;

  boolean take(String text) {
    if (text.startsWith("nr_free_pages ") && LINE.matcher(text).matches()) {
      end();
      sample = new EnumMap<>(Counter.class);
    }
    if (sample == null) {
      return false;
    }
    Matcher line = LINE.matcher(text);
    if (!line.matches()) {
      end();
      return false;
    }
    Long figure = Longs.tryParse(line.group(2));
    Counter counter = figure == null || figure < 0 ? null : Counter.named(line.group(1));
    if (counter != open) {
      if (open != null) {
        sample.merge(open, openSum, LongMath::saturatedAdd);
      }
      open = counter;
      openSum = 0;
    }
    if (figure != null && counter != null) {
      openSum = LongMath.saturatedAdd(openSum, counter.scale(figure));
    } else if (figure != null && line.group(1).equals("nr_mapped")) {
      mappedPages = OptionalLong.of(figure);
    }
    return true;
  }

  /**
   * Counters only grow, so they tell the order, which file names such as "end" and "start" do not.
   */
  void end() {
    if (sample != null && !sample.isEmpty()) {
      if (earliest.isEmpty() || precedes(sample, earliest)) {
        earliest = sample;
      }
      if (!precedes(sample, latest)) {
        latest = sample;
      }
    }
    sample = null;
    open = null;
  }

  Map<Counter, Long> latest() {
    return latest;
  }

  /** Returns nothing for one sample, or for samples that cannot be of one boot. */
  Map<Counter, Long> change() {
    Map<Counter, Long> change = new EnumMap<>(Counter.class);
    if (precedes(earliest, latest)) {
      change.putAll(differences(earliest, latest));
    }
    return change;
  }

  OptionalLong mappedPages() {
    return mappedPages;
  }

  private static boolean precedes(Map<Counter, Long> before, Map<Counter, Long> after) {
    Collection<Long> growth = differences(before, after).values();
    return growth.stream().allMatch(step -> step >= 0)
        && growth.stream().anyMatch(step -> step > 0);
  }

  private static Map<Counter, Long> differences(Map<Counter, Long> from, Map<Counter, Long> to) {
    Map<Counter, Long> differences = new EnumMap<>(Counter.class);
    from.forEach(
        (counter, before) -> {
          Long after = to.get(counter);
          if (after != null) {
            differences.put(counter, after - before);
          }
        });
    return differences;
  }
}
