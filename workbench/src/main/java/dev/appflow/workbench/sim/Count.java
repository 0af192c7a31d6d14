package dev.appflow.workbench.sim;

/** What a simulation adds up. */
public enum Count {
  LAUNCHES,
  COLD_LAUNCHES,

  /** Cold launches, failed ones too, that are not the app's first since boot. */
  COLD_RELAUNCHES,

  /** The sum of their {@link ColdPenalties}. */
  COLD_RELAUNCH_PENALTY_US,

  /** Launches in which the app itself was killed. They have no launch time. */
  FAILED_LAUNCHES,
  LAUNCH_US,
  FINISHED_COLD_LAUNCHES,
  COLD_LAUNCH_US,
  LARGE_COLD_LAUNCHES,
  LARGE_COLD_LAUNCH_US,
  LAUNCHES_WITHIN_1S,

  /** Apps running as a launch begins, summed over launches. */
  RUNNING_APPS,
  LMKD_KILLS,
  LIMIT_KILLS,
  POLICY_KILLS,
  DIRECT_RECLAIM_BYTES,
  READ_BYTES,
  PRELOADED_BYTES,
  SWAPPED_OUT_BYTES,

  /** The part of those that is written to flash. */
  FLASH_WRITTEN_BYTES
}
