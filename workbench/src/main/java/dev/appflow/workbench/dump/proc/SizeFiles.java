package dev.appflow.workbench.dump.proc;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import dev.appflow.workbench.dump.Reading;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the files whose lines are like {@code Field: 12 kB}: /proc/meminfo and /proc/PID/status.
 */
final class SizeFiles {
  private static final Pattern FIELD = Pattern.compile("([\\w()-]{1,40}):\\s*(.*)");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,13}) +kB");
  private static final Pattern STATE = Pattern.compile("State:\\s+\\w \\(.*");
  private static final Pattern PID = Pattern.compile("[1-9]\\d{0,8}");
  private static final int MAX_FIELDS = 200;
  private static final int MAX_PROCESSES = 10_000;
  private static final int MAX_NAME_CHARS = 64;

  private enum File {
    NONE,
    MEMINFO,
    STATUS
  }

  private final Reading reading;
  private final Map<String, Long> meminfo = new HashMap<>();
  private final Map<Integer, ProcessStatus> statuses = new LinkedHashMap<>();

  private final Map<String, Long> sizes = new HashMap<>();
  private File file = File.NONE;
  private String name = "";
  private int pid;

  SizeFiles(Reading reading) {
    this.reading = reading;
  }

  boolean take(String text) {
    if (text.startsWith("MemTotal:")) {
      end();
      file = File.MEMINFO;
    } else if (text.startsWith("Name:")) {
      // Other files have this field too, so only the state that follows makes it a status.
      end();
      name = Ascii.truncate(text.substring("Name:".length()).strip(), MAX_NAME_CHARS, "");
      return text.startsWith("Name:\t");
    } else if (file == File.NONE) {
      if (name.isEmpty() || !STATE.matcher(text).matches()) {
        name = text.startsWith("Umask:") ? name : "";
        return !name.isEmpty();
      }
      file = File.STATUS;
    }
    return takeField(text);
  }

  void end() {
    if (file == File.MEMINFO) {
      meminfo.putAll(
          meminfo.size() < MAX_FIELDS ? sizes : Maps.filterKeys(sizes, meminfo::containsKey));
    } else if (file == File.STATUS && pid > 0 && !sizes.isEmpty()) {
      statuses.put(pid, new ProcessStatus(name, pid, Map.copyOf(sizes)));
      if (statuses.size() > MAX_PROCESSES) {
        throw reading.error("has the status of over 10,000 processes; give those of one moment");
      }
    }
    sizes.clear();
    file = File.NONE;
    name = "";
    pid = 0;
  }

  /** Each field's last value, in bytes. */
  Map<String, Long> meminfo() {
    return Map.copyOf(meminfo);
  }

  List<ProcessStatus> statuses() {
    return List.copyOf(statuses.values());
  }

  private boolean takeField(String text) {
    Matcher field = FIELD.matcher(text);
    if (!field.matches()) {
      end();
      return false;
    }
    Matcher size = SIZE.matcher(field.group(2));
    if (size.matches() && sizes.size() < MAX_FIELDS) {
      sizes.putIfAbsent(field.group(1), Long.parseLong(size.group(1)) * 1024);
    } else if (field.group(1).equals("Pid") && PID.matcher(field.group(2)).matches()) {
      pid = Integer.parseInt(field.group(2));
    }
    return true;
  }
}
