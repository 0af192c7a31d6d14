package dev.appflow.workbench.dump.dumpsys;

import dev.appflow.api.internal.OomScores;
import dev.appflow.workbench.dump.Fact;
import dev.appflow.workbench.dump.Findings;
import dev.appflow.workbench.dump.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What {@code dumpsys activity} says of running processes and of those that ended. */
public final class ActivityDump implements Findings {
  private record Death(int pid, long timeMs) {}

  private final List<ListedProcess> processes;
  private final List<Exit> exitRecords;
  private final boolean hasExitInfo;
  private final OptionalLong lmkdKills;

  ActivityDump(
      List<ListedProcess> processes,
      List<Exit> exitRecords,
      boolean sawExitHeading,
      OptionalLong lmkdKills) {
    this.processes = processes;
    this.exitRecords = exitRecords;
    this.hasExitInfo = sawExitHeading || !exitRecords.isEmpty();
    this.lmkdKills = lmkdKills;
  }

  /** Each running process, once. */
  public List<ListedProcess> processes() {
    return processes;
  }

  /**
   * Returns each process's end once, oldest first. One that held several packages is under the
   * package that it is named after, or else the first.
   */
  public List<Exit> exits() {
    Map<Death, Exit> exits = new LinkedHashMap<>();
    for (Exit exit : exitRecords) {
      boolean isNamesake = exit.packageName().equals(ProcessNames.packageOf(exit.process()));
      exits.merge(
          new Death(exit.pid(), exit.timeMs()), exit, (first, next) -> isNamesake ? next : first);
    }
    return exits.values().stream().sorted(Comparator.comparingLong(Exit::timeMs)).toList();
  }

  /** Since boot. */
  public OptionalLong lmkdKills() {
    return lmkdKills;
  }

  @Override
  public List<Kind> kinds() {
    List<Kind> kinds = new ArrayList<>();
    if (!processes.isEmpty()) {
      kinds.add(Kind.PROCESSES);
    }
    if (hasExitInfo) {
      kinds.add(Kind.EXIT_INFO);
    }
    lmkdKills.ifPresent(unused -> kinds.add(Kind.LMK));
    return kinds;
  }

  @Override
  public List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    if (!processes.isEmpty()) {
      long cached = processes.stream().filter(p -> OomScores.isCached(p.score().orElse(0))).count();
      facts.add(new Fact("processes", "Processes", processes.size()));
      facts.add(new Fact("cached_processes", "Cached processes", cached));
    }
    if (hasExitInfo) {
      long lowMemory = exitRecords.stream().filter(Exit::isLowMemory).count();
      facts.add(new Fact("exits", "Exit records", exitRecords.size()));
      facts.add(new Fact("low_memory_exits", "Exit records for low memory", lowMemory));
      facts.add(new Fact("exited_processes", "Processes in exit records", exits().size()));
    }
    lmkdKills.ifPresent(kills -> facts.add(new Fact("lmkd_kills", "lmkd kills since boot", kills)));
    return facts;
  }
}
