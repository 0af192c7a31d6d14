package dev.appflow.kernel.reclaim;

/** The means by which reclaim decisions are carried out. */
public enum BackEnd {
  /** The AppFlow kernel module, through /proc/appflow. */
  MODULE,

  /** What any kernel has: swappiness, {@code mlock} and {@code process_madvise}. */
  STOCK
}
