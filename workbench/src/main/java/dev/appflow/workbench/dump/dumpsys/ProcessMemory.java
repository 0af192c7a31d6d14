package dev.appflow.workbench.dump.dumpsys;

import java.util.OptionalLong;

/**
 * A process in {@code dumpsys meminfo}.
 *
 * @param packageName as far as the name tells; for a native process, the name
 * @param pssBytes with what is swapped out, from Android 7
 * @param swapBytes the part of the PSS that is swapped out
 * @param tierName as the dump has it, which matters for a vendor's own; empty if it has none
 * @param codeBytes the part of the PSS that is backed by files, if the dump has the process's table
 */
public record ProcessMemory(
    String name,
    String packageName,
    int user,
    int pid,
    long pssBytes,
    OptionalLong rssBytes,
    OptionalLong swapBytes,
    Tier tier,
    String tierName,
    boolean hasActivities,
    OptionalLong codeBytes) {}
