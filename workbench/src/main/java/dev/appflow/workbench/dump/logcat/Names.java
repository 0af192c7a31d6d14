package dev.appflow.workbench.dump.logcat;

import dev.appflow.workbench.dump.Reading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps each name once, under a number. The empty one is 0. */
final class Names {
  /** As much as 200,000 usual names take. */
  private static final int MAX_BYTES = 32_000_000;

  private static final int OVERHEAD_BYTES = 110;

  private final Reading reading;
  private final List<String> names = new ArrayList<>(List.of(""));
  private final Map<String, Integer> ids = new HashMap<>(Map.of("", 0));
  private long bytes;

  Names(Reading reading) {
    this.reading = reading;
  }

  int idOf(String name) {
    Integer id = ids.get(name);
    if (id != null) {
      return id;
    }
    bytes += OVERHEAD_BYTES + name.length();
    if (bytes > MAX_BYTES) {
      throw reading.error("is past the limit of 32 MB of different names; give a shorter log");
    }
    ids.put(name, names.size());
    names.add(name);
    return names.size() - 1;
  }

  String get(int id) {
    return names.get(id);
  }
}
