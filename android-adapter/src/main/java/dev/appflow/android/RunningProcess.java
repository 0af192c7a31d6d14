package dev.appflow.android;

/**
 * One process, as the activity manager saw it.
 *
 * @param startSeq tells it from a later process with the same pid
 * @param stockScore the {@code oom_score_adj} that Android alone would give it
 * @param appliedScore the one that lmkd has
 * @param hasActivities whether the limit on cached activities counts it, or would
 */
public record RunningProcess(
    int userId,
    String packageName,
    String processName,
    int pid,
    long startSeq,
    int stockScore,
    int appliedScore,
    boolean hasActivities,
    boolean playingOrNavigating) {}
