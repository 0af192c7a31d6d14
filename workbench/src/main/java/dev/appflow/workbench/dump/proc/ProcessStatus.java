package dev.appflow.workbench.dump.proc;

import java.util.Map;

/**
 * A copy of /proc/PID/status.
 *
 * @param name the first 15 characters, or for an app the last 15
 * @param sizes in bytes, by field, such as {@code RssAnon}
 */
public record ProcessStatus(String name, int pid, Map<String, Long> sizes) {}
