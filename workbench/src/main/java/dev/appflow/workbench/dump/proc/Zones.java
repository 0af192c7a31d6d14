package dev.appflow.workbench.dump.proc;

import dev.appflow.workbench.dump.Reading;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads copies of /proc/zoneinfo, and keeps the sums of the last that is whole. */
final class Zones {
  private static final Pattern ZONE = Pattern.compile("Node +\\d{1,4}, +zone +\\w{1,20}");

  // With a colon, "high" is the limit of a per-CPU list.
  private static final Pattern FIGURE =
      Pattern.compile("(boost|min|low|high|present|managed) +(\\d{1,12})");
  private static final int MAX_ZONES = 1024;

  /** In pages. Kernels before 3.8 do not say how many are managed. */
  record Sums(long min, long low, long high, long managed) {}

  private final Reading reading;
  private final Set<String> zones = new HashSet<>();
  private final Map<String, Long> zone = new HashMap<>();
  private @Nullable Sums kept;
  private Sums sums = new Sums(0, 0, 0, 0);
  private int unfinishedZones;
  private int zoneIndent;

  Zones(Reading reading) {
    this.reading = reading;
  }

  boolean take(String text, int indent) {
    if (text.startsWith("Node ") && ZONE.matcher(text).matches()) {
      if (zones.contains(text) || zones.size() == MAX_ZONES) {
        end();
      }
      zones.add(text);
      zone.clear();
      unfinishedZones++;
      zoneIndent = indent;
      return true;
    }
    if (zones.isEmpty()) {
      return false;
    }
    if (indent <= zoneIndent) {
      // The cut-off heading of one more zone.
      unfinishedZones += "Node 0, zone".startsWith(text) ? 1 : 0;
      end();
      return false;
    }
    takeField(text);
    return true;
  }

  void end() {
    if (unfinishedZones > 0) {
      reading.note("/proc/zoneinfo is cut off, so its watermarks are left out");
    } else if (!zones.isEmpty()) {
      kept = sums;
    }
    zones.clear();
    sums = new Sums(0, 0, 0, 0);
    unfinishedZones = 0;
  }

  Optional<Sums> sums() {
    return Optional.ofNullable(kept);
  }

  private void takeField(String text) {
    Matcher figure = FIGURE.matcher(text);
    if (figure.matches()) {
      zone.put(figure.group(1), Long.parseLong(figure.group(2)));
    } else if (zone.containsKey("high") && endsZone(text)) {
      sums =
          new Sums(
              sums.min() + watermark("min"),
              sums.low() + watermark("low"),
              sums.high() + watermark("high"),
              sums.managed() + zone.getOrDefault("managed", 0L));
      zone.clear();
      unfinishedZones--;
    }
  }

  /** The kernel stops early for a zone without pages. */
  private boolean endsZone(String text) {
    return text.startsWith(zone.getOrDefault("present", 1L) == 0 ? "protection:" : "start_pfn:");
  }

  private long watermark(String name) {
    return Math.max(0, zone.getOrDefault(name, 0L) - zone.getOrDefault("boost", 0L));
  }
}
