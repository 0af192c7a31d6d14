package dev.appflow.workbench.dump.logcat;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * A process was killed.
 *
 * @param timeMs the device's wall clock read as if it were UTC, or empty if the log has no times
 * @param process its name, which is empty, or cut to its last 15 characters, if no line has more
 * @param packageName that of the app it ran for, or else its name up to any colon
 * @param reason the killer's words, or empty
 * @param rssBytes what the killer expected to free; it counts pages shared with other processes
 * @param lastPssBytes ActivityManager's last sample of the process
 */
public record Kill(
    OptionalLong timeMs,
    Killer killer,
    int user,
    int pid,
    String process,
    String packageName,
    OptionalInt adj,
    String reason,
    OptionalLong rssBytes,
    OptionalLong swapBytes,
    OptionalLong lastPssBytes,
    Optional<Restart> restart) {
  public enum Killer {
    LMKD("lmkd"),
    KERNEL_LMK("kernel LMK"),
    KERNEL_OOM("kernel OOM killer"),
    ACTIVITY_MANAGER("ActivityManager");

    private final String label;

    Killer(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }
}
