package dev.appflow.android;

/** What the service counts, since boot. */
enum Counter {
  CALLBACKS,

  /** Lost to a full queue. */
  DROPPED_CALLBACKS,
  FAULTS,

  /** Times that the hook dropped a ranking because the service had not kept up. */
  STALE_RANKINGS,
  ENGINE_STARTS,
  SAMPLES,
  SNAPSHOTS,

  /** Passes of the adjuster that the service asked for. */
  SCORE_UPDATES,
  KILLS,

  /** The victim had died, or was no longer cached. */
  KILLS_REFUSED,
  PRELOADED_BYTES,
  RECORDINGS,

  /** The launch was cancelled, or too warm to learn from. */
  RECORDINGS_DISCARDED,

  /** Not read, because their launch was being recorded. */
  STREAMS_WITHHELD,

  /** Decided in shadow mode, and so not carried out. */
  SHADOWED_DECISIONS,
  SAVES,
  FAILED_SAVES
}
