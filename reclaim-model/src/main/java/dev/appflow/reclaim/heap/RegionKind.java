package dev.appflow.reclaim.heap;

/** What a region's pages are for, and so whether they may be swapped out. */
public enum RegionKind {
  /** Likely to be read by the next hot launch: keep. */
  LAUNCH,

  /** In use in the background: keep. */
  WORKING_SET,

  /** Page out. */
  COLD
}
