package dev.appflow.kernel.proc;

import static dev.appflow.kernel.proc.SizeTable.ABSENT;

import com.google.common.math.LongMath;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The counters of /proc/vmstat that a sample needs. Each is {@code ABSENT} if it is not there. */
final class Vmstat {
  private static final String[] KEYS = {
    "nr_free_pages",
    "nr_free_cma",
    "workingset_refault",
    "workingset_refault_file",
    "pgpgin",
    "oom_kill"
  };
  private static final int FREE = 0;
  private static final int FREE_CMA = 1;
  private static final int REFAULT = 2;
  private static final int REFAULT_FILE = 3;
  private static final int PAGED_IN = 4;
  private static final int OOM_KILLS = 5;

  private final long[] values = new long[KEYS.length];
  private long allocatedPages;

  /** Takes the counters from the text, or forgets them if there is none. */
  void parse(@Nullable ProcText text) throws ProcFormatException {
    Arrays.fill(values, ABSENT);
    allocatedPages = ABSENT;
    if (text == null) {
      return;
    }
    boolean amongZones = false;
    while (text.nextLine()) {
      if (text.isCutOff()) {
        // A sum over some of the zones would pass for the whole.
        allocatedPages = amongZones ? ABSENT : allocatedPages;
      } else if (text.comesNext("pgalloc_")) {
        amongZones = !text.comesNext("pgalloc_movable") && !text.comesNext("pgalloc_device");
        text.skipWord();
        allocatedPages =
            LongMath.saturatedAdd(Math.max(0, allocatedPages), text.number(Long.MAX_VALUE));
      } else if (!text.atEndOfLine()) {
        amongZones = false;
        parseCounter(text);
      }
    }
    if (values[FREE] == ABSENT) {
      throw text.notA("/proc/vmstat", "it has no nr_free_pages line");
    }
  }

  long allocatedPages() {
    return allocatedPages;
  }

  /** Linux 5.9 split the counter. Before that, only file pages were counted. */
  long refaultedFilePages() {
    return values[REFAULT_FILE] != ABSENT ? values[REFAULT_FILE] : values[REFAULT];
  }

  long freeCmaPages() {
    return values[FREE_CMA];
  }

  /** In KiB, whatever the page size. */
  long pagedInKib() {
    return values[PAGED_IN];
  }

  long oomKills() {
    return values[OOM_KILLS];
  }

  private void parseCounter(ProcText text) throws ProcFormatException {
    for (int key = 0; key < KEYS.length; key++) {
      if (text.takeWord(KEYS[key])) {
        if (values[key] != ABSENT) {
          throw text.repeated();
        }
        values[key] = text.number(Long.MAX_VALUE);
        if (!text.atEndOfLine()) {
          throw text.badLine("expected one number");
        }
        return;
      }
    }
  }
}
