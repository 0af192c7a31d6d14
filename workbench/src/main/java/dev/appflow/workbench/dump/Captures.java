package dev.appflow.workbench.dump;

import static java.util.stream.Collectors.joining;

import dev.appflow.workbench.dump.dumpsys.ActivityDump;
import dev.appflow.workbench.dump.dumpsys.Meminfo;
import dev.appflow.workbench.dump.logcat.AmStarts;
import dev.appflow.workbench.dump.logcat.Log;
import dev.appflow.workbench.dump.proc.ProcFiles;
import dev.appflow.workbench.dump.usage.Usage;
import dev.appflow.workbench.input.InputException;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Everything found in one or more captures of one device. */
public record Captures(
    Meminfo meminfo,
    Usage usage,
    Log log,
    ActivityDump activity,
    AmStarts amStarts,
    ProcFiles proc,
    Account account) {
  /**
   * Reads files, or standard input for "-", in one pass each.
   *
   * @param wanted what the caller can use, for the message about a file that holds nothing
   * @throws InputException if a file cannot be read, passes a limit, or is no capture at all
   */
  public static Captures read(List<String> files, Kind... wanted) {
    CaptureReader reader = new CaptureReader(wanted);
    files.forEach(reader::read);
    return reader.finish();
  }

  public Set<Kind> kinds() {
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    findings().forEach(findings -> kinds.addAll(findings.kinds()));
    if (account.isBugreport()) {
      kinds.add(Kind.BUGREPORT);
    }
    return kinds;
  }

  /** Where two kinds give the same fact, the one that comes first in this record has the say. */
  public List<Fact> facts() {
    Map<String, Fact> facts = new LinkedHashMap<>();
    findings().forEach(f -> f.facts().forEach(fact -> facts.putIfAbsent(fact.key(), fact)));
    return List.copyOf(facts.values());
  }

  /**
   * Returns the error for captures that lack what a command needs.
   *
   * @param what as in "no launches"
   * @param sources the kinds that would have it
   */
  public InputException lacking(String what, Kind... sources) {
    String found = kinds().stream().map(Kind::label).collect(joining(", "));
    return new InputException(
        "%s: %s %s%s; capture with %s"
            .formatted(
                account.name(),
                account.files().size() == 1 ? "has" : "have",
                what,
                found.isEmpty() ? "" : " (found: " + found + ")",
                Kind.commands(sources)));
  }

  private List<Findings> findings() {
    return List.of(meminfo, usage, log, activity, amStarts, proc);
  }
}
