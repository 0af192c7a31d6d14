package dev.appflow.android;

import java.util.List;

/**
 * The activity manager's processes at one instant.
 *
 * @param oldestFirst least recently used first
 * @param cachedActivityLimit how many cached processes with activities it keeps; 0 while it
 *     enforces no limit
 */
public record RunningProcesses(
    List<RunningProcess> oldestFirst, int cachedActivityLimit, long uptimeMs) {}
