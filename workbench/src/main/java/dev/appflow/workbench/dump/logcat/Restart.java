package dev.appflow.workbench.dump.logcat;

/**
 * A killed process ran again.
 *
 * @param afterMs how long after the kill, or negative if the log has no times
 */
public record Restart(long afterMs, Cause cause) {
  /** What the process was started for. */
  public enum Cause {
    ACTIVITY,
    SERVICE,
    BROADCAST,
    PROVIDER,
    OTHER,

    /** The start is not in the log, but the next kill is, and the time is that kill's. */
    UNSEEN;

    /**
     * Takes ActivityManager's words, such as "next-top-activity" or "content provider". Samsung
     * starts a process as its icon is touched, for "activelaunch".
     */
    static Cause of(String hostingType) {
      if (hostingType.contains("activity") || hostingType.contains("activelaunch")) {
        return ACTIVITY;
      }
      if (hostingType.contains("service")) {
        return SERVICE;
      }
      if (hostingType.contains("broadcast")) {
        return BROADCAST;
      }
      return hostingType.contains("provider") ? PROVIDER : OTHER;
    }
  }
}
