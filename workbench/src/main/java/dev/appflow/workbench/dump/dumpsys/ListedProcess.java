package dev.appflow.workbench.dump.dumpsys;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A process in the activity manager's lists.
 *
 * @param packageName only from {@code dumpsys activity processes} in full
 * @param appId its app's uid within the user, from 10,000; 0 for the platform's shared uids
 * @param isolated a sandbox such as WebView's, which is named after its code and not its app
 * @param score its {@code oom_score_adj}; empty in a vendor's own tier
 * @param tierName as the dump has it, such as {@code cch}; empty if it is in no list
 * @param age its place in the LRU list, from 0 for the most recent
 * @param lastPssBytes Android's last sample, to two or three digits, with what is swapped out
 * @param sinceTopMs the time awake since it was last the top app
 */
public record ListedProcess(
    String name,
    Optional<String> packageName,
    int user,
    int appId,
    boolean isolated,
    int pid,
    OptionalInt score,
    String tierName,
    int age,
    boolean hasActivities,
    OptionalLong lastPssBytes,
    OptionalLong lastSwapBytes,
    OptionalLong lastRssBytes,
    OptionalLong sinceTopMs) {}
