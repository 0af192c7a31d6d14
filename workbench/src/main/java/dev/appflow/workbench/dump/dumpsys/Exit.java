package dev.appflow.workbench.dump.dumpsys;

import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * The end of a process, from {@code dumpsys activity exit-info}.
 *
 * @param timeMs the device's wall clock, read as if it were UTC
 * @param reasonCode a {@code REASON_} constant of {@code ApplicationExitInfo}
 * @param reason its name in the dump, such as {@code LOW_MEMORY} or {@code OTHER KILLS BY SYSTEM}
 * @param subreason such as {@code TOO MANY EMPTY PROCS}; empty if unknown
 * @param description empty if there is none
 * @param importance of {@code RunningAppProcessInfo}: 100 is foreground, 400 cached
 * @param pssBytes Android's last sample, to two or three digits
 */
public record Exit(
    long timeMs,
    String packageName,
    String process,
    int user,
    int pid,
    int reasonCode,
    String reason,
    String subreason,
    String description,
    OptionalInt importance,
    OptionalLong pssBytes,
    OptionalLong rssBytes) {
  private static final int REASON_LOW_MEMORY = 3;

  /** Whether lmkd killed it. The limit on cached processes has another reason. */
  public boolean isLowMemory() {
    return reasonCode == REASON_LOW_MEMORY;
  }
}
