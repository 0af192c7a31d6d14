package dev.appflow.workbench.rank;

import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppId;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.RankedApp;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * An app, and what each side makes of it.
 *
 * @param processes most important first
 * @param appraisal the ranker's, if it has a cached process
 * @param stockPosition from 1, by when lmkd would first kill a cached process of it
 * @param engineMayKill whether the engine would kill it itself, and not only order it for lmkd
 */
public record RunningApp(
    AppId id,
    List<CapturedProcess> processes,
    Optional<RankedApp> appraisal,
    OptionalInt stockPosition,
    boolean engineMayKill) {
  public List<CapturedProcess> cachedProcesses() {
    return processes.stream().filter(CapturedProcess::isCached).toList();
  }

  /** Returns the weakest source among its cached processes, or else among all of them. */
  public Footprint.Source sizeSource() {
    return (appraisal.isPresent() ? cachedProcesses() : processes)
        .stream()
            .map(process -> process.footprint().source())
            .max(Comparator.naturalOrder())
            .orElseThrow();
  }

  /** Returns what all its processes hold in RAM and swap, if each one's size is captured. */
  public OptionalLong totalBytes() {
    boolean captured =
        processes.stream()
            .allMatch(p -> p.footprint().source().compareTo(Footprint.Source.ASSUMED) < 0);
    return captured
        ? OptionalLong.of(processes.stream().mapToLong(p -> p.footprint().bytes()).sum())
        : OptionalLong.empty();
  }

  /** Whether the ranker holds it back for being the previous app, and for nothing weightier. */
  public boolean isPrevious() {
    return appraisal.filter(app -> app.getTier() == KillTier.KILL_TIER_PREVIOUS_APP).isPresent()
        && !isInUse(processes);
  }

  static boolean isInUse(List<CapturedProcess> processes) {
    return processes.stream().anyMatch(process -> process.assumedScore() < OomScores.SERVICE);
  }
}
