package dev.appflow.workbench.dump.logcat;

/** What happened, and what an {@link Event}'s fields then hold. */
enum EventType {
  /** START. The value is the caller's uid; the extra is 1 for a tap on a launcher's icon. */
  INTENT,

  /** The system made a record for a new activity, or told a process to create one. */
  NEW_ACTIVITY,

  /** The system resumed an activity that existed. */
  OLD_ACTIVITY,

  /** An activity became the one in front. */
  FRONT,

  // The callbacks have only the activity.
  ON_CREATE,
  ON_RESTART,
  ON_RESUME,

  /** The value is the milliseconds with any trampolines; the extra, those without. */
  DISPLAYED,

  /** The value is the milliseconds. */
  FULLY_DRAWN,

  /** The value is the milliseconds to the first frame; the extra, {@link Event#state}. */
  TRANSITION,

  /** The detail is the package; the value, {@link Event#cause}. */
  PROCESS_START,

  ATTACH,
  DEATH,

  /** The value is in KiB. */
  PSS,

  // The detail of a kill is its reason; the value is RSS and the extra is swap, in KiB.
  LMKD_KILL,
  KERNEL_KILL,
  OOM_KILL,
  ACTIVITY_MANAGER_KILL,

  BOOT;

  boolean isKill() {
    return isLowMemoryKill() || this == OOM_KILL || this == ACTIVITY_MANAGER_KILL;
  }

  boolean isLowMemoryKill() {
    return this == LMKD_KILL || this == KERNEL_KILL;
  }
}
