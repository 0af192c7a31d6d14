package dev.appflow.android;

import dev.appflow.proto.Decisions;

/** When a session next has to look at memory, and at processes. */
final class Schedule {
  static final long NEVER = Long.MAX_VALUE;

  /** Long enough for Android to learn why a process died, and to take a burst of deaths as one. */
  static final long AFTER_DEATH_MS = 200;

  /** Background processes change state all the time, and a snapshot reads /proc for each. */
  private static final long AFTER_CHANGE_MS = 2000;

  private static final long AFTER_DARK_CHANGE_MS = 60_000;

  /** The first shows the app that was left; the others what a fresh start grows to. */
  private static final long[] AFTER_LAUNCH_MS = {200, 3000, 9000};

  /** With the screen off nothing is worth waking for but a launch or pressure, which ask sooner. */
  private static final long MAX_DARK_WAIT_MS = 1000;

  private boolean screenOn;
  private long sampleAtMs = NEVER;
  private long snapshotAtMs = NEVER;
  private long launchEndedMs = NEVER;

  // The first and the last time at which a process may have settled, unseen by any sample.
  private long firstSettledMs = NEVER;
  private long lastSettledMs = NEVER;

  Schedule(boolean screenOn) {
    this.screenOn = screenOn;
  }

  void setScreenOn(long nowMs, boolean on) {
    screenOn = on;
    if (on && snapshotAtMs != NEVER) {
      snapshotBy(nowMs);
    }
  }

  /** Returns how long the snapshot of a change in processes may wait. */
  long processesChanged(long nowMs) {
    snapshotBy(nowMs + (screenOn ? AFTER_CHANGE_MS : AFTER_DARK_CHANGE_MS));
    return snapshotAtMs - nowMs;
  }

  void follow(long eventMs, Decisions answer) {
    boolean wanted =
        answer.hasWakeAfterMs() && (screenOn || answer.getWakeAfterMs() <= MAX_DARK_WAIT_MS);
    sampleAtMs = wanted ? eventMs + answer.getWakeAfterMs() : NEVER;
  }

  void snapshotBy(long atMs) {
    snapshotAtMs = Math.min(snapshotAtMs, atMs);
  }

  void launchEnded(long nowMs) {
    launchEndedMs = nowMs;
    snapshotBy(nowMs + AFTER_LAUNCH_MS[0]);
  }

  void snapshotTaken(long nowMs) {
    snapshotAtMs = NEVER;
    for (int i = 0; i < AFTER_LAUNCH_MS.length && launchEndedMs != NEVER; i++) {
      if (launchEndedMs + AFTER_LAUNCH_MS[i] > nowMs) {
        snapshotBy(launchEndedMs + AFTER_LAUNCH_MS[i]);
      }
    }
  }

  /**
   * Asks for a sample, even with the screen off, at a time when guided swap may have a new process
   * to page out. Android would have compacted it.
   */
  void processesSettleAt(long atMs) {
    firstSettledMs = Math.min(firstSettledMs, atMs);
    lastSettledMs = atMs;
  }

  void sampleTaken(long nowMs) {
    if (nowMs >= firstSettledMs) {
      firstSettledMs = nowMs < lastSettledMs ? lastSettledMs : NEVER;
    }
  }

  long sampleAtMs() {
    return screenOn ? sampleAtMs : Math.min(sampleAtMs, firstSettledMs);
  }

  long snapshotAtMs() {
    return snapshotAtMs;
  }
}
