package dev.appflow.workbench.rank;

import dev.appflow.api.AppIds;
import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppId;
import dev.appflow.workbench.dump.dumpsys.ListedProcess;
import dev.appflow.workbench.dump.dumpsys.ProcessMemory;
import dev.appflow.workbench.dump.dumpsys.Tier;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Joins the activity manager's list, which has the scores, with meminfo, which has the sizes. */
final class ProcessJoin {
  private record Name(int user, String process) {}

  private final Map<Integer, ProcessMemory> unmatched = new LinkedHashMap<>();
  private final Map<Integer, CapturedProcess> joined = new LinkedHashMap<>();
  private int disagreements;

  ProcessJoin(List<ListedProcess> listed, List<ProcessMemory> measured, Owners owners) {
    measured.stream()
        .filter(memory -> memory.tier() != Tier.NATIVE)
        .forEach(memory -> unmatched.put(memory.pid(), memory));
    boolean onlyRss =
        measured.stream().allMatch(memory -> memory.tierName().isEmpty())
            && listed.stream().allMatch(process -> process.lastPssBytes().isEmpty());
    Map<Integer, ProcessMemory> matches = match(listed);
    for (ListedProcess process : listed) {
      joined.put(
          process.pid(), join(owners.of(process), process, matches.get(process.pid()), onlyRss));
    }
    for (ProcessMemory memory : unmatched.values()) {
      // Beside a list, a process with no tier adds nothing, and may well be a native one.
      if (listed.isEmpty() || !memory.tierName().isEmpty()) {
        joined.putIfAbsent(memory.pid(), alone(memory));
        disagreements += listed.isEmpty() ? 0 : 1;
      }
    }
  }

  /** Returns them all. A cached one of unknown size gets the median of the others, if any. */
  List<CapturedProcess> processes() {
    List<Footprint> known =
        joined.values().stream()
            .filter(CapturedProcess::isCached)
            .map(CapturedProcess::footprint)
            .filter(footprint -> footprint.source() != Footprint.Source.UNKNOWN)
            .sorted(Comparator.comparingLong(Footprint::bytes))
            .toList();
    if (known.isEmpty()) {
      return List.copyOf(joined.values());
    }
    Footprint median = known.get((known.size() - 1) / 2);
    Footprint assumed =
        new Footprint(median.ramBytes(), median.swapBytes(), Footprint.Source.ASSUMED);
    return joined.values().stream()
        .map(p -> p.isCached() && p.footprint().equals(Footprint.UNKNOWN) ? p.with(assumed) : p)
        .toList();
  }

  /** How many processes were started, ended or moved to another tier between the two dumps. */
  int disagreements() {
    return disagreements;
  }

  /** By pid, and then by name for a process that was restarted between the dumps. */
  private Map<Integer, ProcessMemory> match(List<ListedProcess> listed) {
    Map<Integer, ProcessMemory> matches = new HashMap<>();
    Map<Name, Integer> pidsLeft = new HashMap<>();
    for (ListedProcess process : listed) {
      ProcessMemory memory = unmatched.get(process.pid());
      if (memory != null && memory.name().equals(process.name())) {
        matches.put(process.pid(), memory);
        unmatched.remove(process.pid());
      } else if (!process.isolated()) {
        pidsLeft.put(new Name(process.user(), process.name()), process.pid());
      }
    }
    for (ProcessMemory memory : List.copyOf(unmatched.values())) {
      Integer pid = pidsLeft.remove(new Name(memory.user(), memory.name()));
      if (pid != null) {
        matches.put(pid, memory);
        unmatched.remove(memory.pid());
      }
    }
    return matches;
  }

  private CapturedProcess join(
      AppId app, ListedProcess listed, @Nullable ProcessMemory memory, boolean onlyRss) {
    Tier tier = listed.score().isEmpty() ? Tier.UNKNOWN : Tier.ofScore(listed.score().getAsInt());
    Tier other = memory == null || memory.tier() == Tier.UNKNOWN ? tier : memory.tier();
    if (other != tier || (memory != null && memory.pid() != listed.pid())) {
      disagreements++;
    }
    // Either dump may be the later, so a process that one of them shows in use stays so.
    boolean inUseByMeminfo =
        other.minScore() < OomScores.SERVICE && other.minScore() < tier.minScore();
    return new CapturedProcess(
        app,
        listed.pid(),
        listed.name(),
        inUseByMeminfo ? other : tier,
        listed.tierName(),
        inUseByMeminfo ? OptionalInt.empty() : listed.score(),
        listed.tierName().isEmpty() ? CapturedProcess.UNLISTED : listed.age(),
        listed.hasActivities() || (memory != null && memory.hasActivities()),
        memory == null || (onlyRss && listed.lastRssBytes().isPresent())
            ? Footprint.of(listed, onlyRss)
            : Footprint.of(memory));
  }

  private static CapturedProcess alone(ProcessMemory memory) {
    return new CapturedProcess(
        AppIds.of(memory.user(), memory.packageName()),
        memory.pid(),
        memory.name(),
        memory.tier(),
        memory.tierName(),
        OptionalInt.empty(),
        CapturedProcess.UNLISTED,
        memory.hasActivities(),
        Footprint.of(memory));
  }
}
