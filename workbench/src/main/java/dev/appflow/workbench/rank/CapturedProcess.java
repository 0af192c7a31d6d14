package dev.appflow.workbench.rank;

import dev.appflow.api.internal.OomScores;
import dev.appflow.proto.AppId;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.workbench.dump.dumpsys.Tier;
import java.util.OptionalInt;

/**
 * An app's process, from either dump or both.
 *
 * @param tierName the dump's own word for the tier, or empty
 * @param score its {@code oom_score_adj}, which meminfo gives only to the tier
 * @param age its place in the LRU list, from 0 for the most recent; -1 if it is not there
 */
public record CapturedProcess(
    AppId app,
    int pid,
    String name,
    Tier tier,
    String tierName,
    OptionalInt score,
    int age,
    boolean hasActivities,
    Footprint footprint) {
  static final int UNLISTED = -1;

  /** On doubt a process is protected, so one of unknown tier passes for perceptible. */
  int assumedScore() {
    return score.orElse(tier == Tier.UNKNOWN ? OomScores.PERCEPTIBLE : tier.minScore());
  }

  public boolean isCached() {
    return tier == Tier.CACHED;
  }

  CapturedProcess with(Footprint other) {
    return new CapturedProcess(app, pid, name, tier, tierName, score, age, hasActivities, other);
  }

  ProcessInfo toInfo() {
    return ProcessInfo.newBuilder()
        .setApp(app)
        .setPid(pid)
        .setProcessName(name)
        .setOomScoreAdj(assumedScore())
        .setAnonBytes(footprint.ramBytes())
        .setSwapBytes(footprint.swapBytes())
        .setHasActivities(hasActivities)
        .build();
  }
}
